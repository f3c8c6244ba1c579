"""Results that are made by hand, with no fit, for the tests of what a user is told."""

from dataclasses import replace

import numpy as np

from chartgen import Beds, Flag
from chartgen.forward.simulation import bed_at
from chartgen.inversion.sounding.inverter import Fit
from chartgen.wells import steps
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.settings import Settings
from chartgen.wells.survey import whole_log

SONDES = SN, LN, LAT = ["A16inM", "A64inM", "A208inM32inN"]
DEPTH = np.round(np.linspace(1000, 1100, 1001), 1)
EDGES = np.array([1000, 1010, 1020, 1030, 1050, 1100])
BEDS = Beds(
    top=EDGES[:-1],
    bottom=EDGES[1:],
    rt=[4, 2000, 6, 30, 5],
    ri=[None, 40, 12, 15, None],
    di=[None, 0.9, 0.7, 0.5, None],
    hole=0.2,
    rm=1,
    anisotropy=1,
)


def between(top, bottom, depth=DEPTH):
    return (depth >= top) & (depth <= bottom)


def made_result(depth=DEPTH, **options):
    """One that explains its curves to 2%, and has no verdict yet."""
    bed = bed_at(BEDS, depth)
    rt, ri, di = BEDS.rt[bed], BEDS.ri[bed], BEDS.di[bed]
    noise = np.exp(0.02 * np.random.default_rng(0).standard_normal((len(depth), 3)))
    modelled = np.outer(np.exp(np.sin(depth) + np.sin(depth / 7)), [2, 3, 4])
    curves = {"depth (m)": depth, **dict(zip(SONDES, (modelled * noise).T, strict=True))}
    settings = Settings.of({"hole": 0.2, "rm": 1, "beds": "auto"} | options)
    survey, _ = steps.surveyed(whole_log(curves, settings), settings, None)
    fit = Fit(
        rt=rt,
        ri=np.where(np.isnan(ri), rt, ri),
        di=np.fmax(di, 0.2),
        rt_low=rt / 1.2,
        rt_high=rt * 1.2,
        u=np.zeros(len(depth)),
        misfit=np.full(len(depth), 0.02),
        flags=np.zeros(len(depth), int),
        modelled=modelled,
        alternatives=np.full((len(depth), 2, 3), np.nan),
    )
    results = {
        "rt_low": BEDS.rt / 1.2,
        "rt_high": BEDS.rt * 1.2,
        "flags": np.zeros(5, int),
        "p_sand": np.array([0.0, 1, 1, 1, 0]),
        "rock": np.array(["shale", "sand", "sand", "sand", "shale"], object),
        "setting": np.array(["basin", *["carbonate"] * 4], object),
        "ri_low": BEDS.ri / 2,
        "ri_high": BEDS.ri * 2,
        "di_low": BEDS.di / 2,
        "di_high": BEDS.di * 2,
        "assumed": np.array(["", "di", "ri di", "", ""], object),
    }
    return Interpretation(
        fit=fit,
        rm_factor=1.0,
        beds=BEDS,
        anisotropy=np.ones(len(depth)),
        _survey=survey,
        _settings=settings,
        _corrected=modelled,
        _bed_results=results,
    )


def changed(result, where, **values):
    """With other values of its fit at some depths."""
    curves = {name: getattr(result.fit, name).copy() for name in values}
    for name, value in values.items():
        curves[name][where] = value
    return replace(result, fit=replace(result.fit, **curves))


def judged(result, contradictions=()):
    return steps.finished(result, 0.0, False, contradictions)


def dressed_result():
    """With a floor of 800 ohm·m from 1010 to 1020 m, and a limit from 1040 to 1046 m."""
    result = changed(made_result(), between(1040, 1045.9), flags=Flag.TABLE_EDGE)
    floor = {"rt_low": 800, "rt_high": 5000, "flags": Flag.FLOOR_ONLY}
    for name, value in floor.items():
        result._bed_results[name][1] = value
    return judged(changed(result, between(1010, 1019.9), **floor))
