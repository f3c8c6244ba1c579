"""The result of inverting a log, as curves and as words."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from chartgen.drawing.log_picture import spelt_depths
from chartgen.field.zone import PayInterval, Zone
from chartgen.fluids.fitted_beds import borehole_items
from chartgen.fluids.salinity.results import Salinity
from chartgen.fluids.salinity.settings import Settings as WaterSettings
from chartgen.fluids.saturation_results import Saturation
from chartgen.inversion import flags
from chartgen.inversion.flags import Flag
from chartgen.inversion.sounding.inverter import Fit
from chartgen.inversion.well.solution import Fitted
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.logs.verdict import Stretch, Verdict, with_verdict
from chartgen.model.beds import Beds
from chartgen.plots.shown import Drawn
from chartgen.support.arrays import Array
from chartgen.support.showing import Row, spelt
from chartgen.support.units import METRES_PER
from chartgen.version import __version__
from chartgen.wells import bed_remarks
from chartgen.wells.bed_remarks import Country
from chartgen.wells.held_out import Prediction
from chartgen.wells.mistracing.correction import Correction
from chartgen.wells.settings import Settings
from chartgen.wells.survey import Survey

_MANY = 0.2


@dataclass(frozen=True, repr=False, kw_only=True)
class Interpretation(Drawn):
    """What `interpret` or `invert_log` found."""

    fit: Fit
    """One value for each of `depth`."""
    rm_factor: float | None
    """What the fit multiplied the mud's resistivity by. An unknown mud counts as 1 ohm·m."""
    beds: Beds | None = None
    """The fitted beds, or None if the log was inverted depth by depth."""
    shifts: dict[str, float] = field(default_factory=dict)
    """For each curve, the metres to add to its depths."""
    gains: dict[str, float] = field(default_factory=dict)
    """For each curve, what it reads over what it should. Empty unless gains were fitted."""
    anisotropy: Array | None = None
    """λ = √(Rv/Rh) at each of `depth`, or None if the log was inverted depth by depth."""
    held_out: Prediction | None = None
    """How well the curve that `hold_out` names is predicted."""
    p_sand: Array | None = None
    """The probability that the rock is permeable, likewise."""
    verdict: str = ""
    """sound if every stretch is, unusable if most of the well is, and otherwise doubtful."""
    reasons: list[str] = field(default_factory=list)
    """For the verdict, in words."""
    stretches: list[Stretch] = field(default_factory=list)
    """The verdict along the well, from the top down. Cased hole and long gaps are in none."""
    assumed: list[str] = field(default_factory=list)
    """What was taken for a hole or a mud that is not stated, and which would narrow Rt most."""
    left_out: dict[str, str] = field(default_factory=dict)
    """Why each curve that might have been used is not, or not everywhere."""
    corrections: list[Correction] = field(default_factory=list)
    """Where `interpret` finds that curves were exchanged, or one was read on the wrong scale."""
    salinity: Salinity | None = None
    """If `interpret` was given its options."""
    saturation: Saturation | None = None
    """Likewise."""
    files: list[Path] = field(default_factory=list)
    """Those that were written."""
    zones: list[Zone] = field(default_factory=list)
    """From the top down, if `interpret` was given tops, zones or a cutoff for pay."""
    _survey: Survey
    _settings: Settings
    _corrected: Array
    _bed_results: dict[str, Array] = field(default_factory=dict)
    _fitted: Fitted | None = None
    _rock: float = 1.0
    """The anisotropy of a result that has no beds."""
    _warnings: list[str] = field(default_factory=list)
    """Those of `reasons` that `invert_log` warns of."""
    _cautions: list[str] = field(default_factory=list)
    """Those that change no verdict, but must not be missed."""
    _overall: list[str] = field(default_factory=list)
    """Those that a table of the stretches would not give."""
    _stated: list[str] = field(default_factory=list)
    """The beds and the boundaries that the user stated, in words."""
    _pay: list[tuple[str, PayInterval]] | None = None
    """Each interval of pay and its zone's name, if there is a cutoff."""
    _waters: dict[str, WaterSettings] = field(default_factory=dict)
    """The options of the salinity in each zone that has its own."""
    _of_zones: list[str] = field(default_factory=list)
    """Where the tops and the elevation are from, in words."""
    _mud_changes: tuple[tuple[float, float], ...] = ()
    """Depths in metres, each with the mud below it over what the log and the mud above imply."""

    def _rows(self) -> list[Row]:
        log, fit = self._survey.log, self.fit
        rows = [
            ("Well", log.name or Path(log.source).name),
            ("Verdict", self.verdict),
            ("Depths", f"{len(self.depth)}, from {log.lengths.depths(*self.depth[[0, -1]])}"),
            ("Beds", str(len(self.beds.rt)) if self.beds else "none: depth by depth"),
            ("Rt, ohm·m", spelt(fit.rt)),
            ("Median misfit", f"{self.median_misfit:.1%}"),
        ]
        if self.salinity:
            rows.append(("TDS, mg/L", spelt(self.salinity.tds)))
        if notes := water_notes(self, "assumed") + water_notes(self, "warnings"):
            rows.append(("Of the water", ". ".join(notes)))
        return rows

    @property
    def depth(self) -> Array:
        """In metres."""
        return self._survey.log.depth

    @property
    def country(self) -> list[Country]:
        """The settings that were taken, from the top down. Empty if there are no beds."""
        if not self.beds:
            return []
        is_stated = self._settings.setting is not None
        results = self._bed_results
        return bed_remarks.countries(self.beds, results, self.depth, is_stated, self._fitted)

    @property
    def setting(self) -> str | None:
        """The setting of most of the well, or None if there are no beds."""
        lengths: dict[str, float] = {}
        for one in self.country:
            lengths[one.setting] = lengths.get(one.setting, 0.0) + one.bottom - one.top
        return max(lengths, key=lengths.__getitem__, default=None)

    @property
    def median_misfit(self) -> float:
        """Over the solved depths, as a fraction."""
        solved = np.isfinite(self.fit.misfit)
        return float(np.median(self.fit.misfit[solved])) if solved.any() else np.nan

    def summary(self) -> str:
        """The verdict, what was used and left out, how well it fits, and the flags in words."""
        total = len(self.depth)
        counted = [
            f"{count:>8} ({count / total:4.0%})  {flags.MEANINGS[flag]}"
            for flag, count in flags.counts(self.fit.flags).items()
        ]
        word, *why = verdict_lines(self)
        if self._warnings:
            why = [line for line in why if line not in self._warnings] + ["See the warnings."]
        solved, *advice = outcome_lines(self)
        used = [*self._survey.account, *self._of_zones, *fitted_lines(self)]
        judged = [word, *(f"  {line}" for line in why), *_stretch_lines(self)]
        water = water_notes(self, "assumed")
        return "\n".join([*judged, *used, solved, *counted, *advice, *water])


