"""Clay volume and porosity, by the method that the user names."""

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.fluids.core_curves import FRACTION, read_curve
from chartgen.fluids.logged_porosity import sonic_porosity
from chartgen.fluids.rock import POROSITIES, Rock, Values
from chartgen.fluids.shale_lines import gamma_lines
from chartgen.logs.porosity_logs import fraction_scale
from chartgen.physics.rocks import clay as relations
from chartgen.support.arrays import Array, broadcast

_LEAST_POROSITY = 0.005


def changed_porosity(porosity: Array, change: Array | float) -> Array:
    """Within its range of error, a rock keeps some pores."""
    return np.clip(porosity + change, np.minimum(_LEAST_POROSITY, porosity), 1)


def method(rock: Rock) -> str | None:
    name = rock.porosity.lower() if isinstance(rock.porosity, str) else None
    return name if name in POROSITIES else None


def _gamma_index(values: Values, purpose: str) -> Array:
    """Rock beyond a line that was found from the log is clean sand, or shale."""
    gamma, rock = values.need("gr", purpose), values.rock
    if not (lines := gamma_lines(values, gamma)):
        raise ChartgenError(f"{purpose} needs --gr-sand and --gr-clay")
    sand, clay, _ = lines
    if rock.gr_sand is None or rock.gr_clay is None:
        values.account.append(
            f"Gamma ray: {sand:.4g} in sand and {clay:.4g} in clay, assumed (--gr-sand, --gr-clay)"
        )
    if clay <= sand:
        raise ChartgenError(f"--gr-clay ({clay:g}) must be above --gr-sand ({sand:g})")
    least = 0 if rock.gr_sand is None else -np.inf
    most = 1 if rock.gr_clay is None else np.inf
    return np.clip(relations.log_index(gamma, sand, clay), least, most)


def _cross_plot(values: Values) -> tuple[Array, Array]:
    logs = broadcast(
        **{name: values.need(name, "--porosity density-neutron") for name in ("density", "nphi")}
    )
    matrix, clay, fluid = (
        (values.rock.constant(f"density_{end}"), values.rock.constant(f"nphi_{end}"))
        for end in ("matrix", "clay", "fluid")
    )
    try:
        return relations.density_neutron(logs[0], logs[1], matrix, clay, fluid)
    except np.linalg.LinAlgError:
        raise ChartgenError("--set: the matrix, clay and fluid points lie on one line") from None


def clay_volume(values: Values) -> Array | None:
    rock = values.rock
    if rock.clay is not None:
        return values.get("clay")
    if method(rock) == "density-neutron":
        return _cross_plot(values)[1]
    asked = any(v is not None for v in (rock.gr, rock.gr_sand, rock.gr_clay, rock.clay_curve))
    if not asked and ((gamma := values.get("gr")) is None or np.nanmin(gamma) == np.nanmax(gamma)):
        return None
    if method(rock) == "szewczyk" and rock.gr_clay is None and values.log is None:
        return None
    index = _gamma_index(values, "the clay volume")
    if method(rock) == "larionov":
        index = relations.larionov_clay(index, rock.constant("larionov_shale"))
    if rock.clay_curve:
        curve = read_curve(rock.clay_curve, {"index": FRACTION, "clay": FRACTION})
        return np.interp(index, curve[0], curve[1], left=np.nan, right=np.nan)
    return index


def _markers(rock: Rock, purpose: str) -> list[tuple[float, float]]:
    markers = sorted(rock.markers)
    if len(markers) != 2 or markers[0][0] == markers[1][0]:
        raise ChartgenError(f"{purpose} needs --marker twice, for beds of different readings")
    return markers


def _is_a_curve(values: Values, name: str) -> bool:
    """Whether the log has a curve of porosity that is named like the method."""
    named = (c for c in (values.log.curves if values.log else ()) if c.name.lower() == name)
    return any(fraction_scale(c.unit) or np.nanmedian(c.numbers()) < 1 for c in named)


def porosity(values: Values, clay: Array | None) -> Array | None:
    rock, name = values.rock, method(values.rock)
    purpose = f"--porosity {name}"
    if name is None:
        return values.get("porosity")
    if name == "sonic":
        return values.get("porosity") if _is_a_curve(values, name) else sonic_porosity(values)
    if name == "density-neutron":
        return _cross_plot(values)[0]
    if name == "frydecki":
        (low, _), (high, _) = _markers(rock, purpose)
        index = relations.log_index(values.need("neutron", purpose), low, high)
        constants = {letter: rock.constant(f"frydecki_{letter}") for letter in relations.FRYDECKI}
        return relations.frydecki_porosity(index, _gamma_index(values, purpose), **constants)
    if name == "szewczyk":
        a, b = rock.constant("szewczyk_a"), rock.constant("szewczyk_b")
        if np.isnan(a * b) or rock.gr_sand is None:
            raise ChartgenError(f"{purpose} needs --gr-sand, --set szewczyk_a= and szewczyk_b=")
        nphi, gamma = values.need("nphi", purpose), values.need("gr", purpose)
        return relations.szewczyk_porosity(nphi, gamma, rock.gr_sand, a, b)
    if clay is None:
        raise ChartgenError(f"{purpose} needs --gr or --clay")
    if name == "neutron":
        return relations.neutron_porosity(
            values.need("nphi", purpose), clay, rock.constant("nphi_clay")
        )
    if rock.neutron is None:
        hydrogen = values.need("nphi", purpose)
    else:
        first, second = _markers(rock, purpose)
        if not (0 < first[1] <= 1 and 0 < second[1] <= 1):
            raise ChartgenError(f"{purpose} needs each marker's porosity, like --marker 1200:0.35")
        hydrogen = relations.neutron_hydrogen(values.need("neutron", purpose), first, second)
    return relations.larionov_porosity(hydrogen, clay, rock.constant("larionov_hydrogen"))
