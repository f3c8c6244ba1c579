"""The scan file: what a person reads off the paper. Here all depths are in metres.

Each part is frozen and hashable, so that what is worked out from it can be kept by key.
"""

import math
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from chartgen.support import files, units

FORMAT = 1
_LARGEST_FILE = 5_000_000

Depth = Annotated[float, BeforeValidator(units.signed_length)]
Pixel = tuple[float, float]
"""x from the image's left, and y from its top."""


class _Part(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", populate_by_name=True, allow_inf_nan=False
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
    name: str
    unit: str = ""
    tool: str | None = None
    line: Literal["solid", "dashed", "dotted"] = "solid"
    colour: str | None = None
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
    hole: str | None = None
    rm: str | None = None
    tracks: tuple[Track, ...] = Field((), alias="track")
    curves: tuple[Curve, ...] = Field((), alias="curve")
    depth_unit: Literal["m", "ft"] = "m"
    """That in which the tracks' depths were written."""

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
    return parse(files.decode(files.read_bytes(path, _LARGEST_FILE), path), Path(path).parent)


def parse(text: str, folder: files.PathLike) -> ScanFile:
    """The image is sought from `folder`. A file with no track or no curve yet is valid."""
    stated = tomllib.loads(text)
    depths = [str(track["top"]["depth"]) for track in stated.get("track", [])]
    unit = "ft" if depths and depths[0].endswith("ft") else "m"
    return ScanFile.model_validate(
        stated | {"image": Path(folder, stated["image"]), "depth_unit": unit}
    )