def verdict(result: Interpretation) -> Verdict:
    return Verdict(
        result.verdict, tuple(result.reasons), tuple(result.assumed), tuple(result.stretches)
    )


def verdict_lines(result: Interpretation, beside_stretches: bool = True) -> list[str]:
    """The headline and the cautions, and then the reasons, less any that a table beside it has."""
    reasons = result._overall if beside_stretches else result.reasons
    cautions = [f"Warning: {text}" for text in result._cautions]
    others = [text for text in reasons if text not in result._cautions]
    return verdict(result)._replace(reasons=(*cautions, *others)).lines()


def own_reasons(result: Interpretation, stretch: Stretch) -> list[str]:
    """Without those that the well's verdict has given."""
    own = [reason for reason in stretch.reasons if reason not in result._overall]
    return own or ["As for the whole well."]


def _stretch_lines(result: Interpretation) -> list[str]:
    """A table, which a well of one stretch does not need."""
    if len(result.stretches) == 1:
        return []
    lengths = result._survey.log.lengths
    unit, metres = lengths.of_depth, METRES_PER[lengths.of_depth]
    depths = [spelt_depths(s.top / metres, s.bottom / metres, unit) for s in result.stretches]
    width = max(map(len, depths), default=0)
    lines = []
    for place, stretch in zip(depths, result.stretches, strict=True):
        start = f"  {place:>{width}}  {stretch.verdict:<8}  "
        for reason in own_reasons(result, stretch):
            lines.append(start + reason)
            start = " " * len(start)
    return ["By stretch:", *lines]


def bed_verdicts(result: Interpretation) -> Array:
    assert result.beds
    return bed_remarks.verdicts(result.beds, result.stretches)


def fitted_mud(result: Interpretation) -> Array:
    """Rm at each depth, as the fit took it."""
    rm = result._survey.rm * (result.rm_factor or 1.0)
    for depth, factor in result._mud_changes:
        rm = np.where(result.depth >= depth, factor * rm, rm)
    return rm


def water_notes(result: Interpretation, kind: Literal["assumed", "warnings"]) -> list[str]:
    """Those of the salinity and of the saturation, each once."""
    waters = [one for one in (result.salinity, result.saturation) if one]
    return list(dict.fromkeys(text for one in waters for text in getattr(one, kind)))


def water_lines(result: Interpretation) -> list[str]:
    """How the salinity and the saturation were found, without the verdict and its own curves."""
    said = verdict(result).lines()
    waters = [one for one in (result.salinity, result.saturation) if one]
    lines = dict.fromkeys(line for one in waters for line in one.account if line not in said)
    return [line for line in lines if not line.startswith(("--rt", "--ri"))]


def rock_lines(result: Interpretation) -> list[str]:
    """The setting, the stated beds, and what is only assumed of the invasion."""
    if not result.beds:
        return []
    lengths, country = result._survey.log.lengths, result.country
    setting = bed_remarks.setting_line(country, lengths) if country else ""
    invasion = bed_remarks.invasion_line(result.beds, result._bed_results)
    return [line for line in (setting, *result._stated, invasion) if line]


def _named(curves: list[Curve]) -> str:
    if len(curves) > 2:
        return f"the curves {', '.join(curve.name for curve in curves)}"
    return " and ".join(f"the curve {curve.name}" for curve in curves)


