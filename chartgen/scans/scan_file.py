"""The scan file: what a person reads off the paper. Here all depths are in metres.

Each part is frozen and hashable, so that what is worked out from it can be kept by key.
"""

import math
import os
import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from PIL import ImageColor
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
)

from chartgen.errors import ChartgenError
from chartgen.scans import checks, slips
from chartgen.scans.image import is_image
from chartgen.scans.places import Places
from chartgen.support import files, units
from chartgen.support.toml import syntax_message
from chartgen.version import __version__

FORMAT = 1
_LARGEST_FILE = 5_000_000


def _depth(value: Any, info: ValidationInfo) -> float:
    """In a file, a bare number is taken only where the tracks are in metres."""
    text = str(value).strip()
    if re.match(r"[1-9]\d?,\d{3}(?!\d)", text):
        raise ChartgenError(
            f"write {text.replace(',', '')} or {text.replace(',', '.')}, with no comma"
        )
    if info.context and info.context["unit"] != "m" and units.is_number(text):
        raise ChartgenError(f'it needs its unit, like "{text}ft" or "{text}m"')
    try:
        return units.signed_length(value)
    except ChartgenError:
        raise ChartgenError(f'{value!r} is not a depth; write it like "2000ft" or "610m"') from None


def _hole(text: str) -> str:
    units.diameter(text)
    return text


def _mud(text: str) -> str:
    resistivity, at, degrees = text.partition("@")
    units.positive_number(resistivity)
    if at:
        units.temperature(degrees)
    return text


def _colour(text: str) -> str:
    if not (text in ImageColor.colormap or re.fullmatch("#[0-9a-f]{6}", text)):
        raise ChartgenError(f'\'{text}\' is not a colour; write it like "red" or "#c03020"')
    return text


def _name(text: str) -> str:
    if not text.strip():
        raise ChartgenError('it is empty; write a mnemonic, like "SN"')
    return " ".join(text.split())


_IN_LOWER_CASE = BeforeValidator(lambda value: str(value).strip().lower())
Depth = Annotated[float, BeforeValidator(_depth)]
Pixel = tuple[float, float]
"""x from the image's left, and y from its top."""


class _Part(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        populate_by_name=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
    )


class Edge(_Part):
    """Where a depth line crosses the two edges of a track."""

    depth: Depth
    left: Pixel
    right: Pixel


class Track(_Part):
    top: Edge
    bottom: Edge
    lines: tuple[Edge, ...] = ()
    """More marked depth lines, between those two."""

    @property
    def edges(self) -> tuple[Edge, ...]:
        """All the marked lines, from the top down."""
        return (self.top, *sorted(self.lines, key=lambda line: line.depth), self.bottom)


class Scale(_Part):
    """One way in which a curve is drawn: main, back-up or amplified."""

    track: int
    """Counted from 1."""
    left: float
    right: float
    log: bool = False
    top: Depth | None = None
    bottom: Depth | None = None

    def share(self, value: Any) -> Any:
        """0 at the track's left edge and 1 at its right. NaN if a logarithm has no such place."""
        if not self.log:
            return (value - self.left) / (self.right - self.left)
        positive = np.where(np.greater(value, 0), value, np.nan)
        return np.log(positive / self.left) / math.log(self.right / self.left)

    def value(self, share: Any) -> Any:
        if self.log:
            return self.left * (self.right / self.left) ** share
        return self.left + share * (self.right - self.left)


class Curve(_Part):
    name: Annotated[str, AfterValidator(_name)]
    unit: str = ""
    tool: str | None = None
    line: Annotated[Literal["solid", "dashed", "dotted"], _IN_LOWER_CASE] = "solid"
    colour: Annotated[str, _IN_LOWER_CASE, AfterValidator(_colour)] | None = None
    """A name, like `red`, or `#rrggbb`."""
    scales: tuple[Scale, ...]
    points: tuple[tuple[Depth, float], ...] = ()
    """Depths and values near which it passes."""
    top: Depth | None = None
    bottom: Depth | None = None
    blank: tuple[tuple[Depth, Depth], ...] = ()
    """Stretches that the user has made null."""


