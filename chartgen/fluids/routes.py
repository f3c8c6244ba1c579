"""Working a rock's values into saturation, by whichever route those values allow."""

from collections.abc import Callable
from typing import Any

import numpy as np

from chartgen.errors import ChartgenError, MissingError
from chartgen.fluids import lithology
from chartgen.fluids.rock import Values
from chartgen.fluids.saturation_results import Saturation, SaturationFlag
from chartgen.inversion.confidence import Z_95
from chartgen.physics.rocks import clay as shaly
from chartgen.physics.rocks import resistivity as relations
from chartgen.physics.rocks import waters
from chartgen.support.arrays import Array, broadcast

_SLACK = 1e-3


def work_out(values: Values, doubtful_ri: Any = False) -> Saturation:
    rock, found = values.rock, Saturation(account=values.account)
    with np.errstate(all="ignore"):
        found.clay = lithology.clay_volume(values)
        found.porosity = lithology.porosity(values, found.clay)
        if values.nudge.porosity and found.porosity is not None:
            change = values.nudge.porosity * (rock.porosity_error or 0)
            found.porosity = lithology.changed_porosity(found.porosity, change)
        if found.clay is not None:
            beyond = abs(found.clay - 0.5) > 0.5 + _SLACK
            beyond |= np.isnan(found.clay) & bool(rock.clay_curve)
            found._raise(SaturationFlag.CLAY_OUT_OF_RANGE, beyond)
        found.rw = _water(values, found)
        _calibrate(values, found)
        rt = values.get("rt")
        others = (found.clay, found.porosity, found.rw, found.formation_factor)
        if rt is None and (rock.model or all(value is None for value in others)):
            raise ChartgenError("give --rt, or a log with the curve RT, as `invert` writes")
        if rt is not None:
            _saturate(values, found, rt, doubtful_ri)
        if found.porosity is None and found.formation_factor is not None:
            found.porosity = relations.porosity_from_factor(
                found.formation_factor, rock.m, rock.constant("a")
            )
        if found.porosity is not None:
            wrong = (found.porosity <= 0) | (found.porosity > 1)
            found._raise(SaturationFlag.POROSITY_OUT_OF_RANGE, wrong)
        if found.rw is not None:
            _companions(values, found, rt)
    return found


def _filtrate(values: Values, purpose: str) -> Array:
    if values.rock.rmf is None and (rm := values.get("rm")) is not None:
        return waters.filtrate_resistivity(rm)
    return values.need("rmf", purpose)


def _water(values: Values, found: Saturation) -> Array | None:
    if (ssp := values.get("ssp")) is None:
        return values.get("rw")
    if values.rock.rw is not None:
        raise ChartgenError("give --rw or --ssp, not both")
    rmf, temperature = _filtrate(values, "--ssp"), values.temperature()
    error = values.nudge.sp * waters.SP_ERROR + values.nudge.sp_correction * values.rock.ssp_doubt
    rw = waters.rw_from_sp(ssp + Z_95 * error, rmf, temperature)
    is_beyond = waters.is_beyond_the_sp(rw, temperature)
    found._raise(SaturationFlag.SP_OUT_OF_RANGE, is_beyond & np.isfinite(ssp + rmf + temperature))
    return rw * waters.hard_water_factor(rw, temperature) if values.nudge.hardness > 0 else rw


