"""The result of inverting a log, as curves and as words."""

from dataclasses import dataclass, field

import numpy as np

from chartgen.inversion import flags
from chartgen.inversion.flags import Flag
from chartgen.inversion.sounding.inverter import Fit
from chartgen.logs.log import Curve, Item, Log, extended
from chartgen.model.beds import Beds
from chartgen.support.arrays import Array
from chartgen.version import __version__
from chartgen.wells.held_out import Prediction
from chartgen.wells.survey import Survey

_MANY = 0.2


@dataclass(frozen=True)
class Interpretation:
    """What `invert_log` found."""

    fit: Fit
    """One value for each of `depth`."""
    rm_factor: float | None
    """What `fit_rm` multiplied the mud's resistivity by."""
    beds: Beds | None
    """The fitted beds, or None if the log was inverted depth by depth."""
    shifts: dict[str, float]
    """For each curve, the metres to add to its depths."""
    _survey: Survey = field(repr=False)
    _corrected: Array = field(repr=False)
    _error: float = field(repr=False)
    _bed_results: dict[str, Array] = field(repr=False, default_factory=dict)
    gains: dict[str, float] = field(default_factory=dict)
    """For each curve, what it reads over what it should. Empty unless gains were fitted."""
    anisotropy: Array | None = None
    """λ = √(Rv/Rh) at each of `depth`, or None if the log was inverted depth by depth."""
    held_out: Prediction | None = None
    """How well the curve that `hold_out` names is predicted."""
    _rock: float = field(repr=False, default=1.0)
    """The anisotropy of a result that has no beds."""

    @property
    def depth(self) -> Array:
        """In metres."""
        return self._survey.log.depth

    @property
    def median_misfit(self) -> float:
        """Over the solved depths, as a fraction."""
        solved = np.isfinite(self.fit.misfit)
        return float(np.median(self.fit.misfit[solved])) if solved.any() else np.nan

    def summary(self) -> str:
        """What was used and left out, how well it fits, and the flags in words."""
        total = len(self.depth)
        counted = [
            f"{count:>8} ({count / total:4.0%})  {flags.MEANINGS[flag]}"
            for flag, count in flags.counts(self.fit.flags).items()
        ]
        solved, *advice = outcome_lines(self)
        return "\n".join([*self._survey.account, *fitted_lines(self), solved, *counted, *advice])


def fitted_lines(result: Interpretation) -> list[str]:
    lines = []
    if result.rm_factor is not None:
        lines.append(f"Mud factor: {result.rm_factor:.3f}; the fit uses Rm times this")
    lines += [f"Depth shift of {name}: {shift:+.2f} m" for name, shift in result.shifts.items()]
    lines += [f"Gain of {name}: {gain:.3f}" for name, gain in result.gains.items()]
    return lines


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
        lines.append("Many depths are near a bed boundary. Try --beds auto, which models the beds.")
    if result.beds and counts.get(Flag.POOR_FIT, 0) > solved / 2:
        lines.append(
            "Horizontal beds do not explain this log, so do not trust Rt. Check each curve's "
            "sonde, and try --fit-rm and --fit-shifts."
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
        Item("RERR", "%", f"{100 * result._error:g}", "Assumed error of a reading"),
        Item("RMFAC", "", f"{result.rm_factor or 1:.4g}", "Factor applied to the mud resistivity"),
    ]
    for name, gain in result.gains.items():
        settings.append(Item(f"{name}_GAIN", "", f"{gain:.4f}", "Fitted gain of the curve"))
    for name, shift in result.shifts.items():
        settings.append(Item(f"{name}_SHIFT", "M", f"{shift:.3f}", "To add to the curve's depths"))
    return extended(survey.log, added, settings)
