"""Work on one scan. All its state is the text of the scan file, and the texts before that."""

import tomllib
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from chartgen.errors import ChartgenError, quietly
from chartgen.scans import scan_file
from chartgen.scans.digitize import Digitizer
from chartgen.support import files
from chartgen.wells import traced_log
from chartgen.wells.interpreting import well_file_edits
from chartgen.wells.interpreting.well_file import text_of
from chartgen.workbench.scan.physics import Check
from chartgen.workbench.scan.state import State
from chartgen.workbench.scan.text import Change, changed, without_line
from chartgen.workbench.well.session import ChangedOnDiskError


class Session:
    """Making one refuses a bad scan file or image."""

    def __init__(self, path: Path, text: str) -> None:
        """`path` is where Save puts the scan file."""
        self.path = path
        self._digitizer = Digitizer()
        self._texts, self._position = [text], 0
        self._on_disk, self._saved = self._read(), text
        self.state = self._state_of(text, 1)
        self.check: Check | None = None
        self.files: list[Path] = []
        """Those of the last Save."""

    @property
    def status(self) -> dict[str, bool]:
        return {
            "undo": self._position > 0,
            "redo": self._position < len(self._texts) - 1,
            "unsaved": self.state.text != self._saved,
        }

    def change(self, changes: Iterable[Change]) -> None:
        """One that is refused leaves all as it was."""
        try:
            self._go_to(changed(self.state.text, changes))
        except ChartgenError as error:
            raise ChartgenError(without_line(str(error))) from None

    def step(self, by: int) -> None:
        """Undo with −1, and redo with 1."""
        if 0 <= self._position + by < len(self._texts):
            self.state = self._state_of(self._texts[self._position + by], self.state.version + 1)
            self._position += by

    def load(self) -> None:
        """Take the scan file as it now is. Undo brings back what was here."""
        theirs = text_of(self.path)
        scan_file.parse(theirs, self.path.parent, str(self.path))  # its faults name their lines
        self._go_to(theirs)
        self._on_disk = self._saved = theirs

    def save(self, overwrites: bool = False) -> Path | None:
        """The scan file, and with it the LAS file if anything is traced. That one is returned."""
        if not overwrites and self._is_changed_on_disk():
            raise ChangedOnDiskError(f"{self.path} was changed on disk meanwhile")
        state = self.state
        if state.tracing:
            traced_log.check(state.scan)  # for its warnings
        with files.together():
            well_file_edits.save(self.path, state.text)
            log = traced_log.write(state.tracing, self.path) if state.tracing else None
        self._on_disk = self._saved = state.text
        self.files = [self.path, log] if log else [self.path]
        return log

    def rescue(self) -> str | None:
        """Keep any unsaved edits in a new file beside the scan file, and say where."""
        if not self.status["unsaved"]:
            return None
        text = self.state.text
        names = (f"{self.path.stem}_unsaved{f'_{n}' * (n > 1)}.toml" for n in count(1))
        paths = map(self.path.with_name, names)
        path = next(p for p in paths if not p.exists() or (p.is_file() and text_of(p) == text))
        files.write_text(path, text)
        return f"The edits that were not saved are in the scan file {path}."

    def _go_to(self, text: str) -> None:
        if text != self.state.text:
            self.state = self._state_of(text, self.state.version + 1)
            self._texts[self._position + 1 :] = [text]
            self._position += 1

    def _read(self) -> str | None:
        return text_of(self.path) if self.path.is_file() else None

    def _is_changed_on_disk(self) -> bool:
        try:
            with quietly():
                return self._read() not in (self._on_disk, None)
        except ChartgenError:
            return True

    def _state_of(self, text: str, version: int) -> State:
        """Corners that miss the grid are kept, with their fault, so that they can be dragged."""
        scan = scan_file.parse(text, self.path.parent)
        if scan.curves:
            with quietly():
                traced_log.check(scan)
        state = State(version, text, tomllib.loads(text), scan, self._digitizer.picture(scan))
        try:
            with quietly():  # the page lists the tracing's warnings
                papers = self._digitizer.papers(scan)
                tracing = self._digitizer.traced(scan) if scan.curves else None
        except ChartgenError as error:
            return state._replace(fault=without_line(str(error)))
        return state._replace(papers=papers, tracing=tracing)
