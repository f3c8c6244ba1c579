"""Work on one well. All its state is the text of the well file, and the texts before that."""

from collections.abc import Mapping
from itertools import count, groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from chartgen.drawing.log_picture import LogPicture
from chartgen.errors import ChartgenError, quietly
from chartgen.inversion.sounding.along_log import FEWEST_DEPTHS
from chartgen.inversion.well import revision
from chartgen.inversion.well.solution import Fitted
from chartgen.support import files
from chartgen.support.progress import Progress
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.interpreting import archive, keys, well_file_edits
from chartgen.wells.interpreting.folder import Place
from chartgen.wells.interpreting.plan import Plan, plan_of
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.well_file import read_well_file, text_of
from chartgen.wells.interpreting.work import Work
from chartgen.wells.interpreting.writing import outputs, write_files
from chartgen.wells.interpreting.zones import key_of_the_fit
from chartgen.wells.kept_fit import Memory
from chartgen.workbench.well.edits import Layers
from chartgen.workbench.well.merging import merged

_CHANGE_THE_FIT = [name for name, key in keys.KEYS.items() if key.group == keys.WELL]


class ChangedOnDiskError(ChartgenError):
    """The well file is no longer the one that was opened."""


class Base(NamedTuple):
    """A survey, and its fit by the logs alone."""

    work: Work
    alone: Fitted
    memory: Memory
    is_borrowed: bool = False
    """Whether the fit is still that of a survey with other stretches left out."""


class State(NamedTuple):
    text: str
    plan: Plan
    base: Base
    told: Fitted
    result: Interpretation
    is_refitted: bool
    picture: LogPicture

    @property
    def layers(self) -> Layers:
        if not (beds := self.result.beds):
            raise ChartgenError("this log is too short to have beds")
        return Layers(np.append(beds.top, beds.bottom[-1]), self.plan, self.base.work.log.lengths)


