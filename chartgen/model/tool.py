"""What every kind of logging tool has in common."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence


class Tool(ABC):
    """A tool that reads an apparent resistivity. `physics.tools` lists the kinds."""

    formula: str
    """The text that names the tool, and from which it can be made again."""

    def __str__(self) -> str:
        return self.formula

    @property
    @abstractmethod
    def kind(self) -> str:
        """A word for it, such as `normal`."""

    @property
    @abstractmethod
    def spacing(self) -> float:
        """Its nominal length, in metres."""

    @property
    def _investigation(self) -> float:
        return self.spacing

    @property
    def _resolution(self) -> float:
        return self.spacing

    @property
    def _body(self) -> float:
        return 0.0

    @property
    def _conductivity_error(self) -> float:
        return 0.0

    @property
    def _extent(self) -> tuple[float, float]:
        return -self.spacing / 2, self.spacing / 2

    @property
    def _thick_bed_key(self) -> Hashable:
        return self.formula


def investigation(tool: Tool) -> float:
    """A length that orders tools by how deep they read."""
    return tool._investigation


def shallow_first(tools: Sequence[Tool]) -> list[int]:
    """Their indices, in the order of how deep they read."""
    return sorted(range(len(tools)), key=lambda index: investigation(tools[index]))


def resolution(tool: Tool) -> float:
    """About the thinnest bed that it shows, in metres."""
    return tool._resolution


def body(tool: Tool) -> float:
    """The diameter that is part of the tool's own description, or 0."""
    return tool._body


def conductivity_error(tool: Tool) -> float:
    """In S/m. It is above 0 for a tool that measures conductivity, and may read zero or less."""
    return tool._conductivity_error


def extent(tool: Tool) -> tuple[float, float]:
    """The depths of its top and its bottom below the record point, in metres."""
    return tool._extent


def thick_bed_key(tool: Tool) -> Hashable:
    """Equal for tools that read alike in a thick bed, such as a lateral and its inverted twin."""
    return tool._thick_bed_key
