"""The report's page: the heading, the tracks, the depth that is clicked, and the beds."""

import base64
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from bokeh import models
from bokeh.embed import components
from bokeh.plotting import figure
from bokeh.resources import Resources

from chartgen.drawing.lettering import number
from chartgen.drawing.log_picture import Cell, LogPicture, Track, pale, spelt_depths
from chartgen.drawing.sheet import INK, MIDDLE_GRID, MUTED, WARM
from chartgen.drawing.tables import bed_cells, is_words
from chartgen.plots.report import soundings as curves
from chartgen.plots.report.markup import Markup, asset, document, script_data, tag
from chartgen.plots.report.soundings import Soundings
from chartgen.plots.report.tracks import (
    DEPTH_PIXELS,
    LANE_PIXELS,
    STRIP_PIXELS,
    Columns,
    Drawn,
    Tracks,
    ruling,
)
from chartgen.support.arrays import Array

_PIXELS_A_WIDTH = 4
"""The least that a track takes, before the tracks scroll sideways."""
_NARROWEST = 52
"""In pixels. A heading needs them."""
_ZONE_PIXELS = 108
_LOGARITHM_STEPS = 2000
"""Departure curves travel as whole numbers, of this many to a unit of ln(Ra/Rm)."""
_HINT = "Scroll to zoom, drag to pan, and click a depth. Tick a curve to show or hide it."


def report(picture: LogPicture, soundings: Soundings | None) -> str:
    columns = Columns(picture)
    figures = track_figures(picture, Tracks(picture, columns))
    if soundings:
        figures["sounding"] = sounding_figure()
    script, place = embedded(figures)
    return document(
        picture.title,
        tag("header", tag("h1", picture.title), tag("p", picture.subtitle)),
        verdict_banner(picture.verdict),
        tag("main", log_section(picture, columns, place, _HINT), _panel(place.get("sounding"))),
        _zones(picture) if picture.zones else "",
        _stretches(picture),
        _heading(picture),
        _bed_table(picture) if picture.table else "",
        script_data("data", log_data(picture, columns, soundings)),
        bokeh_script(),
        tag("script", asset("report.js")),
        script,
    )


def track_figures(picture: LogPicture, tracks: Tracks) -> dict[str, Any]:
    figures = {f"track{n}": tracks.track(n) for n in range(len(picture.tracks))}
    figures["depth"] = tracks.depth_axis()
    if picture.strips:
        figures["strips"] = tracks.strips()
    if picture.lanes:
        figures["lanes"] = tracks.lanes()
    return figures


def embedded(figures: dict[str, Any]) -> tuple[Markup, dict[str, Markup]]:
    """The script that draws the figures, and the element that each is drawn in."""
    script, places = components(figures)
    return Markup(script), {name: Markup(div) for name, div in places.items()}


def bokeh_script() -> Markup:
    return Markup(Resources("inline", components=["bokeh"], log_level="warn").render_js())


def verdict_banner(lines: list[str]) -> Markup:
    if not lines:
        return Markup("")
    headline, *reasons = lines
    word = headline.split()[-1]
    return tag("p", tag("strong", f"{headline}. "), " ".join(reasons), id="verdict", class_=word)


def packed(values: Array, kind: str) -> list[str]:
    """The name of a JavaScript typed array, and its bytes."""
    content = np.ascontiguousarray(values, np.dtype(kind.lower()).newbyteorder("<")).tobytes()
    return [f"{kind}Array", base64.b64encode(content).decode()]


