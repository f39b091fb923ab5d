"""Draws equipment and its models, with a pen that can be moved and tilted. Heights are upward."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon
from matplotlib.transforms import Affine2D

from pilecheck.display import INK

from ._canvas import Lettering
from ._figure import Panel

Point = tuple[float, float]

STEEL, DARK, CONCRETE, WOOD = "#aab4bd", "#4a5259", "#e4e4e0", "#d9b47c"
RAM, HELMET, PAD, PAINT = "#4f9bcb", "#e59b66", "#6f5b7b", "#f0b429"
CLAY, SAND, FLUID = "#d8c7b0", "#f3e3b3", "#d5ecf8"
LINK = 1.1  # the weight of the lines that join the masses of a model


@dataclass(frozen=True)
class Pen:
    """Each shape covers those drawn before it. None moves the limits of the axes."""

    axes: Axes
    frame: Affine2D = field(default_factory=Affine2D)

    def at(self, x: float, y: float, *, tilt: float = 0, scale: float = 1) -> Self:
        """A pen whose origin is at (x, y), turned anticlockwise by `tilt` radians."""
        own = Affine2D().scale(scale).rotate(tilt).translate(x, y)
        return replace(self, frame=Affine2D(self.frame.get_matrix() @ own.get_matrix()))

    def place(self, x: float, y: float) -> Point:
        """Where one of this pen's points lies on the sheet."""
        across, up = self.frame.transform((x, y))
        return float(across), float(up)

    def shape(self, points: Sequence[Point], colour: str, edge: str = INK) -> Polygon:
        corners = self.frame.transform(np.array(points))
        look: dict[str, Any] = {"linewidth": 0.6, "joinstyle": "round", "zorder": 2}
        self.axes.add_artist(made := Polygon(corners, facecolor=colour, edgecolor=edge, **look))
        return made

    def box(
        self, left: float, bottom: float, right: float, top: float, colour: str, edge: str = INK
    ) -> Polygon:
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        return self.shape(corners, colour, edge)

    def block(self, width: float, bottom: float, top: float, colour: str) -> Polygon:
        """A box about the centre line."""
        return self.box(-width / 2, bottom, width / 2, top, colour)

    def turned(self, right_half: Sequence[Point], colour: str) -> Polygon:
        """A shape that is the same on both sides of the centre line."""
        return self.shape([*right_half, *((-x, y) for x, y in reversed(right_half))], colour)

    def line(self, points: Any, width: float = 0.6, colour: str = INK, style: Any = "-") -> None:
        x, y = self.frame.transform(np.array(points)).T
        self.axes.add_artist(Line2D(x, y, color=colour, linewidth=width, linestyle=style))

    def disc(self, x: float, y: float, radius: float, colour: str) -> None:
        size = radius * np.hypot(*self.frame.get_matrix()[:2, 0])
        look: dict[str, Any] = {"edgecolor": INK, "linewidth": 0.6, "zorder": 2}
        self.axes.add_artist(Circle(self.place(x, y), size, facecolor=colour, **look))

    def hose(self, start: Point, end: Point, sag: float, width: float = 1.3) -> None:
        share = np.linspace(0, 1, 30)
        points = np.linspace(start, end, 30)
        points[:, 1] -= 4 * sag * share * (1 - share)
        self.line(points, width)

    def lattice(self, length: float, width: float, colour: str, taper: float = 0) -> None:
        """A braced girder up the centre line, which narrows over `taper` at each end."""
        along = np.linspace(0, length, 2 * round(length / width / 1.5) + 1)
        half = np.full(along.size, width / 2)
        if taper:
            half *= np.minimum(0.15 + np.minimum(along, length - along) / taper, 1)
        self.line(np.column_stack([half * (-1) ** np.arange(along.size), along]), 0.7, colour)
        for side in (-1, 1):
            self.line(np.column_stack([side * half, along]), 1.5, colour)

    def spring(self, top: float, bottom: float, width: float, colour: str = INK) -> None:
        """A coil on the centre line."""
        across = np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0]) * width / 2
        along = np.array([0, 2, 3, 5, 7, 9, 11, 13, 14, 16]) / 16
        self.line(np.column_stack([across, top + (bottom - top) * along]), LINK, colour)

    def dashpot(self, top: float, bottom: float, width: float) -> None:
        """A piston in its pot, on the centre line."""
        rim, piston, base = np.linspace(top, bottom, 5)[1:4]
        half = width / 2
        self.line([(-half, rim), (-half, base), (half, base), (half, rim)], LINK)
        self.line([(0, top), (0, piston)], LINK)
        self.line([(-width / 3, piston), (width / 3, piston)], LINK)
        self.line([(0, base), (0, bottom)], LINK)

    def support(self, top: float, width: float) -> None:
        """A fixed base about the centre line, hatched beneath."""
        self.block(width, top - 0.25, top, "none").set(hatch="////", linewidth=0)
        self.line([(-width / 2, top), (width / 2, top)], LINK)

    def write(self, x: float, y: float, text: str, align: str = "center", **look: Any) -> None:
        look = {"size": 8.5, "color": INK, "va": "center", "linespacing": 1.1, **look}
        self.axes.add_artist(Lettering(*self.place(x, y), text, ha=align, clip_on=False, **look))

    def name(self, text: str, part: Point, x: float, y: float) -> None:
        """Label a part, with a line to it from the words at (x, y)."""
        right = x > part[0]
        self.write(x, y, text, "left" if right else "right")
        start = x - (1 if right else -1) * 0.008 * np.ptp(self.axes.get_xlim())
        self.line([(start, y), part], 0.5)
        across, up = self.place(*part)
        dot = Line2D([across], [up], marker="o", color=INK, markersize=1.8, zorder=3)
        self.axes.add_artist(dot)

    def arrow(self, start: Point, end: Point, colour: str = INK, heads: str = "-|>") -> None:
        look = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
        self.axes.annotate("", self.place(*end), self.place(*start), arrowprops=look, size=8)

    def motion(self, start: Point, end: Point, colour: str, bend: float = 0) -> None:
        """A bold arrow, which curves anticlockwise if `bend` is positive."""
        path = f"arc3,rad={bend}"
        look = {"arrowstyle": "-|>", "color": colour, "connectionstyle": path, "linewidth": 1.6}
        self.axes.annotate("", self.place(*end), self.place(*start), arrowprops=look)

    def span(self, start: Point, end: Point) -> None:
        """A dimension line."""
        self.arrow(start, end, heads="<|-|>")


def sheet(title: str, *, alt: str, x: Point, y: Point, width: float) -> tuple[Panel, Pen]:
    """A panel that shows the ranges `x` and `y` to one scale, and a pen for it."""
    height = (width - 0.04) * (y[1] - y[0]) / (x[1] - x[0]) + 0.1
    panel = Panel(title, alt=alt, width=width, height=height)
    panel.axes.set(xlim=x, ylim=y)
    return panel, Pen(panel.axes)
