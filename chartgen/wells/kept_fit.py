"""Keeping a fit, so that it is made again only if what it was made from has changed."""

import hashlib
import io
import zipfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from chartgen.inversion.well.likelihood.logs import Logs
from chartgen.inversion.well.likelihood.noise import Noise
from chartgen.inversion.well.model import Model
from chartgen.inversion.well.posterior import Posterior
from chartgen.inversion.well.prior.of_well import Prior
from chartgen.inversion.well.solution import Fitted, Solution
from chartgen.support.arrays import Array
from chartgen.version import __version__
from chartgen.wells.mistracing.correction import Correction

Memory = dict[str, bytes]
"""The last fit of each stage of one well's work."""
_DAMAGED = (KeyError, ValueError, OSError, EOFError, TypeError, zipfile.BadZipFile)
_CORRECTIONS = TypeAdapter(list[Correction])


def fingerprint(*things: object) -> str:
    digest = hashlib.sha256(__version__.encode())
    for thing in things:
        digest.update(thing.tobytes() if isinstance(thing, np.ndarray) else repr(thing).encode())
    return digest.hexdigest()


def kept(
    memory: Memory, stage: str, key: str, logs: Logs, prior: Prior, make: Callable[[], Fitted]
) -> Fitted:
    """The fit that `memory` holds under this key, or else a new one, which it then holds."""
    with suppress(*_DAMAGED), np.load(io.BytesIO(memory[stage])) as stored:
        if stored["key"] == key:
            return _unpacked(stored, logs, prior)
    fitted = make()
    memory[stage] = _stored(key, _packed(fitted))
    return fitted


def kept_check(memory: Memory, key: str, make: Callable[[], list[Correction]]) -> list[Correction]:
    """The same for the check of the tracing."""
    with suppress(*_DAMAGED), np.load(io.BytesIO(memory["tracing"])) as stored:
        if stored["key"] == key:
            return _CORRECTIONS.validate_json(stored["found"].item())
    found = make()
    memory["tracing"] = _stored(key, {"found": np.array(_CORRECTIONS.dump_json(found))})
    return found


def _stored(key: str, arrays: Mapping[str, Array]) -> bytes:
    packed = io.BytesIO()
    np.savez(packed, allow_pickle=False, key=key, **arrays)
    return packed.getvalue()


def _packed(fitted: Fitted) -> dict[str, Array]:
    model, posterior, shared_covariance, faulty, noise = fitted.solution
    parts = {"model": vars(model), "posterior": posterior._asdict(), "noise": noise._asdict()}
    arrays = {f"{part}.{name}": v for part, own in parts.items() for name, v in own.items()}
    return arrays | {"covariance": shared_covariance, "faulty": faulty, "modelled": fitted.modelled}


def _unpacked(stored: Mapping[str, Array], logs: Logs, prior: Prior) -> Fitted:
    def of(part: str) -> dict[str, Any]:
        own = [name for name in stored if name.startswith(f"{part}.")]
        return {name.removeprefix(f"{part}."): stored[name][()] for name in own}

    solution = Solution(
        model=Model(**of("model")),
        posterior=Posterior(**of("posterior")),
        shared_covariance=stored["covariance"],
        faulty=stored["faulty"],
        noise=Noise(**of("noise")),
    )
    return Fitted(logs, prior, solution, stored["modelled"])
