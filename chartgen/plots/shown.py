"""Results along a log that can draw themselves."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from chartgen.drawing import log_print
from chartgen.drawing.log_picture import LogPicture
from chartgen.drawing.output import to_figure
from chartgen.drawing.print_layout import Layout
from chartgen.errors import ChartgenError
from chartgen.logs.log import Log
from chartgen.logs.memory import AlongALog
from chartgen.support.showing import Shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Drawn(Shown, AlongALog):
    _picture: Callable[[], LogPicture] | None = None
    _curves: Log | None = None

    def _as_log(self) -> Log:
        if not self._curves:
            raise ChartgenError("only a result along one log has curves")
        return self._curves

    def figure(self, scale: float | str | None = None) -> "Figure":
        """Its picture, as a matplotlib figure. `scale` is like "1:500"."""
        if not self._picture:
            raise ChartgenError("only a result along one log has a picture")
        return to_figure(log_print.strip(self._picture(), Layout.of(scale, None)))


def attach(result: Drawn, curves: Log, picture: Callable[[], LogPicture]) -> None:
    """They are no fields of the result, which a user may list or compare."""
    object.__setattr__(result, "_curves", curves)
    object.__setattr__(result, "_picture", picture)
