"""A small scan whose every place is known: two tracks of 100 to 130 m, with a curve in each."""

import numpy as np
from PIL import Image, ImageDraw

LEFTS, WIDTH, TOP, BOTTOM = (40, 400), 300, 60, 660
GAP = 103, 107
"""Where the pen ran dry."""
SCAN_FILE = """\
image = "paper.png"  # from the drawer
hole = "8in"
rm = 1.2

[[track]]
top = { depth = "100m", left = [40, 60], right = [340, 60] }
bottom = { depth = "130m", left = [40, 660], right = [340, 660] }

# the resistivities
[[track]]
top = { depth = "100m", left = [400, 60], right = [700, 60] }
bottom = { depth = "130m", left = [400, 660], right = [700, 660] }

[[curve]]
name = "SN"  # faint
unit = "ohm.m"
tool = "A16inM"
scales = [{ track = 2, left = 0, right = 20 }]
"""


def share_at(depth):
    return 0.45 + 0.2 * np.sin(depth / 2)


def place(track, depth, share):
    return [LEFTS[track - 1] + WIDTH * share, TOP + (depth - 100) * 20]


def draw(path):
    image = Image.new("L", (740, 720), 255)
    pen = ImageDraw.Draw(image)
    for track, left in enumerate(LEFTS, 1):
        for x in range(left, left + WIDTH + 1, 30):
            pen.line([(x, 20), (x, 700)], 0, 1 if (x - left) % WIDTH else 3)
        for y in range(20, 701, 20):
            pen.line([(left, y), (left + WIDTH, y)], 0, 1 if (y - TOP) % 100 else 3)
        for ends in (98, GAP[0]), (GAP[1], 132):
            pen.line([tuple(place(track, z, share_at(z))) for z in np.arange(*ends, 0.1)], 0, 3)
    image.save(path)
    return path
