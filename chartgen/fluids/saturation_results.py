"""What `water_saturation` finds."""

from dataclasses import dataclass, field
from enum import IntFlag
from typing import Any

import numpy as np

from chartgen.plots.shown import Drawn
from chartgen.support.showing import Row


class SaturationFlag(IntFlag):
    """Why a depth has no saturation, or a caution about it. `SW_FLAGS` is their sum.

    >>> SaturationFlag(2).name
    'SW_ABOVE_ONE'
    """

    NO_SOLUTION = 1
    SW_ABOVE_ONE = 2
    BELOW_BOUND_WATER = 4
    POROSITY_OUT_OF_RANGE = 8
    CLAY_OUT_OF_RANGE = 16
    SP_OUT_OF_RANGE = 32
    DOUBTFUL_RI = 64
    TWO_SOLUTIONS = 128
    DOUBTFUL_RT = 256
    SHALE = 512
    NOT_OPEN_HOLE = 1024
    UNSOLVED = 2048
    MISSING_INPUT = 4096
    ASSUMED_TEMPERATURE = 8192
    METHODS_DISAGREE = 16384
    LARGE_SP_CORRECTION = 32768


SATURATION_MEANINGS = {
    SaturationFlag.NO_SOLUTION: "no solution: a value is missing, or no saturation fits the values",
    SaturationFlag.SW_ABOVE_ONE: "Sw above 1: the rock conducts better than if full of this water",
    SaturationFlag.BELOW_BOUND_WATER: "below the bound water: Sw is less than the clay holds",
    SaturationFlag.POROSITY_OUT_OF_RANGE: "porosity out of range: it is not between 0 and 1",
    SaturationFlag.CLAY_OUT_OF_RANGE: "clay out of range: beyond the markers or the clay curve",
    SaturationFlag.SP_OUT_OF_RANGE: "SP out of range: the water is too fresh or too salt for it",
    SaturationFlag.DOUBTFUL_RI: "doubtful Ri: the logs show no invasion, or do not resolve it",
    SaturationFlag.TWO_SOLUTIONS: "two solutions: this is the one whose Rf is nearer to --rf",
    SaturationFlag.DOUBTFUL_RT: "doubtful Rt: the log's verdict is doubtful or unusable",
    SaturationFlag.SHALE: "shale: it is no reservoir, so there is no Sw",
    SaturationFlag.NOT_OPEN_HOLE: "not open hole: cased or above the water, so there is no Sw",
    SaturationFlag.UNSOLVED: "unsolved: there is no Rt",
    SaturationFlag.MISSING_INPUT: "missing input: a curve that Sw needs has a gap",
    SaturationFlag.ASSUMED_TEMPERATURE: "assumed temperature: the interval allows for it",
    SaturationFlag.METHODS_DISAGREE: "methods disagree: Rt and Ri give an Sw over three times off",
    SaturationFlag.LARGE_SP_CORRECTION: "large SP correction: a thin or resistive bed hides its SP",
}


@dataclass(repr=False)
class Saturation(Drawn):
    """What `water_saturation` found. What the inputs do not lead to is None."""

    method: str = ""
    """The model that gave Sw."""
    sw: Any = None
    """Water saturation, as a fraction."""
    sw_low: Any = None
    """The lower end of its 95% interval."""
    sw_high: Any = None
    """The upper end."""
    formation_factor: Any = None
    """F, which has no unit."""
    porosity: Any = None
    """As a fraction."""
    clay: Any = None
    """Clay volume, as a fraction."""
    rw: Any = None
    """Formation water, ohm·m."""
    r0: Any = None
    """The rock full of water, ohm·m."""
    solids_n: Any = None
    """De Witte's N, ohm·m."""
    rf: Any = None
    """Conductive solids, ohm·m."""
    apparent_formation_factor: Any = None
    """R0/Rw."""
    true_formation_factor: Any = None
    """Vendel'shtein's, which allows for the double layer."""
    synthetic_dewitte: Any = None
    """A synthetic log by de Witte's model, ohm·m."""
    synthetic_dual_water: Any = None
    """The same by the dual-water model."""
    correlations: dict[str, float] = field(default_factory=dict)
    """Of each synthetic log with the measured one."""
    flags: Any = 0
    """A sum of `SaturationFlag` values."""
    account: list[str] = field(default_factory=list)
    """What was used, in words."""
    verdict: str = ""
    """On the log's Rt, if it states one: sound, doubtful or unusable."""
    ranges: list[str] = field(default_factory=list)
    """What the interval allows for."""
    assumed: list[str] = field(default_factory=list)
    """What was not stated and had to be assumed, in words."""
    warnings: list[str] = field(default_factory=list)
    """Where another method disagrees, or the SP's correction is too large, in words."""
    sp_correction: Any = None
    """What was added to an SP curve for thickness and invasion, mV."""

    def _rows(self) -> list[Row]:
        notes = {"assumed": self.assumed, "warnings": self.warnings}
        rows = [row for row in super()._rows() if row[0] not in notes]
        return rows + [(name, ". ".join(texts)) for name, texts in notes.items() if texts]

    def _raise(self, flag: SaturationFlag, where: Any) -> None:
        self.flags = self.flags | flag.value * np.asarray(where)
