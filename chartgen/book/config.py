"""Reading a config or a preset, and saying plainly what is wrong with one."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel, ValidationError

from chartgen.book.schema import Config
from chartgen.errors import ChartgenError, blaming, suggest, warn
from chartgen.support import files, units
from chartgen.support.toml import syntax_message
from chartgen.tables.grid import size

MOST_VALUES_IN_A_TABLE = 150_000_000
MOST_VALUES_IN_A_THIN_TABLE = 25_000_000
MOST_VALUES = 600_000_000
_LARGEST_FILE = 1_000_000
_SAME_HOLE = 0.005


class Source(NamedTuple):
    """A config with the name and the text that it came with."""

    name: str
    text: str
    config: Config


def presets() -> dict[str, Path]:
    """The presets by name. A wheel carries them inside the package; a checkout has configs/."""
    package = Path(__file__).parents[1]
    folder = package / "presets" if (package / "presets").is_dir() else package.parent / "configs"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def preset_path(name: str) -> Path:
    if name.lower() not in presets():
        raise ChartgenError(f"there is no preset '{name}'. {suggest(name, presets())}")
    return presets()[name.lower()]


def load(config_or_preset: files.PathLike) -> Source:
    """Read a TOML file, or the preset of that name if there is no such file."""
    path = Path(config_or_preset)
    if not path.is_file() and re.fullmatch(r"[\w-]+", str(config_or_preset)):
        path = preset_path(str(config_or_preset))
    text = files.decode(files.read_bytes(path, _LARGEST_FILE), path, report_guess=True)
    with blaming(config_or_preset):
        config = parse(text)
    if not any(isclose(config.hole, size, rel_tol=_SAME_HOLE) for size in config.hole_sizes):
        warn(
            f"{config_or_preset}: usual_hole is {units.format_diameter(config.hole)}, which is not "
            "among the holes, and the charts of finite beds are for it. Delete that line to get "
            "them for one of your holes"
        )
    return Source(path.stem, text, config)


def parse(text: str) -> Config:
    try:
        config = Config.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise ChartgenError(syntax_message(str(error), text)) from None
    except ValidationError as error:
        # A misspelt key also makes the right one missing; the misspelling is the cause.
        cause = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        raise ChartgenError(_message(cause)) from None
    _check_size(config)
    return config


def _check_size(config: Config) -> None:
    master = size(config.tables.master_axes())
    sondes = size(config.sonde_axes()) * len(config.sondes)
    thin = [size(axes) for axes in config.thin_axes().values()]
    for count, limit, what in (
        (master, MOST_VALUES_IN_A_TABLE, "each master table"),
        (sondes // len(config.sondes), MOST_VALUES_IN_A_TABLE, "each sonde's table"),
        (max(thin, default=0), MOST_VALUES_IN_A_THIN_TABLE, "a sonde's thin-bed table"),
        (2 * master + sondes + sum(thin), MOST_VALUES, "the file"),
    ):
        if count > limit:
            raise ChartgenError(
                f"tables: the grid gives {what} {count:,} values, past the limit of {limit:,}; "
                "use fewer points or narrower ranges"
            )


def _message(problem: Mapping[str, Any]) -> str:
    key = ".".join(part for part in problem["loc"] if isinstance(part, str))
    match problem["type"]:
        case "extra_forbidden":
            return f"unknown key '{key}'. {_advice(key)}"
        case "missing":
            reason = "is required"
        case "value_error":
            reason = str(problem["ctx"]["error"])
        case "model_type":
            reason = f"must be a table of keys, not {problem['input']!r}"
        case "too_short":
            reason = "must not be empty"
        case "too_long":
            reason = f"has more entries than the limit of {problem['ctx']['max_length']}"
        case "less_than_equal":
            reason = f"{problem['input']} is past the limit of {problem['ctx']['le']}"
        case _:
            reason = f"{re.sub(r'^[A-Za-z]+ should', 'must', problem['msg'])}"
            reason += f", not {str(problem['input'])[:60]!r}"
    return f"{key}: {reason}" if key else reason


def _advice(key: str) -> str:
    section, _, name = key.rpartition(".")
    known = [path.rpartition(".")[::2] for path in _keys(Config)]
    advice = suggest(name, [leaf for parent, leaf in known if parent == section])
    homes = [parent for parent, leaf in known if leaf == name]
    if homes and not advice.startswith("Did you mean"):
        return f"It belongs under [{homes[0]}]." if homes[0] else "It belongs above every [table]."
    return advice


def _keys(model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    for name, field in model.model_fields.items():
        yield prefix + name
        for kind in (field.annotation, *get_args(field.annotation)):
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from _keys(kind, f"{prefix}{name}.")
