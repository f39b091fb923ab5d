"""A panel of a quantity against depth."""

from typing import Any

import numpy as np

from pilecheck.display import INK
from pilecheck.display.units import LENGTH, Kind
from piletools.arguments import Floats

from ._figure import Panel


class DepthPanel(Panel):
    """A quantity of the given `kind` against depth, which increases downward.

    It is given SI and shows `units`. Values beyond `span`, infinite ones too, run off the edge.
    """

    def __init__(
        self,
        title: str,
        name: str,
        kind: Kind,
        units: str,
        *,
        alt: str,
        span: tuple[float, float] | None = None,
        log: bool = False,
        y: str = "depth of toe",
        width: float = 3.6,
        height: float = 3.3,
        paper: str = "",
    ) -> None:
        self._across, self._down, self._span = kind[units], LENGTH[units], span
        x, y = self._across.title(name), self._down.title(y)
        super().__init__(
            title, x=x, y=y, alt=alt, width=width, height=height, left=0.52, paper=paper
        )
        self.axes.invert_yaxis()
        self.axes.set_xmargin(0.04)
        self.axes.locator_params(axis="x", nbins=5 if width > 3 else 3)
        if log:
            self.logarithmic("x")
        if span:
            self.axes.set_xlim(self._across(span[0]), self._across(span[1]))

    def _x(self, values: Floats) -> Any:
        if self._span:
            low, high = self._span
            values = np.clip(values, low / 10 if low > 0 else low - high, high * 10)
        return self._across(values)

    def line(self, values: Floats, depths: Floats, **style: Any) -> None:
        (drawn,) = self.axes.plot(self._x(values), self._down(depths), **style)
        drawn.sticky_edges.y[:] = [0]
        drawn.sticky_edges.x[:] = [0]
        self.axes.update_datalim([(0, 0)], updatex=self._span is None)

    def steps(self, values: Floats, depths: Floats, **style: Any) -> None:
        """Each value holds over the step that ends at its depth."""
        self.line(np.repeat(values, 2), _both_ends(depths), **style)

    def band(self, low: Floats, high: Floats, depths: Floats, **style: Any) -> None:
        """Shade between two sets of steps."""
        left, right = (np.repeat(self._x(edge), 2) for edge in (low, high))
        down = self._down(_both_ends(depths))
        self.axes.fill_betweenx(down, left, right, alpha=0.25, linewidth=0, **style)

    def points(self, values: Floats, depths: Floats, label: str, **style: Any) -> None:
        look = {"marker": "o", "markersize": 4, "color": INK, "linestyle": "none"}
        self.line(values, depths, label=label, **look | style)

    def limit(self, value: float) -> None:
        self._rule("x", self._across(value), linewidth=1)


def _both_ends(depths: Floats) -> Floats:
    return np.repeat(np.append(0, depths), 2)[1:-1]
