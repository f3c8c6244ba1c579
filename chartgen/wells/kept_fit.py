"""Keeping a fit, so that it is made again only if what it was made from has changed."""

import hashlib
import io
import zipfile
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from chartgen.inversion.well.likelihood import Logs
from chartgen.inversion.well.model import Model
from chartgen.inversion.well.noise import Noise
from chartgen.inversion.well.posterior import Posterior
from chartgen.inversion.well.prior import Prior
from chartgen.inversion.well.revision import Fitted
from chartgen.inversion.well.solver import Solution
from chartgen.support.arrays import Array
from chartgen.version import __version__

Memory = dict[str, bytes]
"""The last fit of each stage of one well's work."""


def fingerprint(*things: object) -> str:
    digest = hashlib.sha256(__version__.encode())
    for thing in things:
        digest.update(thing.tobytes() if isinstance(thing, np.ndarray) else repr(thing).encode())
    return digest.hexdigest()


def kept(
    memory: Memory, stage: str, key: str, logs: Logs, prior: Prior, make: Callable[[], Fitted]
) -> Fitted:
    """The fit that `memory` holds under this key, or else a new one, which it then holds."""
    damaged = (KeyError, ValueError, OSError, EOFError, TypeError, zipfile.BadZipFile)
    with suppress(*damaged), np.load(io.BytesIO(memory[stage])) as stored:
        if stored["key"] == key:
            return _unpacked([stored[name] for name in stored.files if name != "key"], logs, prior)
    fitted = make()
    model, posterior, shared_covariance, faulty, noise = fitted.solution
    arrays = [*vars(model).values(), *noise, shared_covariance, faulty, fitted.modelled, *posterior]
    packed = io.BytesIO()
    np.savez(packed, *arrays, key=key)
    memory[stage] = packed.getvalue()
    return fitted


def _unpacked(arrays: list[Array], logs: Logs, prior: Prior) -> Fitted:
    (
        beds,
        shared,
        kinds,
        is_pinned,
        spread,
        variance,
        lasting,
        covariance,
        faulty,
        modelled,
        *rest,
    ) = arrays
    model = Model(beds, shared, kinds, is_pinned)
    solution = Solution(
        model, Posterior(*rest), covariance, faulty, Noise(spread, variance, float(lasting))
    )
    return Fitted(logs, prior, solution, modelled)