def log_data(picture: LogPicture, columns: Columns, soundings: Soundings | None) -> dict[str, Any]:
    order = np.argsort(picture.depth, kind="stable")
    tops, bottoms = picture.cells()
    data = {
        "unit": picture.unit,
        "depth": packed(picture.depth[order], "Float64"),
        "above": packed((picture.depth - tops)[order], "Float32"),
        "below": packed((bottoms - picture.depth)[order], "Float32"),
        "facts": columns.facts,
        "flags": columns.flags,
        "boundaries": picture.boundaries.tolist(),
        "meanings": [lane.meaning for lane in picture.lanes],
        "strips": strip_data(picture),
        "zones": zone_data(picture),
        "soundings": _sounding_data(soundings, columns) if soundings else None,
        "scales": columns.scales,
    }
    # Several names may stand for the same numbers, which then travel once.
    by_name = {name: packed(values[order], "Float32") for name, values in columns.values.items()}
    arrays = list(dict.fromkeys(map(tuple, by_name.values())))
    places = {name: arrays.index(tuple(array)) for name, array in by_name.items()}
    return data | {"arrays": arrays, "columns": places}


def scale_data(picture: LogPicture, columns: Columns) -> dict[str, Any]:
    """What a page needs to take on the scales of another picture with the same tracks."""
    tracks = picture.tracks
    return {
        "columns": columns.scales,
        "rulings": {f"ruling{n}": ruling(track) for n, track in enumerate(tracks) if track.traces},
        "words": [word for track in tracks for row in _scale_words(track) for word in row],
    }


def strip_data(picture: LogPicture, reworded: Callable[[str], str] = str) -> list[dict[str, Any]]:
    remarked = picture.remarked()
    return [
        {
            "name": strip.name,
            "isListed": strip in remarked,
            "parts": [
                part._asdict()
                | {"depths": spelt_depths(part.top, part.bottom, picture.unit)}
                | {"remarks": list(map(reworded, part.remarks))}
                for part in strip.parts
            ],
        }
        for strip in picture.strips
    ]


def zone_data(picture: LogPicture) -> dict[str, Any]:
    return {
        "tops": [{"name": z.name, "top": z.top, "bottom": z.bottom} for z in picture.topped()],
        "ends": picture.zone_ends(),
    }


def zone_table(picture: LogPicture) -> Markup:
    """Each cell names its column, for a panel that is too narrow for a row."""

    def cell(name: str, one: Cell, **attributes: str) -> Markup:
        return tag(name, one.text, tag("small", one.beneath), class_="number", **attributes)

    labels = [", ".join(filter(None, column)) for column in picture.zone_columns]
    headings = [tag("th", "Zone"), *(cell("th", column) for column in picture.zone_columns)]
    has_notes = any(zone.note for zone in picture.zones)
    rows = [
        tag(
            "tr",
            tag("td", zone.name, class_="name"),
            [cell("td", one, data_label=at) for one, at in zip(zone.cells, labels, strict=True)],
            [tag("td", zone.note, class_="note")] * has_notes,
            data_top=zone.top,
            data_bottom=zone.bottom,
        )
        for zone in picture.zones
    ]
    heading = tag("thead", tag("tr", headings, [tag("th", "Note")] * has_notes))
    return tag("table", heading, tag("tbody", rows), id="zones")


def _zones(picture: LogPicture) -> Markup:
    hint = tag("p", f"Click a zone to go to it. {picture.zone_note}")
    return tag("section", tag("h2", "Zones"), hint, tag("div", zone_table(picture), class_="wide"))


def stretch_table() -> Markup:
    """The page's script fills it."""
    return tag("table", tag("tbody"), id="stretches")


def _stretches(picture: LogPicture) -> list[Markup]:
    hint = tag("p", "Click a stretch to go to it.")
    return [
        tag("section", tag("h2", f"{strip.name} by stretch"), hint, stretch_table())
        for strip in picture.remarked()[:1]
    ]