class ScanFile(_Part):
    format: int = FORMAT
    image: Path
    page: int | None = None
    """Counted from 1. With none, all the pages are stacked from the top down."""
    well: str | None = None
    hole: Annotated[str, AfterValidator(_hole)] | None = None
    rm: Annotated[str, AfterValidator(_mud)] | None = None
    tracks: tuple[Track, ...] = Field((), alias="track")
    curves: tuple[Curve, ...] = Field((), alias="curve")
    depth_unit: Literal["m", "ft"] = "m"
    """That in which the tracks' depths were written."""
    _places: Places = PrivateAttr(default_factory=Places)

    @property
    def lengths(self) -> units.Lengths:
        return units.IMPERIAL if self.depth_unit == "ft" else units.METRIC

    def place(self, *key: str | int) -> str:
        """For a message: `place("curve", 0, "tool")` is like `well.toml, line 12`."""
        return self._places.of(key)

    def refuse(self, faults: checks.Faults) -> None:
        """Raise the first fault, if there is any."""
        for key, fault in faults:
            raise ChartgenError(f"{self.place(*key)}: {fault}")

    def span(self, curve: Curve, scale: Scale) -> tuple[float, float]:
        """The top and bottom of the stretch in which a curve may be drawn on one of its scales."""
        track = self.tracks[scale.track - 1]
        tops = (track.top.depth, curve.top, scale.top)
        bottoms = (track.bottom.depth, curve.bottom, scale.bottom)
        return (
            max(top for top in tops if top is not None),
            min(bottom for bottom in bottoms if bottom is not None),
        )


def read(path: files.PathLike) -> ScanFile:
    if is_image(path):
        raise ChartgenError(
            f"{path} is an image, and a scan file is wanted. To make one, open the image with "
            "`chartgen workbench`"
        )
    text = files.decode(files.read_bytes(path, _LARGEST_FILE), path, report_guess=True)
    return parse(text, Path(path).parent, str(path))


def parse(text: str, folder: files.PathLike, name: str = "") -> ScanFile:
    """The image is sought from `folder`. A file with no track or no curve yet is valid."""
    try:
        stated = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ChartgenError(
            f"{name or 'the scan file'}: {syntax_message(str(error), text)}"
        ) from None
    places = Places(name, text)
    for key, fault in _of_the_top(stated):
        raise ChartgenError(f"{places.of(key)}: {fault}")
    unit = _unit_of(slips.value_at(stated, ("track", 0, "top", "depth")))
    image = Path(os.path.normpath(Path(folder, stated["image"].replace("\\", "/"))))
    try:
        scan = ScanFile.model_validate(
            stated | {"image": image, "depth_unit": unit or "m"}, context={"unit": unit}
        )
    except ValidationError as error:
        key, fault = slips.explained(error, _KEYS)
        raise ChartgenError(f"{places.of(key)}: {fault}") from None
    scan._places = places
    scan.refuse(_of_mixed_units(stated))
    scan.refuse(checks.faults(scan))
    return scan


_KEYS = {
    "": ["format", "image", "page", "well", "hole", "rm", "track", "curve"],
    "track": list(Track.model_fields),
    "curve": list(Curve.model_fields),
    "scales": list(Scale.model_fields),
    **{edge: list(Edge.model_fields) for edge in ("top", "bottom", "lines")},
}
"""Those that each table may have."""


def _unit_of(depth: Any) -> str | None:
    if depth is None or units.is_number(str(depth)):
        return None
    return "ft" if re.search("(?i)f|'|in", str(depth)) else "m"


def _of_the_top(stated: dict[str, Any]) -> checks.Faults:
    number, image = stated.get("format", FORMAT), stated.get("image")
    if type(number) is not int or number < 1:
        yield ("format",), f"format must be a whole number, like {FORMAT}"
    if number > FORMAT:
        yield (
            ("format",),
            f"format {number} is newer than the {FORMAT} that chartgen {__version__} "
            "reads; upgrade chartgen",
        )
    if "log" in stated and image is None:
        yield ("log",), "this is a well file, for `chartgen interpret`. A scan file names an image"
    for name in stated:
        if name not in _KEYS[""]:
            yield (name,), slips.unknown((name,), _KEYS)
    if not image or not isinstance(image, str):
        yield (
            ("image",),
            'it must name its image above the first [[track]], like image = "smith_1.tif"',
        )
    if re.search(r"[\x00-\x1f]", str(image)):
        yield ("image",), "a backslash starts an escape, so a path takes forward slashes"


def _of_mixed_units(stated: dict[str, Any]) -> checks.Faults:
    for index, track in enumerate(stated.get("track", [])):
        top, bottom = track["top"]["depth"], track["bottom"]["depth"]
        if (_unit_of(top) or "m") != (_unit_of(bottom) or "m"):
            yield (
                ("track", index, "bottom"),
                f"track {index + 1} runs from {top} to {bottom}; give both in one unit",
            )
