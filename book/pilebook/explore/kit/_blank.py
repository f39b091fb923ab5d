"""Empty figures, which are copied from a template since that is far quicker than making them."""

import pickle
from collections import defaultdict
from functools import cache

from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator, NullLocator
from matplotlib.transforms import Transform

from pilecheck.display import COLOURS

from ._canvas import GRID, TICKS
from ._page import site

_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)))
_TICK_LISTS = "majorTicks", "minorTicks"  # an axis makes each when it is first asked for
_SPARES = 3  # of each kind: a row of panels
_spares: defaultdict[bool, list[Figure]] = defaultdict(list)


class _Background(Rectangle):
    """It fills the axes. Matplotlib's own works that out afresh for each artist that it clips."""

    def get_transform(self) -> Transform:
        return self.get_data_transform()


@cache
def _template(plot: bool) -> tuple[bytes, Figure]:
    """The original must stay alive: a copy's transforms know each other by the ids of its own."""
    figure = Figure(frameon=False)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.patch = _Background((0, 0), 1, 1, color="none", transform=axes.transAxes, figure=figure)
    axes.set_title("", y=1)  # or each draw would look for the title's place
    axes.set_prop_cycle(color=COLOURS, linestyle=_DASHES)
    if plot:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(**GRID)
        axes.set_axisbelow(True)
        axes.set_xmargin(0)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_tick_params(**TICKS)
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], min_n_ticks=3))
    else:
        axes.set_axis_off()
    axes.get_xlim()  # or each copy would first scale itself to no data
    for axis in (axes.xaxis, axes.yaxis):  # the canvas draws the ticks, so no copy needs them
        for name in _TICK_LISTS:
            vars(axis).pop(name, None)
    return pickle.dumps(figure), figure


def _copy(plot: bool) -> Figure:
    figure: Figure = pickle.loads(_template(plot)[0])
    return figure


def _restock() -> None:
    for plot, spares in _spares.items():
        while len(spares) < _SPARES:
            spares.append(_copy(plot))


def blank_figure(*, plot: bool) -> Figure:
    """A figure with the axes of a plot or a sketch.

    In the site, the next few are copied while the browser paints this one.
    """
    if page := site():
        page.when_idle.add(_restock)
    return _spares[plot].pop() if _spares[plot] else _copy(plot)


def axis_style(axis: Axis) -> object:
    """What changes when an axis is hidden or labelled, or its ticks are touched."""
    made = [len(vars(axis).get(name, ())) for name in _TICK_LISTS]
    ticks = axis.get_tick_params(), made, isinstance(axis.get_minor_locator(), NullLocator)
    return axis.axes.axison, axis.get_visible(), axis.get_label_text(), ticks
