"""From a scan file to its tracing."""

import os
from contextlib import suppress

from chartgen.errors import ChartgenError
from chartgen.scans import checks
from chartgen.scans.image import Picture, open_image
from chartgen.scans.paper import Paper, straightened
from chartgen.scans.scan_file import ScanFile, Track
from chartgen.scans.tracer import Tracer
from chartgen.scans.tracing import Tracing


class Digitizer:
    """Keeps its work between calls, and does again only what an edit of the scan file changes."""

    def __init__(self) -> None:
        self._pictures: dict[object, Picture] = {}
        """Only the last one, under what tells its file from any other."""
        self._papers: dict[int, tuple[Track, Paper]] = {}
        self._tracer = Tracer()

    def picture(self, scan: ScanFile) -> Picture:
        key: object = None
        with suppress(OSError):  # opening it says what is wrong
            status = os.stat(scan.image)
            key = (scan.image, scan.page, status.st_mtime_ns, status.st_size)
        if key not in self._pictures:
            self._pictures, self._papers, self._tracer = {}, {}, Tracer()
            self._pictures[key] = open_image(scan.image, scan.page)
        return self._pictures[key]

    def paper(self, scan: ScanFile, index: int) -> Paper:
        """Of one track, counted from 0."""
        picture, track = self.picture(scan), scan.tracks[index]
        if index not in self._papers or self._papers[index][0] != track:
            try:
                paper = straightened(picture, track, index + 1, scan.depth_unit)
            except ChartgenError as error:
                raise ChartgenError(f"{scan.place('track', index)}: {error}") from None
            self._papers[index] = track, paper
        return self._papers[index][1]

    def papers(self, scan: ScanFile) -> list[Paper]:
        picture = self.picture(scan)
        scan.refuse(checks.off_the_image(scan, picture.width, picture.height))
        return [self.paper(scan, index) for index in range(len(scan.tracks))]

    def traced(self, scan: ScanFile) -> Tracing:
        papers = self.papers(scan)
        traced = self._tracer.trace(papers, scan.curves) if scan.curves else {}
        return Tracing(scan, self.picture(scan), papers, traced)