class Session:
    """Making one refuses a bad log or well file. `refit` then fits it."""

    def __init__(self, log: Path, place: Place, options: Mapping[str, Any] | None = None) -> None:
        """`options` are those of `interpret`. They are a first edit, which is not yet saved."""
        self.log, self.place = log, place
        self._on_disk = self._read()
        first = self._on_disk or well_file_edits.first_text(place.well_file, {"log": log}, "")
        self._texts, self._position, self._saved = [first], 0, first
        if (text := self._changed(_to_store(options or {}))) != first:
            self._texts, self._position = [first, text], 1
        self._bases: dict[str, Base] = {}
        self.state: State | None = None
        self.files: list[Path] = []
        if len(Work(log, self._plan(self.text)).log.depth) < FEWEST_DEPTHS:
            raise ChartgenError(
                f"{log.name} has too few depths for beds; open a preset, and type its readings"
            )

    @property
    def text(self) -> str:
        return self._texts[self._position]

    @property
    def status(self) -> dict[str, bool]:
        return {
            "undo": self._position > 0,
            "redo": self._position < len(self._texts) - 1,
            "unsaved": self.text != self._saved,
        }

    @property
    def is_changed_on_disk(self) -> bool:
        try:
            with quietly():
                return self._read() not in (self._on_disk, None)
        except ChartgenError:
            return True

    def refit(self, progress: Progress) -> None:
        self.state = self._state_of(self.text, progress, refits=True)

    def change(self, values: Mapping[str, Any], progress: Progress, of: str = "") -> list[str]:
        """One that is refused or cancelled leaves all as it was.

        It may be `of` an older text. If it clashes with the edits since, that is returned.
        """
        path, of = self.place.well_file, of or self.text
        text = well_file_edits.changed(of, path, values)
        if of != self.text:
            self._plan(text)
            text, clashes = merged(of, text, self.text, path)
            if clashes:
                return clashes
        self._go_to(text, progress)
        return []

    def load(self, progress: Progress) -> list[str]:
        """Take the well file as it now is, with the unsaved edits. Returns those that gave way.

        The earlier texts take in the file's changes too, so that Undo does not drop those.
        """
        path = self.place.well_file
        theirs = text_of(path)
        file = read_well_file(path, theirs)
        if file.log and file.log.resolve() != self.log.resolve():
            raise ChartgenError(f"{path} now names another log, {file.log}; open that one anew")
        plan_of(file.said)
        text, clashes = merged(self._saved, self.text, theirs, path)
        try:
            self._plan(text)
        except ChartgenError as error:
            text, clashes = theirs, [f"no edit made here is kept, as together they fail ({error})"]
        earlier = [self._rebased(one, theirs) for one in self._texts[: self._position + 1]]
        if text != self.text:
            self.state = self._state_of(text, progress, refits=False)
        self._texts = [one for one, _ in groupby([*earlier, text])]
        self._position = len(self._texts) - 1
        self._on_disk = self._saved = theirs
        return clashes

    def step(self, by: int, progress: Progress) -> None:
        """Undo with −1, and redo with 1."""
        if 0 <= self._position + by < len(self._texts):
            self.state = self._state_of(self._texts[self._position + by], progress, refits=False)
            self._position += by

    def foreseen(
        self, values: Mapping[str, Any], refits: bool, progress: Progress
    ) -> Fitted | None:
        """The fit after a change, if only beds change. It is quick on a well of any length."""
        plan = self._plan(self._changed(values))
        if not self.state or _survey_key(plan) != _survey_key(self.state.plan):
            return None
        base = self.state.base
        return None if refits and base.is_borrowed else _told(base, plan, refits, progress)

    def save(self, overwrites: bool, progress: Progress) -> None:
        """Every file is written, or none is and the work is still unsaved."""
        self._require_unchanged(overwrites)
        state = self._state_of(self.text, progress, refits=True)
        place, inputs = self.place, [self.log, *state.plan.said.inputs]
        files.refuse_overwrite(outputs(*place).values(), inputs)
        with files.together():
            progress("Pictures", 0, 1)
            with place.results().writing(state.base.work.origin, inputs) as placed:
                write_files(state.result, state.plan, *place)
            progress("Pictures", 1, 1)
            self._require_unchanged(overwrites)
            place.remember(state.base.memory)
            well_file_edits.save(place.well_file, state.text)
        self._on_disk = self._saved = state.text
        self.state, self.files = state, [*placed.values(), place.well_file]

    def rescue(self) -> str | None:
        """Keep any unsaved edits in a new file beside the well file, and say where."""
        if not self.status["unsaved"]:
            return None
        text, well_file = self.text, self.place.well_file
        names = (f"{self.place.stem}_unsaved{f'_{n}' * (n > 1)}.toml" for n in count(1))
        paths = map(well_file.with_name, names)
        path = next(p for p in paths if not p.exists() or (p.is_file() and text_of(p) == text))
        well_file_edits.save(path, text)
        return (
            f"The edits that were not saved are in {path}. To use them, rename it {well_file.name}."
        )

    def _go_to(self, text: str, progress: Progress) -> None:
        if text != self.text:
            self.state = self._state_of(text, progress, refits=False)
            self._texts[self._position + 1 :] = [text]
            self._position += 1

    def _rebased(self, mine: str, theirs: str) -> str:
        """With those of their changes that do not clash, or as it is if together they fail."""
        path = self.place.well_file
        try:
            with quietly():
                text, clashes = merged(self._saved, mine, theirs, path)
                if clashes:
                    text = merged(self._saved, mine, theirs, path, mine_prevails=True).text
                self._plan(text)
        except ChartgenError:
            return mine
        return text

    def _changed(self, values: Mapping[str, Any]) -> str:
        return well_file_edits.changed(self.text, self.place.well_file, values)

    def _read(self) -> str | None:
        return text_of(self.place.well_file) if self.place.well_file.is_file() else None

    def _require_unchanged(self, overwrites: bool) -> None:
        if not overwrites and self.is_changed_on_disk:
            raise ChangedOnDiskError(f"{self.place.well_file} was changed on disk meanwhile")

    def _plan(self, text: str) -> Plan:
        return plan_of(read_well_file(self.place.well_file, text).said)

    def _state_of(self, text: str, progress: Progress, refits: bool) -> State:
        plan = self._plan(text)
        base = self._base(plan, progress, refits)
        work, alone = base.work, base.alone
        told = _told(base, plan, refits, progress)
        result = work.result_of(plan, alone, told)
        assert result._picture
        picture = result._picture()
        progress("Beds", 1, 1)
        is_refitted = not base.is_borrowed and work.well.is_refitted(alone, *work.known(plan))
        return State(text, plan, base, told, result, is_refitted, picture)

    def _base(self, plan: Plan, progress: Progress, refits: bool) -> Base:
        key = _survey_key(plan)
        if key not in self._bases or (refits and self._bases[key].is_borrowed):
            work = Work(self.log, plan)
            if not refits and self.state and _only_gaps_differ(self.state, plan, work):
                alone = self.state.base.alone._replace(logs=work.well.logs)
                work.corrections = self.state.base.work.corrections
                self._bases[key] = Base(work, alone, {}, is_borrowed=True)
            else:
                memory = self.place.recall()
                alone = work.well.fitted(progress, memory)
                work.checked(alone, memory, progress)
                self._bases[key] = Base(work, alone, memory)
        return self._bases[key]


def _to_store(options: Mapping[str, Any]) -> dict[str, Any]:
    given = Said.of({name: value for name, value in options.items() if name != "defaults"})
    return archive.to_save(given, options.get("defaults"))


def _told(base: Base, plan: Plan, refits: bool, progress: Progress) -> Fitted:
    work, alone, *_ = base
    work.check(plan)
    return revision.revised(alone, work.well.patches(alone, *work.known(plan), refits, progress))


def _survey_key(plan: Plan, without: str = "") -> str:
    options = [plan.said.values.get(name) for name in _CHANGE_THE_FIT if name != without]
    return repr(options + key_of_the_fit(plan))


def _only_gaps_differ(state: State, plan: Plan, work: Work) -> bool:
    before, now = state.base.work.well.logs, work.well.logs
    return (
        _survey_key(state.plan, without="exclude") == _survey_key(plan, without="exclude")
        and list(before.sondes) == list(now.sondes)
        and np.array_equal(before.depth, now.depth)
    )
