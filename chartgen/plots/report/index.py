"""The page that lists an archive's wells."""

from collections import Counter
from collections.abc import Sequence
from math import isfinite
from typing import NamedTuple
from urllib.parse import quote

from chartgen.plots.report.markup import Markup, asset, document, tag

_HEADINGS = ("Well", "File", "Status", "Misfit, %", "Beds", "Mud factor", "Message", "Verdict")


class IndexRow(NamedTuple):
    report: str
    """The name of its file, if there is one."""
    well: str
    file: str
    status: str
    misfit: float | None
    beds: int | None
    rm_factor: float | None
    message: str
    verdict: str


def index_page(rows: Sequence[IndexRow]) -> str:
    counts = Counter(row.status for row in rows)
    counts = Counter(row.verdict for row in rows if row.verdict) | counts
    summary = ", ".join(f"{count} {status}" for status, count in counts.items())
    headings = [tag("th", tag("button", heading)) for heading in _HEADINGS]
    table = tag(
        "table", tag("thead", tag("tr", headings)), tag("tbody", map(_row, rows)), id="wells"
    )
    return document(
        "Wells",
        tag("header", tag("h1", "Wells"), tag("p", f"{summary}. Click a heading to sort.")),
        tag("section", table, class_="wide"),
        tag("script", asset("index.js")),
    )


def _row(row: IndexRow) -> Markup:
    def figure(value: float | None, spelling: str) -> Markup:
        text = format(value, spelling) if value is not None and isfinite(value) else ""
        return tag("td", text, class_="number")

    name = tag("a", row.well, href=quote(row.report, errors="replace")) if row.report else row.well
    return tag(
        "tr",
        tag("td", name),
        tag("td", row.file),
        tag("td", row.status, class_=row.status),
        figure(row.misfit, ".1f"),
        figure(row.beds, "d"),
        figure(row.rm_factor, ".2f"),
        tag("td", row.message, class_="words"),
        tag("td", row.verdict, class_=row.verdict),
    )