def _sounding_data(soundings: Soundings, columns: Columns) -> dict[str, Any]:
    found = curves.departures(soundings)

    def as_steps(ratios: Array) -> list[str]:
        steps = np.nan_to_num(_LOGARITHM_STEPS * np.log(ratios)).round()
        return packed(steps.clip(-32767, 32767), "Int16")

    tools = [
        {
            "name": name,
            "kind": tool.kind,
            "spacing": tool.spacing,
            "measured": columns.add(soundings.measured[:, n]),
            "modelled": columns.add(soundings.modelled[:, n]),
        }
        for n, (name, tool) in enumerate(zip(soundings.names, soundings.tools, strict=True))
    ]
    return {
        "tools": tools,
        "kinds": found.kinds,
        "hole": columns.add(soundings.hole),
        "rm": columns.add(soundings.rm),
        "steps": _LOGARITHM_STEPS,
        "spacings": curves.SPACINGS.tolist(),
        "beds": as_steps(found.beds),
        "bedOf": columns.add(found.bed_of),
        "palettes": as_steps(found.palettes),
        "paletteOf": columns.add(found.palette_of),
        "paletteRt": curves.PALETTE_RT.tolist(),
        "paletteNames": found.palette_names,
    }


def sounding_figure() -> Any:
    def source(name: str, *keys: str) -> Any:
        return models.ColumnDataSource({key: [] for key in keys}, name=name)

    make: Any = figure
    plot = make(x_axis_type="log", y_axis_type="log", tools="", toolbar_location=None, height=340)
    plot.update(
        x_range=models.Range1d(0.5, 170, name="spacings"),
        y_range=models.Range1d(1, 100, name="ratios"),
    )
    plot.update(sizing_mode="stretch_width")
    plot.xaxis.axis_label = "Spacing over hole diameter"
    plot.yaxis.axis_label = "Ra/Rm"
    plot.axis.axis_label_text_font_style = "normal"
    plot.axis.ticker = logarithmic_ticks()
    plot.axis.formatter = models.PrintfTickFormatter(format="%g")
    plot.grid.minor_grid_line_color = pale(MIDDLE_GRID, 0.2)
    palette = source("palette", "xs", "ys", "x", "y", "text")
    plot.multi_line("xs", "ys", source=palette, color=MIDDLE_GRID)
    label = {"text_font_size": "10px", "text_baseline": "middle", "text_color": MUTED}
    plot.text("x", "y", "text", source=palette, x_offset=3, **label)
    bed = source("bed", "xs", "ys", "width")
    plot.multi_line("xs", "ys", source=bed, color=WARM, line_width="width")
    marks = source("marks", "x", "measured", "modelled", "fill")
    plot.scatter("x", "modelled", source=marks, marker="cross", size=16, color=WARM, line_width=2)
    plot.scatter("x", "measured", source=marks, size=8, fill_color="fill", line_color=INK)
    return plot


def logarithmic_ticks() -> Any:
    """Bokeh's own turn linear, and run together, on an axis of under two decades."""
    decades = [10.0**power for power in range(-3, 6)]
    return models.FixedTicker(
        ticks=[digit * decade for decade in decades for digit in (1, 2, 5)],
        minor_ticks=[digit * decade for decade in decades for digit in range(1, 10)],
    )


def _scale_words(track: Track) -> Iterator[tuple[str, str, str]]:
    """At the left, the middle and the right of each scale in a track's heading."""
    for trace in track.traces:
        yield number(trace.scale.start), trace.scale.title, number(trace.scale.end)
    if shading := track.shading:
        yield shading.ends[0], shading.middle or shading.name, shading.ends[1]
        if not track.traces and shading.scale.numbered:
            yield number(shading.scale.start), shading.scale.title, number(shading.scale.end)


def _legend(track: Track, drawn: list[Drawn]) -> Iterator[Markup]:
    scales = (
        tag("div", [tag("span", word) for word in words], class_="scale")
        for words in _scale_words(track)
    )
    for trace, (name, *_) in zip(track.traces, drawn, strict=True):
        switch = tag("input", type="checkbox", checked="", data_curve=name)
        words = tag("span", trace.name, title=trace.name)
        label = tag("label", switch, words, tag("output", data_column=name))
        yield tag("div", label, next(scales), class_="trace", style=f"color: {trace.colour}")
    if shading := track.shading:
        swatches = [tag("i", style=f"background: {colour}") for colour in shading.palette]
        yield tag("div", tag("div", swatches, class_="ramp"), next(scales))
    yield from scales


