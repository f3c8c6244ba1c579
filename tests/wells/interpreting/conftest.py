from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from chartgen import interpret
from scripts.benchmarks.geology import HOLE, geological_well

ES = ["A16inM", "A64inM", "A208inM32inN"]


@pytest.fixture(scope="session")
def well():
    """60 m of an electric survey with an SP and a gamma ray, whose truth is known."""
    truth = geological_well(60, seed=31)
    logs = truth.logs(ES)

    def fit(without=(), rows=slice(None), **changes):
        options = {"hole": HOLE, "rm": truth.stated_rm} | changes.pop("options", {})
        curves = {name: v for name, v in (logs | changes).items() if name not in without}
        curves = {"depth (m)": truth.depth, **curves}
        return interpret({name: values[rows] for name, values in curves.items()}, **options)

    def error(result, rows=truth.in_sand):
        return np.mean(abs(np.log(result.fit.rt / truth.rt))[rows])

    def held(result, rows=truth.in_sand):
        return np.mean(((result.fit.rt_low < truth.rt) & (truth.rt < result.fit.rt_high))[rows])

    @cache
    def error_without(name):
        return error(fit(without=[name]))

    return SimpleNamespace(
        truth=truth,
        logs=logs,
        middle=abs(truth.depth - truth.depth.mean()) < 15,  # where no accuracy is measured
        fit=fit,
        error=error,
        error_without=error_without,
        held=held,
        best=fit(),
    )