def _calibrate(values: Values, found: Saturation) -> None:
    """N, Rf and F, as far as they are known without the bed's own Rt."""
    rock, found.solids_n = values.rock, values.get("solids_n")
    sources = {
        "--formation-factor": rock.formation_factor is not None,
        "--r0": rock.r0 is not None,
        "--core": len(rock.core) > 0,
        "--water-leg": rock.water_leg is not None,
    }
    if len(named := [name for name, given in sources.items() if given]) > 1:
        raise ChartgenError(f"{' and '.join(named)} each give F; keep one")
    pairs: Any = np.transpose(rock.core) if len(rock.core) else None
    if rock.water_leg:
        if found.rw is None:
            raise MissingError("--water-leg needs --rw or --ssp", "rw")
        two = np.stack(broadcast(rw=found.rw, rmf=_filtrate(values, "--water-leg")), -1)
        pairs = (two, rock.water_leg)
    if pairs is not None:
        if found.solids_n is not None:
            raise ChartgenError(f"{named[0]} gives N itself; leave out --solids-n")
        if np.ndim(pairs[0]) == 1 and len(set(pairs[0])) < 2:
            raise ChartgenError(f"{named[0]} needs two or more different waters")
        factor, solids_n = relations.core_calibration(pairs[0], pairs[1], rock.rf)
        if not (possible := (factor > 0) & (solids_n > 0)).any():
            raise ChartgenError(
                f"{named[0]}: no rock does this. The rock's resistivity must rise with the "
                "water's, and at most in proportion"
            )
        found.formation_factor, found.solids_n = np.where(possible, [factor, solids_n], np.nan)
    elif (r0 := values.get("r0")) is not None:
        if found.rw is None:
            raise MissingError("--r0 needs --rw or --ssp", "rw")
        n = np.inf if found.solids_n is None else found.solids_n
        found.formation_factor = r0 / relations.rock_resistivity(1, found.rw, 1, n, rock.rf)
    elif rock.formation_factor is not None:
        found.formation_factor = values.get("formation_factor")
    elif found.porosity is not None:
        positive = np.where(found.porosity > 0, found.porosity, np.nan)
        found.formation_factor = relations.formation_factor(positive, rock.m, rock.constant("a"))
    found.rf = None if found.solids_n is None else rock.rf


def _saturate(values: Values, found: Saturation, rt: Array, doubtful_ri: Any) -> None:
    rock = values.rock
    if found.rw is None:
        if not rock.model and (lithology.method(rock) or rock.gr_clay is not None):
            return  # only clay and porosity were asked for
        raise MissingError("a saturation needs the water: give --rw, or --ssp and --rmf", "rw")
    by_ratio = rock.rmf is not None or rock.rm is not None
    if rock.rcl is not None and not (rock.model or by_ratio) and found.formation_factor is None:
        return  # only the synthetic logs were asked for
    model = rock.model or ("archie" if found.solids_n is None else "dewitte")
    if (model == "dewitte") != (found.solids_n is not None):
        verb = "needs" if model == "dewitte" else "does not take"
        raise ChartgenError(f"--model {model} {verb} --solids-n, --core or --water-leg")
    route = _dual_water if model == "dual-water" else _conductive_solids
    saturation = route(values, found, rt, doubtful_ri)
    found.sw = saturation(rt)
    low, high = values.get("rt_low"), values.get("rt_high")
    if low is not None and high is not None:
        found.sw_low, found.sw_high = saturation(high), saturation(low)
    found._raise(SaturationFlag.NO_SOLUTION, np.isnan(found.sw))
    found._raise(SaturationFlag.SW_ABOVE_ONE, found.sw > 1 + _SLACK)


def _conductive_solids(
    values: Values, found: Saturation, rt: Array, doubtful_ri: Any
) -> Callable[[Array], Array]:
    """Sw as a function of Rt by de Witte's model, or by Archie's, which is its clean limit."""
    rock, rw = values.rock, found.rw
    found.method = "Archie" if found.solids_n is None else "de Witte"
    solids_n = np.inf if found.solids_n is None else found.solids_n
    rf: Any = rock.rf

    def invaded(purpose: str) -> tuple[Array, Array]:
        ri = values.need("ri", purpose)
        found._raise(SaturationFlag.DOUBTFUL_RI, doubtful_ri)
        # Where `invert` finds no invasion, RI is a copy of RT and no measurement.
        return np.where(doubtful_ri & (ri == rt), np.nan, ri), _filtrate(values, purpose)

    if found.formation_factor is None:
        ri, rmf = invaded("without --porosity or --formation-factor, a saturation")
        rest = (ri, rw, rmf, solids_n, rf, rock.flushing, rock.n)
        found.method += ", from Rt and Ri"
        found.formation_factor = relations.saturation_and_factor(rt, *rest)[1]
        return lambda at: relations.saturation_and_factor(at, *rest)[0]
    if rock.water_leg and values.get("ri") is not None:
        ri, rmf = invaded("--water-leg")
        found.method += ", with Rf from the water leg"
        _, crossing, count = relations.saturation_and_rf(
            rt, ri, *rock.water_leg, rw, rmf, rock.flushing, rf
        )
        found._raise(SaturationFlag.TWO_SOLUTIONS, count > 1)
        # The water leg fixes F·(N + Rf).
        found.formation_factor = found.formation_factor * (solids_n + rf) / (solids_n + crossing)
        found.rf = rf = crossing
    factor = found.formation_factor
    return lambda at: relations.dewitte_saturation(at, factor, rw, solids_n, rf, rock.n)


