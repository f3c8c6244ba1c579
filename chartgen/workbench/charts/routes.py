"""The page of a book's charts, and what it may ask. A well's page asks the same."""

from chartgen.book.schema import Config
from chartgen.plots.report import page as report
from chartgen.plots.report.markup import tag
from chartgen.workbench.charts import panel
from chartgen.workbench.charts.figures import chart_figures
from chartgen.workbench.charts.view import View
from chartgen.workbench.routing import Actions, Call, Page
from chartgen.workbench.well.view import WellView


def config_of(subject: Config | WellView) -> Config:
    """Of a book, or else one for a well's sondes."""
    if isinstance(subject, Config):
        return subject
    state = subject.state
    well = state.base.work.well
    own = {
        "title": state.plan.title or state.base.work.log.name or subject.session.place.stem,
        "sondes": tuple(dict.fromkeys(well.survey.sondes)),
        "holes": (float(well.logs.readings.hole.mean()),),
        "mandrel": well.mandrel,
    }
    return Config.model_construct(**own)  # type: ignore[arg-type]


def page(config: Config) -> Page:
    script, place = report.embedded(chart_figures())
    main = tag("main", panel.chart(place), panel.sliders(config, place))
    return Page(config.title, "charts", [main, report.bokeh_script(), script], "charts.js")


def _view(call: Call) -> View:
    return View(config_of(call.subject), call.asked)


ACTIONS: Actions = {
    "drawn": lambda call: _view(call).drawn(),
    "fitted": lambda call: _view(call).fitted(),
    "pdf": lambda call: _view(call).pdf(),
    "csv": lambda call: _view(call).csv(),
}
