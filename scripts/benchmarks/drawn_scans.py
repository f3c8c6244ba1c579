"""Electric surveys drawn as they were printed, and scanned: an image, its scan file and the truth.

SP is in the first track, the 16 and 64 in normals in the second, and the lateral in the third.
"""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import lasio
import numpy as np
from scipy.interpolate import PchipInterpolator

from .drawn_paper import BLACK, Colour, Mode, Scanner, Sheet, Stroke, Words
from .geology import Well, geological_well

FOOT, INCH = 0.3048, 0.0254
TOOLS = {"SN": "A16inM", "LN": "A64inM", "LAT": "A208inM32inN"}
_TITLES = {"SP": "SELF-POTENTIAL", "SN": 'AM = 16"', "LN": 'AM = 64"', "LAT": "AO = 18' 8\""}
_COLOURS = {"SP": (20, 40, 150), "SN": BLACK, "LN": (190, 30, 30), "LAT": (15, 105, 50)}
_TRACK = 2.5
_LEFT_EDGES = {1: 0.35, 2: 3.6, 3: 6.1}
_WIDTH, _HEADER, _FOOTER = 9.0, 2.3, 0.5
"""These are in inches."""
_OVERRUN = 2.0
"""Metres of log beyond each of the depth lines that the scan file marks."""
_LOG_GRID = 0.2, 2000.0


@dataclass(frozen=True)
class Style:
    """How one survey was printed and scanned. Lengths on the paper are in inches."""

    length: float = 125.0
    """In metres, rounded to the heavy depth lines."""
    in_feet: bool = True
    reduction: int = 240
    dpi: int = 200
    mode: Mode = "1"
    wear: float = 1.0
    pen: float = 0.016
    grid: float = 0.007
    dash: float = 0.07
    gap: float = 0.035
    dashed_by_depth: bool = False
    """As by a shutter that the film drives. Otherwise, dashes are of one length along the curve."""
    off_scale: float = 0.08
    """About this share of a resistivity curve lies on its back-up scale."""
    amplified: bool = False
    logarithmic: bool = False
    changes_scale: bool = False
    lettered: bool = False
    faded: bool = False
    tilts: bool = True


def style_of(seed: int, **fixed: Any) -> Style:
    rng = np.random.default_rng([seed, 3])
    in_feet, dash = rng.random() < 0.65, rng.uniform(0.04, 0.1)
    drawn = Style(
        in_feet=in_feet,
        reduction=int(rng.choice([240, 240, 600] if in_feet else [200, 200, 500])),
        dpi=int(rng.choice([150, 200, 240, 300])),
        mode=("1", "1", "1", "1", "L", "RGB")[rng.integers(6)],
        wear=rng.uniform(0.6, 1.3),
        pen=rng.uniform(0.011, 0.021),
        grid=rng.uniform(0.005, 0.009),
        dash=dash,
        gap=dash * rng.uniform(0.4, 0.8),
        dashed_by_depth=rng.random() < 0.35,
        off_scale=rng.uniform(0.03, 0.15),
        amplified=rng.random() < 0.25,
        logarithmic=rng.random() < 0.12,
        changes_scale=rng.random() < 0.2,
        lettered=rng.random() < 0.5,
        faded=rng.random() < 0.3,
    )
    return replace(drawn, **fixed)


class Scale(NamedTuple):
    track: int
    left: float
    right: float
    log: bool = False
    beyond: float = -np.inf
    """A back-up trace appears only where the curve is over this."""
    top: float = -np.inf
    bottom: float = np.inf
    weight: float = 1.0

    def share(self, value: np.ndarray) -> np.ndarray:
        if self.log:
            return np.log(value / self.left) / np.log(self.right / self.left)
        return (value - self.left) / (self.right - self.left)


@cache
def _logged(length: float, seed: int) -> tuple[Well, dict[str, np.ndarray]]:
    well = geological_well(length + 2 * _OVERRUN, seed)
    logs = well.logs(list(TOOLS.values()))
    return well, {"SP": well.sp} | {name: logs[tool] for name, tool in TOOLS.items()}


def _runs(holds: np.ndarray) -> np.ndarray:
    """[run, (start, stop)]"""
    return np.flatnonzero(np.diff(np.r_[False, holds, False])).reshape(-1, 2)