def _total_porosity(values: Values, found: Saturation) -> Array | None:
    if values.rock.porosity is None:
        return values.get("nphi")
    return found.porosity + found.clay * values.rock.constant("nphi_clay")


def _dual_water(values: Values, found: Saturation, rt: Array, _: Any) -> Callable[[Array], Array]:
    rock, nphi_clay = values.rock, values.rock.constant("nphi_clay")
    rcl = values.need("rcl", "--model dual-water")
    if found.clay is None or (total := _total_porosity(values, found)) is None:
        raise ChartgenError("--model dual-water needs --clay or --gr, and --nphi or --porosity")
    if rock.n != 2:
        raise ChartgenError("--model dual-water has the saturation exponent 2; leave out --n")
    bound, rwb = shaly.bound_water(total, found.clay, rcl, nphi_clay, rock.m)
    found.method, found.porosity = "Dual water", total * (1 - bound)
    found.formation_factor = relations.formation_factor(total, rock.m)

    def saturation(at: Array) -> Array:
        return relations.dual_water_saturation(at, total, bound, found.rw, rwb, rock.m)

    found._raise(SaturationFlag.BELOW_BOUND_WATER, saturation(rt) < bound - _SLACK)
    return saturation


def _companions(values: Values, found: Saturation, rt: Array | None) -> None:
    """R0, Vendel'shtein's factors and Drahos's synthetic logs, where their inputs are at hand."""
    rock, rw = values.rock, found.rw
    if found.formation_factor is not None and found.method != "Dual water":
        solids = (np.inf, rock.rf) if found.solids_n is None else (found.solids_n, found.rf)
        found.r0 = relations.rock_resistivity(found.formation_factor, rw, 1, *solids)
    if rock.double_layer:
        r0 = values.need("r0", "--double-layer")
        found.apparent_formation_factor = relations.apparent_formation_factor(r0, rw)
        found.true_formation_factor = relations.true_formation_factor(r0, rw, *rock.double_layer)
    if (rcl := values.get("rcl")) is None:
        return
    if found.clay is None or (total := _total_porosity(values, found)) is None:
        raise ChartgenError("--rcl needs --clay or --gr, and --nphi or --porosity")
    clay, nphi_clay = found.clay, rock.constant("nphi_clay")
    free = shaly.neutron_porosity(total, clay, nphi_clay)
    found._raise(SaturationFlag.POROSITY_OUT_OF_RANGE, free < -_SLACK)
    found.synthetic_dewitte = shaly.shaly_sand_resistivity(free, clay, rw, rcl, rock.m)
    found.synthetic_dual_water = shaly.dual_water_resistivity(
        total, clay, rw, rcl, nphi_clay, rock.m
    )
    if rt is None:
        return
    for name in ("dewitte", "dual_water"):
        pair = np.array(np.broadcast_arrays(getattr(found, f"synthetic_{name}"), rt)).reshape(2, -1)
        if (known := np.isfinite(pair).all(axis=0) & (pair[0] > 0)).sum() > 2:
            found.correlations[name] = float(np.corrcoef(pair[:, known])[0, 1])
