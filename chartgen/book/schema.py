"""The keys of a config, their defaults and their limits."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    field_validator,
    model_validator,
)

from chartgen.book import lengths
from chartgen.book.families import FAMILIES
from chartgen.book.schema_tables import Grid, Thickness
from chartgen.book.schema_values import (
    ANISOTROPY,
    Anisotropies,
    AnyTool,
    Diameter,
    Diameters,
    DiRatios,
    Kinds,
    Ratio,
    Ratios,
    Section,
    between,
    listed,
)
from chartgen.errors import ChartgenError, suggest
from chartgen.model.sonde import Sonde
from chartgen.model.tool import Tool, body, thick_bed_key
from chartgen.physics.layered.single_bed import Setting
from chartgen.plots.palette import USUAL_RT_RM
from chartgen.support import units
from chartgen.support.arrays import ROUNDING, require_nested
from chartgen.tables import thin_grid
from chartgen.tables.grid import Axes, Axis

DECADES = {"A4": 0.045, "Letter": 0.040, "A3": 0.0625}
"""The default length of a decade on each paper, in metres."""
_ONLY_IF_NAMED = ("palettes", "thin", "sp")
_FOR_OTHER_TOOLS = ("radial", "tornado")


class Departure(Section):
    ri_rm: Ratios = (6, 11, 21)
    di_d0: DiRatios = (2, 5, 10, 15)


class Palettes(Section):
    ri_rm: Ratios = (5, 10, 20, 40, 100)
    di_d0: DiRatios = (2, 4, 8, 16)


class Apparent(Section):
    di_d0: DiRatios = (2, 4, 6, 8, 12)


class Ambiguity(Section):
    ri_rm: Ratios = (2, 11, 50)
    di_d0: DiRatios = (2, 5, 10)


class ThicknessPages(Thickness):
    each_hole: bool | None = None


class Correction(Section):
    holes: Diameters = ()


class Thin(Section):
    """The shoulders and the invasion of the thin-bed charts, and the beds on their curves."""

    rs_rm: Ratios = (1, 5, 20)
    ri_rm: Ratios = (5, 20)
    di_d0: DiRatios = (5,)
    rt_rm: Ratios = (0.2, 0.5, 1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 500, 1000)

    @field_validator("rt_rm")
    @classmethod
    def _several(cls, values: tuple[float, ...]) -> tuple[float, ...]:
        if len(values) < 2:
            raise ChartgenError("needs two values or more, since Rt is read between the curves")
        return values


class Fluids(Section):
    """The invasion of the profile charts, and the rock of the saturation charts."""

    ri_rm: Ratio = 11
    di_d0: Annotated[float, between(1.2, 100)] = 5
    m: Annotated[float, between(1, 4)] = 1.6
    solids_n: Ratio = 2
    rf: Ratio = 0.3
    rw: Ratio = 0.1


class Anisotropic(Section):
    rt_rm: Ratios = (0.1, 0.3, 1, 3, 10, 30, 100, 300)
    values: Anisotropies = (1.5, 2.5)
    kinds: Kinds = ("normal", "lateral")


class Tornado(Section):
    tools: Annotated[tuple[AnyTool, ...], Field(min_length=3, max_length=3)] | None = None
    ri_rm: Ratios = (10, 50)

    @field_validator("tools")
    @classmethod
    def _distinct(cls, tools: tuple[Tool, ...]) -> tuple[Tool, ...]:
        if len(set(map(thick_bed_key, tools))) < len(tools):
            raise ChartgenError("the three tools must read differently in a thick bed")
        return tools


class Album(Section):
    paper: Literal["A4", "A3", "Letter"] = "A4"
    decade: float | None = None
    units: Literal["field", "metric"] | None = None
    families: tuple[str, ...] = tuple(name for name in FAMILIES if name not in _ONLY_IF_NAMED)
    kinds: Kinds = ()
    rt_rm: Ratios = USUAL_RT_RM
    ri_rm: Ratios = (0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500)
    departure: Departure = Departure()
    palettes: Palettes = Palettes()
    apparent: Apparent = Apparent()
    ambiguity: Ambiguity = Ambiguity()
    correction: Correction = Correction()
    thickness: ThicknessPages = ThicknessPages()
    thin: Thin = Thin()
    fluids: Fluids = Fluids()
    anisotropy: Anisotropic = Anisotropic()
    tornado: Tornado = Tornado()

    @field_validator("paper", mode="before")
    @classmethod
    def _any_case(cls, paper: Any) -> str:
        return str(paper).strip().capitalize()

    @field_validator("units", mode="before")
    @classmethod
    def _lower_case(cls, name: Any) -> str:
        return str(name).strip().lower()

    @field_validator("decade", mode="before")
    @classmethod
    def _printable(cls, value: Any) -> float:
        if not 0.02 <= (decade := units.length(value)) <= 0.125:
            raise ChartgenError(f'must be from "20mm" to "125mm", not {decade:g} m')
        return decade

    @field_validator("families", mode="before")
    @classmethod
    def _known(cls, value: Any) -> list[str]:
        names = [str(name).strip().lower() for name in listed(value)]
        for name in names:
            if name not in FAMILIES:
                raise ChartgenError(f"there is no family '{name}'. {suggest(name, FAMILIES)}")
        return list(dict.fromkeys(names))


class Config(Section):
    title: Annotated[str, Field(max_length=200)] = "Resistivity departure charts"
    sondes: Annotated[
        tuple[AnyTool, ...],
        Field(min_length=1, max_length=16),
        BeforeValidator(listed),
    ]
    holes: Diameters = ()
    usual_hole: Diameter | None = None
    usual_hole_near: Diameter | None = None
    mandrel: Annotated[float, BeforeValidator(lambda d: 0 if d == 0 else units.diameter(d))] = 0.0
    anisotropy: Annotated[float, ANISOTROPY] = 1.0
    tables: Grid = Grid()
    album: Album = Album()
    _written_in: lengths.BookUnits = lengths.METRIC
    _mandrel_written_in: lengths.BookUnits = lengths.METRIC
    _is_for_programs: bool = False

    @model_validator(mode="wrap")
    @classmethod
    def _note_units(cls, keys: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        config = validate(keys)
        if isinstance(keys, dict):
            mandrel = [keys.get("mandrel")]
            holes = listed(keys.get("holes") or mandrel)
            config._written_in = lengths.written_in(holes, config.electrode_sondes)
            config._mandrel_written_in = lengths.written_in(mandrel, [])
        return config

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.holes and not self.mandrel:
            raise ChartgenError('holes: is required, like holes = ["6in", "8in"]')
        for key, sizes in {
            "holes": self.holes,
            "usual_hole": [self.hole],
            "tables.hole": [size for size in (self.tables.hole.min, self.tables.hole.max) if size],
            "album.correction.holes": self.album.correction.holes,
        }.items():
            require_nested("mandrel", self.mandrel, key, sizes)
            for tool in (*self.sondes, *(self.album.tornado.tools or ())):
                require_nested(f"the body of {tool}", body(tool), key, sizes)
        if (self.tables.hole.min or 0) > (self.tables.hole.max or units.WIDEST_HOLE):
            raise ChartgenError("tables.hole: min must be under max")
        for index, sonde in enumerate(self.sondes):
            if sonde in self.sondes[:index]:
                raise ChartgenError(f"sondes: {sonde} is listed twice")
        return self

    def for_programs(self) -> Self:
        """A copy whose charts name tools by formula, and are in metres unless `units` is stated.

        Programs read titles and exports, so those do not change with how a config is written.
        """
        copy = self.model_copy()
        copy._is_for_programs = True
        return copy

    @property
    def is_for_programs(self) -> bool:
        return self._is_for_programs

    @property
    def printed_units(self) -> lengths.BookUnits:
        """Those stated, or else those that the holes and the sondes are written in."""
        return lengths.SYSTEMS[self.album.units] if self.album.units else self._written_in

    @property
    def units(self) -> lengths.BookUnits:
        is_fixed = self.is_for_programs and not self.album.units
        return lengths.FOR_PROGRAMS if is_fixed else self.printed_units

    @property
    def mandrel_units(self) -> lengths.BookUnits:
        """A 42 mm probe goes by that name in a 4 in hole."""
        is_as_written = not self.album.units and not self.is_for_programs
        return self._mandrel_written_in if is_as_written else self.units

    @property
    def kinds(self) -> set[str]:
        """Those of tool that the album is for, such as `normal`."""
        return {*(tool.kind for tool in self.sondes), *self.album.kinds}

    @property
    def electrode_sondes(self) -> list[Sonde]:
        return [tool for tool in self.sondes if isinstance(tool, Sonde)]

    @property
    def families(self) -> list[str]:
        """Unless they are asked for, a book of sondes alone has none of those for other tools."""
        album = self.album
        is_wanted = bool(album.model_fields_set & {"families", "tornado"})
        is_wanted |= len(self.electrode_sondes) < len(self.sondes)
        return [name for name in album.families if is_wanted or name not in _FOR_OTHER_TOOLS]

    @property
    def hole_sizes(self) -> tuple[float, ...]:
        """A tool that is pushed into the soil makes its own hole."""
        return self.holes or (self.mandrel,)

    @property
    def hole(self) -> float:
        """The size for the charts that show only one."""
        sizes = self.hole_sizes
        near = self.usual_hole_near or sizes[(len(sizes) - 1) // 2]
        return self.usual_hole or min(sizes, key=lambda size: abs(size - near))

    @property
    def has_other_holes(self) -> bool:
        return any(abs(size / self.hole - 1) > ROUNDING for size in self.hole_sizes)

    @property
    def has_mud(self) -> bool:
        return self.hole_sizes[-1] > self.mandrel * (1 + ROUNDING)

    @property
    def setting(self) -> Setting:
        """For the charts and tables of finite beds."""
        return Setting(self.hole, self.mandrel, self.anisotropy)

    def sonde_axes(self) -> Axes:
        sizes = (*self.hole_sizes, self.hole)
        return self.tables.sonde_axes(min(sizes), max(sizes), self.mandrel)

    def thin_axes(self) -> dict[Tool, tuple[Axis, ...]]:
        """Of each tool that is to have a table of thin invaded beds."""
        if self.tables.thin is None:
            return {}
        extents = self.tables.thin.extents()
        return {t: thin_grid.thin_axes(t, self.hole, self.mandrel, extents) for t in self.sondes}