class Survey:
    """One well's print. Depths are in metres."""

    def __init__(self, seed: int, style: Style | None = None) -> None:
        self.seed, self.style = seed, style or style_of(seed)
        self._unit, self._metres = ("ft", FOOT) if self.style.in_feet else ("m", 1.0)
        is_detailed = self.style.reduction < 300
        in_feet, in_metres = (2 if is_detailed else 10, 10, 50), (1, 5, 25)
        self._light, self._medium, self._heavy = in_feet if self.style.in_feet else in_metres
        heavy = self._heavy * self._metres
        self.top = heavy * (20 + 2 * (seed % 30))
        self.bottom = self.top + heavy * max(round(self.style.length / heavy), 1)
        self.well, self.logs = _logged(round(self.bottom - self.top, 3), seed)
        self.depth = self.well.depth - self.well.depth[0] + self.top - _OVERRUN
        self.scales = {name: self._scales(name) for name in self.logs}
        style = self.style
        self._scanner = Scanner(style.dpi, style.mode, style.wear, seed, style.tilts)

    def save(self, folder: Path, name: str) -> Path:
        """Writes the image, NAME_true.las and the scan file, whose path is returned."""
        image = self.save_image(folder, name)
        self.save_truth(folder / f"{name}_true.las")
        scan_file = folder / f"{name}.toml"
        scan_file.write_text(self.scan_file(image.name), encoding="utf-8")
        return scan_file

    def save_image(self, folder: Path, name: str) -> Path:
        rng = np.random.default_rng([self.seed, 4])
        sheet = Sheet(_WIDTH, float(self._y(self.depth[-1])) + _FOOTER)
        self._rule(sheet, rng)
        self._head(sheet)
        for curve in self.logs:
            self._draw(sheet, curve, rng)
        is_fax = self.style.mode == "1"
        path = folder / f"{name}.{'tif' if is_fax else 'png'}"
        packing: dict[str, Any] = {"compression": "group4"} if is_fax else {"compress_level": 1}
        self._scanner.scan(sheet).save(path, dpi=(self.style.dpi,) * 2, **packing)
        return path

    def save_truth(self, path: Path) -> None:
        las = lasio.LASFile()
        las.append_curve("DEPT", self.depth, "M")
        for name, values in self.logs.items():
            las.append_curve(name, values, "OHMM" if name in TOOLS else "MV", TOOLS.get(name, ""))
        las.params.append(lasio.HeaderItem("BS", "IN", 8.5))
        las.params.append(lasio.HeaderItem("RM", "OHMM", float(f"{self.well.stated_rm:.2g}")))
        las.write(str(path), version=2)

    def scan_file(self, image: str) -> str:
        """What a user would type, with corners and points that are a little off."""
        rng = np.random.default_rng([self.seed, 5])
        lines = ["format = 1", f'image = "{image}"', f'well = "Drawn {self.seed}"']
        lines += ['hole = "8.5 in"', f'rm = "{self.well.stated_rm:.2g}"']
        for left in _LEFT_EDGES.values():
            lines += ["", "[[track]]"]
            for end, depth in ("top", self.top), ("bottom", self.bottom):
                corners = np.array([(x, self._y(depth)) for x in (left, left + _TRACK)])
                clicked = self._scanner.pixels(corners) + rng.uniform(-3, 3, (2, 2))
                one, other = np.rint(clicked).astype(int).tolist()
                at = f"depth = {self._typed(depth)}"
                lines.append(f"{end} = {{ {at}, left = {one}, right = {other} }}")
        for name, scales in self.scales.items():
            lines += ["", "[[curve]]", f'name = "{name}"']
            is_sonde = name in TOOLS
            lines += ['unit = "ohm.m"', f'tool = "{TOOLS[name]}"'] if is_sonde else ['unit = "mV"']
            lines += ['line = "dashed"'] * (name == "LN")
            lines.append(f"scales = [{', '.join(map(self._typed_scale, scales))}]")
            lines.append(f"points = [{self._typed_point(name, rng)}]")
        return "\n".join(lines) + "\n"

    def row(self, depth: float) -> float:
        """Of the image, at its left edge."""
        return float(self._scanner.pixels(np.array([[0, self._y(depth)]]))[0, 1])

    def _typed(self, depth: float) -> str:
        return f'"{round(depth / self._metres, 1):g}{self._unit}"'

    def _typed_scale(self, scale: Scale) -> str:
        parts = [f"track = {scale.track}", f"left = {scale.left:g}", f"right = {scale.right:g}"]
        parts += ["log = true"] * scale.log
        ends = {"top": scale.top, "bottom": scale.bottom}
        parts += [f"{end} = {self._typed(at)}" for end, at in ends.items() if np.isfinite(at)]
        return f"{{ {', '.join(parts)} }}"

    def _typed_point(self, name: str, rng: np.random.Generator) -> str:
        """Near the top, where the curve is quiet, on its main scale and clear of the other."""
        scale = self.scales[name][0]
        share = scale.share(self.logs[name])
        other = {"SN": "LN", "LN": "SN"}.get(name)
        apart = abs(share - scale.share(self.logs[other])) if other else 0
        merit = np.minimum(apart, 0.1) - 10 * abs(np.gradient(share)) - (share > 0.95)
        is_early = (self.depth > self.top + 1) & (self.depth < min(self.top + 20, scale.bottom - 1))
        row = np.argmax(np.where(is_early, merit, -np.inf))
        slip = rng.uniform(-0.005, 0.005) * (0 if scale.log else scale.right - scale.left)
        return f"[{self._typed(self.depth[row])}, {self.logs[name][row] + slip:.3g}]"

    def _scales(self, name: str) -> list[Scale]:
        style = self.style
        if name == "SP":
            low, high = self.logs[name].min(), self.logs[name].max()
            span = next(span for span in (50, 100, 150, 200, 300, 500) if span > 1.3 * (high - low))
            left = span / 10 * round((low + high - span) / 2 / (span / 10))
            return [Scale(1, left, left + span)]
        track = 3 if name == "LAT" else 2
        if style.logarithmic:
            return [Scale(track, *_LOG_GRID, log=True)]
        usual = np.quantile([self.logs[sonde] for sonde in TOOLS], 1 - style.off_scale)
        right = min((5, 10, 20, 50, 100, 200), key=lambda end: abs(np.log(end / usual)))
        runs = [(right, -np.inf, np.inf)]
        if style.changes_scale:
            change = self.top + (self.bottom - self.top) / 2
            runs = [(right, -np.inf, change), (2 * right, change, np.inf)]
        scales = []
        for end, top, bottom in runs:
            main = Scale(track, 0, end, top=top, bottom=bottom)
            scales += [main, main._replace(right=10 * end, beyond=end)]
            if style.amplified and name == "SN":
                scales.append(main._replace(right=end / 5, weight=0.7))
        return scales

    def _y(self, depth: Any) -> Any:
        return _HEADER + (depth - self.depth[0]) / INCH / self.style.reduction

    def _rule(self, sheet: Sheet, rng: np.random.Generator) -> None:
        style = self.style
        tint: Colour = (70, 130, 110) if style.mode == "RGB" else BLACK
        pale: Colour = (130, 175, 160) if style.mode == "RGB" else (70, 70, 70)

        def rule(points: Any, weight: float) -> None:
            width = style.grid * weight * rng.uniform(0.9, 1.1)
            sheet.grid.append(Stroke(np.array(points), width, tint if weight > 1 else pale))

        ends = self._y(self.depth[[0, -1]])
        down = np.linspace(ends[0], ends[1], 4 * int(sheet.height))
        for track, left in _LEFT_EDGES.items():
            weights = {tenth / 10: 1.05 for tenth in range(1, 10)}
            if style.logarithmic and track > 1:
                scale = Scale(track, *_LOG_GRID, log=True)
                values = np.outer(10.0 ** np.arange(-1, 4), range(1, 10))
                weights = {
                    share: 1.6 if digit == 0 else 0.9
                    for (_, digit), share in np.ndenumerate(scale.share(values))
                    if 0.001 < share < 0.999
                }
            for share, weight in (weights | {0: 2.2, 1: 2.2}).items():
                rule([(left + share * _TRACK, y) for y in down], weight)
        first, last = self.depth[[0, -1]] / self._metres
        for depth in range(self._light * int(first / self._light + 1), int(last), self._light):
            y = self._y(depth * self._metres)
            is_heavy = depth % self._heavy == 0
            weight = 2.5 if is_heavy else 1.3 if depth % self._medium == 0 else 0.8
            for left in _LEFT_EDGES.values():
                rule([(left, y), (left + _TRACK, y)], weight)
            if is_heavy:
                sheet.words.append(Words(str(depth), _LEFT_EDGES[2] - 0.375, y, 0.15, -90))

    def _head(self, sheet: Sheet) -> None:
        mud = f"BIT 8 1/2 IN     MUD {self.well.stated_rm:.2g} OHM-M"
        sheet.words.append(Words("ELECTRICAL LOG", _WIDTH / 2, 0.45, 0.3))
        sheet.words.append(Words(f"WELL: DRAWN {self.seed}     {mud}", _WIDTH / 2, 0.82, 0.12))
        for name, scales in self.scales.items():
            left, y = _LEFT_EDGES[scales[0].track], 1.35 if name == "SN" else 1.85
            line = np.column_stack([np.linspace(left + 0.05, left + _TRACK - 0.05, 500), [y] * 500])
            dashes = np.arange(500) % 22 < (14 if name == "LN" else 22)
            sheet.pens += [self._stroke(name, line[start:stop]) for start, stop in _runs(dashes)]
            sheet.words.append(Words(_TITLES[name], left + _TRACK / 2, y - 0.1, 0.11))
            for row, scale in enumerate(one for one in scales if one.top < self.top):
                for x, value in (0.18, scale.left), (_TRACK - 0.2, scale.right):
                    sheet.words.append(Words(f"{value:g}", left + x, y - 0.08 + 0.16 * row, 0.1))

    def _stroke(self, name: str, points: np.ndarray, weight: float = 1.0) -> Stroke:
        colour = _COLOURS[name] if self.style.mode == "RGB" else BLACK
        return Stroke(points, self.style.pen * weight, colour)

    def _draw(self, sheet: Sheet, name: str, rng: np.random.Generator) -> None:
        style = self.style
        depth = np.arange(self.depth[0], self.depth[-1], 0.005)
        value, y = PchipInterpolator(self.depth, self.logs[name])(depth), self._y(depth)
        is_inked = np.ones(len(depth), bool)
        if style.faded:
            for middle in rng.uniform(self.top + 22, self.top + 22 + style.length, 2):
                is_inked &= abs(depth - middle) > rng.uniform(0.2, 0.7)
        for scale in self.scales[name]:
            share = scale.share(value)
            x = _LEFT_EDGES[scale.track] + _TRACK * share
            shown = is_inked & (share >= 0) & (share <= 1) & (value > scale.beyond)
            shown &= (depth >= scale.top) & (depth < scale.bottom)
            if name == "LN":
                arc = np.cumsum(np.hypot(np.gradient(x), np.gradient(y)))
                along = 0.7 * y if style.dashed_by_depth else arc
                shown &= along % (style.dash + style.gap) < style.dash
            points = np.column_stack([x, y])
            for start, stop in _runs(shown):
                sheet.pens += self._pen_strokes(name, points[start:stop], scale.weight)
        if style.lettered:
            scale = self.scales[name][0]
            for row in rng.integers(len(depth), size=max(round(style.length / 60), 1)):
                share = np.clip(scale.share(value[row]) + 0.14, 0.15, 0.85)
                x = _LEFT_EDGES[scale.track] + _TRACK * share
                words = "S.P." if name == "SP" else _TITLES[name]
                sheet.words.append(Words(words, x, y[row], 0.11, int(rng.choice([0, 0, -90]))))

    def _pen_strokes(self, name: str, points: np.ndarray, weight: float) -> list[Stroke]:
        """A galvanometer's spot leaves a thinner line where it swings fast."""
        strokes = []
        for start in range(0, len(points) - 1, 12):
            piece = points[start : start + 16]
            piece = np.vstack([piece[:-1:3], piece[-1]])
            across, down = np.ptp(piece, axis=0)
            thinning = 0.6 + 0.4 / np.hypot(1, across / down / 4)
            strokes.append(self._stroke(name, piece, weight * thinning))
        return strokes
