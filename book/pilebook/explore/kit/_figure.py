"""The book's one figure style.

Each plot is a small image of its own, so that a row of them stacks on a phone, and stands on a
white card, so that it reads the same in the dark theme. Margins are fixed: Matplotlib's layout
engines would double the time of a redraw. Nothing here touches Matplotlib's global settings.
"""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from pilecheck.display import COLOURS, GREY, INK, PAGE, Picture

from ._page import site

if TYPE_CHECKING:  # Matplotlib is slow to load
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from PIL import Image

    from ._canvas import Canvas, Legend

BLUE, RED, GREEN, PURPLE, ORANGE, SKY = COLOURS
THIRD = 2.45  # inches: three such panels fit across the page, as two of the default width do
SCREEN, PRINT = 170, 280  # dots to the inch: while the controls are live, and in the built book


class Panel(Picture):
    """One plot. Draw on its Matplotlib `axes`; labelled lines get a legend above it.

    Parameters
    ----------
    title
        Shown above the plot, as text.
    x, y
        Axis labels, with units. With neither, the panel is a sketch and has no axes.
    alt
        What the plot shows, for a reader who cannot see it.
    width, height, left
        Its size and left margin, in inches of 100 CSS pixels.
    paper
        The source's number for this panel, as "Warrington's Fig. 4", shown under the title.
    """

    def __init__(
        self,
        title: str,
        *,
        x: str = "",
        y: str = "",
        alt: str,
        width: float = 3.6,
        height: float = 2.8,
        left: float = 0.66,
        paper: str = "",
    ) -> None:
        from ._blank import axis_style, blank_figure

        super().__init__(title, alt=alt, paper=paper)
        self._size, self._labels = (width, height), (x, y)
        self._bar: Axes | None = None
        self._headroom = 0.0
        self._figure = blank_figure(plot=bool(x or y))
        self._figure.set_dpi(SCREEN)
        self._figure.set_size_inches(self._size, forward=False)
        self._margins = (left, 0.46, 0.14) if x or y else (0.02, 0.02, 0.02)
        self.axes = axes = self._figure.axes[0]
        self._styles = {axis: axis_style(axis) for axis in (axes.xaxis, axes.yaxis) if x or y}

    @property
    def width(self) -> float:
        return self._size[0]

    @property
    def _dpi(self) -> int:
        return PRINT if self.for_print else SCREEN

    def level(self, y: float = 0) -> None:
        """Rule a faint line across the plot."""
        self._rule("y", y, linewidth=0.8, zorder=1)

    def _rule(self, name: Literal["x", "y"], value: float, **look: Any) -> None:
        """As `axvline` or `axhline`, which would scale the axes at once, and so twice in all."""
        from matplotlib.lines import Line2D

        if name == "x":
            line = Line2D([value, value], [0, 1], transform=self.axes.get_xaxis_transform())
        else:
            line = Line2D([0, 1], [value, value], transform=self.axes.get_yaxis_transform())
        line.update({"color": GREY, **look})
        self.axes.add_line(line)
        self.axes.autoscale(getattr(self.axes, f"get_autoscale{name}_on")(), name)

    def logarithmic(self, name: str) -> None:
        """Give the axis "x" or "y" a logarithmic scale."""
        from matplotlib.ticker import NullLocator

        self.axes.set(**{f"{name}scale": "log"})
        axis = self.axes.xaxis if name == "x" else self.axes.yaxis
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(lambda value, _: _power_of_ten(value))

    def colour_bar(self, mapped: ScalarMappable, label: str) -> None:
        """Add the scale of a map, such as ``axes.pcolormesh`` returns, at the right."""
        from matplotlib.ticker import MaxNLocator

        from ._canvas import TICKS

        self._bar = self._figure.add_axes((0, 0, 1, 1))
        bar = self._figure.colorbar(mapped, cax=self._bar, ticks=MaxNLocator(5))
        bar.set_label(label, size=9, color=INK)
        self._bar.tick_params(**TICKS)

    def _legend(self) -> Legend:
        from ._canvas import Legend

        handles, names = self.axes.get_legend_handles_labels()
        return Legend(self.width, tuple(names), handles)

    def _place(self, legend: Legend) -> None:
        """Set the plot, and any colour bar, within the margins."""
        (width, height), (left, bottom, right) = self._size, self._margins
        across = width - left - right - (0.68 if self._bar else 0)
        up = height - bottom - 0.08 - max(legend.height, self._headroom)
        self._figure.set_dpi(self._dpi)
        self._figure.set_size_inches(self._size, forward=False)
        self.axes.set_position((left / width, bottom / height, across / width, up / height))
        if self._bar:
            start = (left + across + 0.08) / width
            self._bar.set_position((start, bottom / height, 0.11 / width, up / height))

    def _draw(self) -> Canvas:
        from ._blank import axis_style
        from ._canvas import Canvas

        self._place(legend := self._legend())
        canvas = Canvas(self._figure)
        canvas.legend(legend)
        self.axes.apply_aspect()
        (x, y), (across, up) = self._labels, self.axes.bbox.get_points().mean(axis=0)
        canvas.label(x, (across, 0.03 * self._dpi), upright=False)
        canvas.label(y, (0.03 * self._dpi, up), upright=True)
        # An axis that has been restyled is left to Matplotlib.
        plain = [axis for axis, style in self._styles.items() if axis_style(axis) == style]
        for axis in plain:
            canvas.axis(axis)
            axis.set_visible(False)
        self._figure.draw(canvas.renderer)
        for axis in plain:
            axis.set_visible(True)
        return canvas

    def _image(self) -> Image.Image:
        return self._draw().picture()

    def encoded(self) -> tuple[bytes, str]:
        if site() and not self.for_print:  # the browser is handed the pixels, unpacked
            return self._draw().bitmap(), "bmp"
        image = self._draw().png(compact=self.for_print)  # a fine one is stored in the book
        if self.for_print and (folder := os.environ.get("PILETOOLS_DRAWINGS")):
            from ._vector import save

            save(self._figure, self._legend(), self._labels, twin=image, folder=folder)
        return image, "png"

    def address(self, image: bytes, kind: str) -> str:
        if kind == "bmp":
            return str(site().hold(image))
        return super().address(image, kind)

    def fit_beside(self, row: Sequence[Picture]) -> None:
        """Narrow the plots to fit the page, and level their tops. The page scales a sketch."""
        share = min(PAGE / sum(panel.width for panel in row), 1)
        plots = [panel for panel in row if isinstance(panel, Panel) and any(panel._labels)]
        for plot in plots:
            plot._size = plot.width * share, plot._size[1]
        headroom = max((plot._legend().height for plot in plots), default=0)
        for plot in plots:
            plot._headroom = headroom


def _power_of_ten(value: float) -> str:
    """A tick's label, without the cost of Matplotlib's mathematical text."""
    raised = str(round(math.log10(value))).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{value:g}" if 0.01 <= value <= 1000 else f"10{raised}"
