"""A file's content, as bytes and as text."""

import re
from dataclasses import dataclass
from functools import cached_property

from chartgen.errors import ChartgenError
from chartgen.support import files

_FOREIGN = {
    rb".{4}V1\.\d\dRECORD": "DLIS",
    rb"PK\x03\x04": "a spreadsheet or a zip archive",
    rb"%PDF": "a PDF document",
    rb"\x89HDF": "HDF5",
    rb"II\*\x00|MM\x00\*|\x89PNG|\xff\xd8\xff": "a scanned image",
    rb"\x1f\x8b": "compressed with gzip",
    rb"LASF": "a lidar point cloud",
    rb"\s*<\?xml": "XML",
}
_TRACE_IT = "trace it into a LAS file first: open it with `chartgen workbench`"
_ADVICE = {
    "a scanned image": f"; {_TRACE_IT}",
    "a PDF document": f". If it is a picture of a log, {_TRACE_IT}",
}


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes
    part: str | None = None
    """The sheet or the frame that the user has named."""

    @cached_property
    def text(self) -> str:
        """Refuses an empty file, and names a known kind of file that is not text."""
        if kind := self._foreign_kind():
            advice = _ADVICE.get(kind, ", which is not supported; export it as LAS 2.0 or CSV")
            raise ChartgenError(f"{self.name} is {kind}{advice}")
        text = files.decode(self.content, self.name)
        if not text.strip():
            raise ChartgenError(f"{self.name} is empty")
        return text

    def _foreign_kind(self) -> str | None:
        for mark, kind in _FOREIGN.items():
            if re.match(mark, self.content, re.S):
                return kind
        ending = re.search(r"(?i)\.(lis)$", self.name)
        return ending[1].upper() if ending and b"\0" in self.content[:2000] else None