def fitted_lines(result: Interpretation) -> list[str]:
    survey = result._survey
    lengths = survey.log.lengths
    lines = rock_lines(result)
    if fitted := result._fitted:
        indicators = fitted.prior.indicators
        shown = {"sp": indicators.has_sp, "gamma": indicators.has_gamma}
        used = [curve for kind, curve in survey.indicators.items() if shown[kind]]
        used += [curve for log in survey.porosity_logs.values() for curve in log.curves]
        lines.append(f"Rock: by {_named(used) or 'the resistivities alone'}")
        lines += bed_remarks.setting_doubts(fitted, result._settings, lengths)
        if indicators.gamma_shift:
            shift = lengths.depth(indicators.gamma_shift, "+.2f")
            lines.append(f"Depth shift of {survey.indicators['gamma'].name}: {shift}")
    if result.rm_factor is not None and "rm" not in survey.unknown:
        lines.append(f"Mud factor: {result.rm_factor:.3f}; the fit uses Rm times this")
    for name, shift_metres in result.shifts.items():
        lines.append(f"Depth shift of {name}: {lengths.depth(shift_metres, '+z.2f')}")
    return lines + [f"Gain of {name}: {gain:.3f}" for name, gain in result.gains.items()]


def outcome_lines(result: Interpretation) -> list[str]:
    """How much was solved, and then what the user should make of it."""
    total, solved = len(result.depth), int(np.isfinite(result.fit.rt).sum())
    in_beds = f" in {len(result.beds.rt)} beds" if result.beds else ""
    lines = [
        f"Solved {solved} of {total} depths{in_beds}; median misfit {result.median_misfit:.1%}"
    ]
    if held := result.held_out:
        lines.append(
            f"Held out: {held.curve} is predicted to {held.error:.1%} at the median, with a "
            f"ratio of {held.ratio:.3f} and a correlation of {held.correlation:.3f}"
        )
    counts = flags.counts(result.fit.flags)
    if not result.beds and counts.get(Flag.THIN_BED, 0) > _MANY * total:
        lines.append(
            "Many depths are near a bed boundary. Try `chartgen interpret` or --beds auto, which "
            "model the beds."
        )
    return lines


def as_log(result: Interpretation) -> Log:
    """The input's header and curves, followed by the results."""
    fit, survey = result.fit, result._survey
    bits = ", ".join(f"{flag.value} {flags.names(flag)[0]}" for flag in Flag)
    added = [
        Curve("RT", "OHMM", fit.rt, "True resistivity"),
        Curve("RI", "OHMM", fit.ri, "Resistivity of the invaded zone"),
        Curve("DI", "M", fit.di, "Diameter of the invaded zone"),
        Curve("RT_LO", "OHMM", fit.rt_low, "Lower end of the 95% interval of RT"),
        Curve("RT_HI", "OHMM", fit.rt_high, "Upper end of the 95% interval of RT"),
        Curve("MISFIT", "%", 100 * fit.misfit, "RMS misfit over the sondes"),
        Curve("FLAGS", "", fit.flags.astype(float), f"Sum of {bits}"),
    ]
    for n, (curve, sonde, _) in enumerate(survey.channels):
        added += [
            Curve(f"{curve.name}_FIT", "OHMM", fit.modelled[:, n], f"Modelled {sonde}"),
            Curve(f"{curve.name}_BC", "OHMM", result._corrected[:, n], f"Hole-corrected {sonde}"),
        ]
    added.append(Curve("U", "", fit.u, "(RI - RT)/RM ln(DI/hole)"))
    if result.anisotropy is not None:
        added.append(Curve("ANISO", "", result.anisotropy, "Anisotropy, the root of Rv/Rh"))
    if held := result.held_out:
        added.append(
            Curve(f"{held.curve}_FIT", "OHMM", held.predicted, "Predicted, and not fitted")
        )
    settings = [
        Item("CHARTGEN", "", __version__, "Version that wrote RT"),
        Item("RERR", "%", f"{100 * result._settings.error:g}", "Assumed error of a reading"),
        Item("RMFAC", "", f"{result.rm_factor or 1:.4g}", "Factor applied to the mud resistivity"),
    ]
    if result.beds:
        of_most = [one for one in result.country if one.setting == result.setting]
        how = bed_remarks.how_known(of_most)
        assumed = bed_remarks.invasion_line(result.beds, result._bed_results).replace(":", ";")
        settings.append(Item("SETTING", "", result.setting or "", f"Of most of the rock, as {how}"))
        settings.append(Item("INVASION", "", assumed or "No RI or DI is only assumed"))
        settings += borehole_items(result.beds)
    for name, gain in result.gains.items():
        settings.append(Item(f"{name}_GAIN", "", f"{gain:.4f}", "Fitted gain of the curve"))
    for name, shift in result.shifts.items():
        settings.append(Item(f"{name}_SHIFT", "M", f"{shift:.3f}", "To add to the curve's depths"))
    return with_verdict(extended(survey.log, added, settings), verdict(result))
