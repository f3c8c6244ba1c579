"""Ink on old paper, and what a scanner makes of it. Lengths are in inches until they are warped."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

import matplotlib
import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont

Colour = tuple[int, int, int]
Mode = Literal["1", "L", "RGB"]
BLACK: Colour = (0, 0, 0)
_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf")
_FINE = 2
"""Strokes are drawn this many times larger, so that their edges are smooth."""
_BAND = 1024
"""Rows that are scanned at a time."""
_YELLOWED = np.array([0.96, 0.92, 0.82])


class Stroke(NamedTuple):
    points: np.ndarray
    """[point, (x, y)]"""
    width: float
    colour: Colour = BLACK


class Words(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    turn: int = 0
    """In degrees, anticlockwise, about the middle."""


@dataclass
class Sheet:
    width: float
    height: float
    grid: list[Stroke] = field(default_factory=list)
    pens: list[Stroke] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)


class Scanner:
    """Feeds a sheet askew, drifting and at an uneven speed. `wear` is 0 for a perfect scan."""

    def __init__(self, dpi: int, mode: Mode, wear: float, seed: int, tilts: bool = True) -> None:
        """Unless it `tilts`, the depth lines stay level."""
        self._tilts = tilts
        self.dpi, self.mode, self.wear, self.seed = dpi, mode, wear, seed
        rng = np.random.default_rng([seed, 1])
        self._skew = wear * rng.uniform(-0.006, 0.006)
        self._periods = rng.uniform([14, 5], [40, 11], (4, 2))
        self._phases = rng.uniform(0, 2 * np.pi, (4, 2))

    def _wave(self, which: int, y: np.ndarray) -> np.ndarray:
        angles = 2 * np.pi * y[:, None] / self._periods[which] + self._phases[which]
        return self.wear * np.sin(angles) @ [1, 0.25]

    def pixels(self, points: np.ndarray) -> np.ndarray:
        """Where points of the sheet lie in the scan."""
        x, y = np.asarray(points, float).T
        askew = 0.2 * np.sin(self._skew * y / 0.2)  # the feeder's guides turn a long sheet back
        across = x * (1 + 0.002 * self._wave(0, y)) + askew + 0.04 * self._wave(1, y)
        tilt = 0.003 * self._wave(2, y) - self._skew
        down = y + 0.09 * self._wave(3, y) + self._tilts * tilt * x
        return self.dpi * np.column_stack([across, down])

    def scan(self, sheet: Sheet) -> Image.Image:
        size = round(sheet.width * self.dpi), round(sheet.height * self.dpi)
        image = Image.new(self.mode, size)
        grid, pens = (
            [one._replace(points=self.pixels(one.points)) for one in strokes]
            for strokes in (sheet.grid, sheet.pens)
        )
        spans = [
            np.array([(one.points[:, 1].min(), one.points[:, 1].max()) for one in strokes])
            for strokes in (grid, pens)
        ]
        margin = 16
        for top in range(0, size[1], _BAND):
            band = size[0], _BAND + 2 * margin
            first = top - margin
            layers = []
            for strokes, span in zip((grid, pens), spans, strict=True):
                near = np.flatnonzero((span[:, 1] > first) & (span[:, 0] < first + band[1]))
                layers.append(self._inked([strokes[index] for index in near], band, first))
            inked = ImageChops.multiply(*layers)
            self._letter(inked, sheet.words, first)
            worn = self._worn(inked, np.random.default_rng([self.seed, 2, top]))
            image.paste(worn.crop((0, margin, band[0], margin + _BAND)), (0, top))
        return image

    def _inked(self, strokes: list[Stroke], size: tuple[int, int], top: int) -> Image.Image:
        is_colour = self.mode == "RGB"
        image = Image.new("RGB" if is_colour else "L", (_FINE * size[0], _FINE * size[1]), "white")
        draw = ImageDraw.Draw(image)
        for points, width, colour in strokes:
            draw.line(
                (_FINE * (points - (0, top) + 0.5)).ravel().tolist(),
                colour if is_colour else min(colour),
                max(round(_FINE * width * self.dpi), 1),
                "curve",
            )
        return image.reduce(_FINE)

    def _letter(self, image: Image.Image, words: list[Words], top: int) -> None:
        places = self.pixels(np.array([(one.x, one.y) for one in words])) - (0, top)
        for one, (x, y) in zip(words, places, strict=True):
            if not -2 * self.dpi < y < image.height + 2 * self.dpi:
                continue
            font = ImageFont.truetype(_FONT, round(one.size * self.dpi))
            mask = Image.new("L", (round(font.getlength(one.text)) + 4, round(1.4 * font.size)))
            ImageDraw.Draw(mask).text((2, 0), one.text, 255, font)
            mask = mask.rotate(one.turn, Image.Resampling.BILINEAR, expand=True)
            image.paste("black", (round(x - mask.width / 2), round(y - mask.height / 2)), mask)

    def _worn(self, image: Image.Image, rng: np.random.Generator) -> Image.Image:
        """Blurred, unevenly exposed, grainy and speckled."""
        draw = ImageDraw.Draw(image)
        square_inches = image.width * image.height / self.dpi**2
        for _ in range(round(25 * self.wear * square_inches)):
            radius = self.dpi * 0.003 * rng.lognormal(0, 0.55)
            draw.circle(tuple(rng.uniform(0, image.size)), radius, rng.choice(["black", "white"]))

        def mottle(inches: float) -> np.ndarray:
            cells = np.ceil(np.array(image.size[::-1]) / max(inches * self.dpi, 1)).astype(int)
            coarse = Image.fromarray(rng.standard_normal(tuple(cells), np.float32))
            return np.asarray(coarse.resize(image.size, Image.Resampling.BILINEAR))[..., None]

        blurred = image.filter(ImageFilter.GaussianBlur(0.0027 * self.dpi))
        ink = 1 - np.atleast_3d(np.asarray(blurred, np.float32)) / 255
        ink *= 1 + self.wear * (0.13 * mottle(0.9) + 0.13 * mottle(0.025))
        ink += 0.06 * self.wear * mottle(0.007)
        if self.mode == "1":
            return Image.fromarray(ink[..., 0] < 0.42)
        paper = (_YELLOWED if self.mode == "RGB" else 0.9) * (1 + 0.02 * self.wear * mottle(1.5))
        light = 255 * paper * (1 - 0.88 * ink)
        return Image.fromarray(light.clip(0, 255).astype(np.uint8).squeeze())