def log_section(
    picture: LogPicture, columns: Columns, place: dict[str, Markup], hint: str
) -> Markup:
    legends = list(map(_legend, picture.tracks, columns.traces))
    headings = [
        tag("div", f"Depth, {picture.unit}", tag("output", id="depth"), class_="legend depth")
    ]
    headings += [tag("div", legend, class_="legend") for legend in legends]
    names = ["depth", *(f"track{n}" for n in range(len(legends)))]
    widths = [
        f"minmax({max(_PIXELS_A_WIDTH * track.width, _NARROWEST):g}px, {track.width:g}fr)"
        for track in picture.tracks
    ]
    plots = [tag("div", place[name], class_="plot") for name in names]
    if picture.topped():  # the page's script fills both
        headings.insert(1, tag("div", "Zone", class_="legend zone"))
        plots.insert(1, tag("div", id="zone-names"))
        plots.append(tag("div", id="tops"))
        widths.insert(0, f"{_ZONE_PIXELS}px")
    if "strips" in place:
        strips = [tag("span", strip.name) for strip in picture.strips]
        headings.insert(1, tag("div", strips, class_="lanes strips"))
        plots.insert(1, tag("div", place["strips"], class_="plot"))
        widths.insert(0, f"{STRIP_PIXELS * len(picture.strips)}px")
    if "lanes" in place:
        lanes = [tag("span", lane.name, title=lane.meaning) for lane in picture.lanes]
        headings.append(tag("div", lanes, class_="lanes"))
        plots.append(tag("div", place["lanes"], class_="plot"))
        widths.append(f"{LANE_PIXELS * len(picture.lanes)}px")
    zooms = {"Zoom in": 0.5, "Zoom out": 2, "Whole well": 0}
    buttons = [tag("button", words, data_zoom=factor) for words, factor in zooms.items()]
    style = f"grid-template-columns: {DEPTH_PIXELS}px {' '.join(widths)}"
    style += f"; --first-track: {3 + bool(picture.strips)}"  # its column, where there are zones
    tracks = tag("div", headings, plots, id="tracks", style=style)
    return tag(
        "section",
        tag("nav", buttons, tag("span", hint)),
        tag("div", tracks, class_="wide"),
        id="log",
    )


def _panel(sounding: Markup | None) -> Markup:
    parts = [tag("h2", "Click a depth", id="at"), tag("dl", id="facts"), tag("ul", id="flags")]
    if sounding:
        headings = tag("tr", [tag("th", text) for text in ("ohm·m", "Measured", "Modelled")])
        table = tag("table", tag("thead", headings), tag("tbody", id="readings"))
        parts += [tag("div", sounding), tag("p", id="caption"), table]
    return tag("aside", parts)


def _heading(picture: LogPicture) -> Markup:
    rows = [
        part
        for section, lines in picture.heading.items()
        if lines
        for part in (tag("dt", section), tag("dd", [tag("p", line) for line in lines]))
    ]
    return tag("section", tag("h2", "Heading"), tag("dl", rows, id="heading"))


def _bed_table(picture: LogPicture) -> Markup:
    cells = [bed_cells(values) for values in zip(*picture.table.values(), strict=True)]
    kinds = ["words" if is_words(column) else "number" for column in zip(*cells, strict=True)]
    rows = [
        tag("tr", [tag("td", text, class_=kind) for text, kind in zip(row, kinds, strict=True)])
        for row in cells
    ]
    headings = tag("thead", tag("tr", [tag("th", name) for name in picture.table]))
    table = tag("table", headings, tag("tbody", rows), id="beds")
    hint = tag("p", f"Click a bed to go to it. {picture.table_note}")
    return tag("section", tag("h2", "Beds"), hint, tag("div", table, class_="wide"))
