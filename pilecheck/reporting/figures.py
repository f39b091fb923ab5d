"""Draws a chart, whose numbers are in SI, as SVG in the case's units.

Matplotlib would take longer to load and draw than all the checks take to run.
"""

import math
from collections.abc import Iterator
from html import escape
from itertools import cycle
from typing import NamedTuple

import numpy as np

from piletools.arguments import Floats

from ..display import COLOURS, GREY, INK, Picture
from ..judging.chart import Chart
from ..reading.quantity import figure

# Lengths are in CSS pixels.
_LEFT, _RIGHT, _BELOW, _LEGEND_ROW = 62, 16, 42, 15
_DASHES = (), (6, 3), (8, 2, 2, 2), (2, 3), (8, 2, 2, 2, 2, 2), (12, 3)
_WIDTHS = {"line": 2.0, "bold": 3.2, "thin": 1.3, "grey": 1.3, "points": 0, "faint": 0.8}


class _Line(NamedTuple):
    """NaN breaks it. With no width it is a set of points."""

    x: Floats
    y: Floats
    label: str
    colour: str
    width: float
    dashes: tuple[int, ...]


class _Plot:
    """A chart in the units in which it is shown. `x` and `y` are the two ends of each axis."""

    def __init__(self, chart: Chart, units: str) -> None:
        across, up = (measure[units] for _, measure in (chart.x, chart.y))
        self.titles = across.title(chart.x[0]), up.title(chart.y[0])
        self.size = (440, 380) if chart.wide else (360, 320 if chart.down else 290)
        self.lines, pens = [], cycle(zip(COLOURS, _DASHES, strict=True))
        for series in chart.series:
            colour, dashes = (INK, ()) if series.style in ("points", "faint") else next(pens)
            xy = np.array([across(np.asarray(series.x)), up(np.asarray(series.y))])
            xs, ys = np.where(np.isfinite(xy).all(axis=0), xy, np.nan)
            colour = GREY if series.style in ("grey", "faint") else colour
            self.lines.append(_Line(xs, ys, series.label, colour, _WIDTHS[series.style], dashes))

        x_limit, y_limit = across(chart.x_limit or 0), up(chart.y_limit or 0)
        xs = np.concatenate([[0, x_limit], *(line.x for line in self.lines)])
        ys = np.concatenate([[0, y_limit], *(line.y for line in self.lines)])
        self.x = 0.0, min(1.05 * np.nanmax(xs) or 1, across(chart.right or math.inf))
        self.y = 1.05 * np.nanmin(ys), min(1.05 * np.nanmax(ys) or 1, up(chart.top or math.inf))
        if chart.decades:
            self.x = 10.0 ** chart.decades[0], 10.0 ** chart.decades[1]
        if chart.down:
            self.y = self.y[1], 0.0
        if chart.down and not chart.from_ground:
            least, most = np.nanmin(ys[2:]), np.nanmax(ys[2:])
            margin = max(0.05 * (most - least), 0.01 * most)
            self.y = most + margin, max(least - margin, 0.0)
        if x_limit or y_limit:
            ends = ([x_limit] * 2, self.y) if x_limit else (self.x, [y_limit] * 2)
            self.lines.append(
                _Line(np.array(ends[0]), np.array(ends[1]), "limit", INK, 1.5, (2, 3))
            )


class Drawing(Picture):
    """A chart, drawn."""

    def __init__(self, chart: Chart, units: str) -> None:
        super().__init__(chart.title, alt=chart.alt)
        self._plot, self._logarithmic = _Plot(chart, units), bool(chart.decades)

    @property
    def width(self) -> float:
        return self._plot.size[0] / 100

    def encoded(self) -> tuple[bytes, str]:
        width, height = self._plot.size
        drawing = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
            f'font-family="sans-serif" font-size="12" fill="{INK}" text-anchor="middle">'
            f"{''.join(_svg(self._plot, logarithmic=self._logarithmic))}</svg>"
        )
        return drawing.encode(), "svg+xml"


def _svg(plot: _Plot, *, logarithmic: bool) -> Iterator[str]:
    named = [line for line in plot.lines if line.label]
    entry = 44 + 6 * max((len(line.label) for line in named), default=0)
    columns = max(min(plot.size[0] // entry, len(named)), 1)
    for number, line in enumerate(named):
        row, column = divmod(number, columns)
        x, y = (plot.size[0] - columns * entry) / 2 + column * entry, 9 + _LEGEND_ROW * row
        sample = np.array([x, x + 24] if line.width else [x + 12])
        yield _path(line, sample, np.full(sample.size, y))
        yield _text(line.label, x + 29, y + 4, 'text-anchor="start"')

    top = 10 + _LEGEND_ROW * math.ceil(len(named) / columns)
    width, height = plot.size[0] - _LEFT - _RIGHT, plot.size[1] - top - _BELOW

    def across(values: Floats | float) -> Floats:
        low, high = np.log10(plot.x) if logarithmic else plot.x
        return np.asarray(
            width * ((np.log10(values) if logarithmic else values) - low) / (high - low)
        )

    def down(values: Floats | float) -> Floats:
        return np.asarray(height * (plot.y[1] - values) / (plot.y[1] - plot.y[0]))

    yield f'<g transform="translate({_LEFT} {top})">'
    low, high = plot.x
    ticks = (
        low * 100.0 ** np.arange(math.log(high / low, 100)) if logarithmic else _ticks(low, high)
    )
    for tick in ticks:
        yield f'<path d="M{across(tick):.1f} 0v{height}" stroke="#e6e6e6"/>'
        yield _text(f"{tick:g}" if logarithmic else figure(tick), float(across(tick)), height + 15)
    for tick in _ticks(*sorted(plot.y)):
        yield f'<path d="M0 {down(tick):.1f}h{width}" stroke="#e6e6e6"/>'
        yield _text(figure(tick), -5, float(down(tick)) + 4, 'text-anchor="end"')
    yield _text(plot.titles[0], width / 2, height + 34)
    yield _text(plot.titles[1], -height / 2, 12 - _LEFT, 'transform="rotate(-90)"')
    yield f'<path d="M0 0v{height}h{width}" fill="none" stroke="{INK}"/>'
    yield f'<svg width="{width}" height="{height}">'  # which clips the lines
    yield from (_path(line, across(line.x), down(line.y)) for line in plot.lines)
    yield "</svg></g>"


def _ticks(low: float, high: float) -> Floats:
    """Up to seven round numbers in a range.

    >>> _ticks(0, 126).tolist(), _ticks(-0.6, 1.1).tolist()
    ([0.0, 20.0, 40.0, 60.0, 80.0, 100.0, 120.0], [-0.5, 0.0, 0.5, 1.0])
    """
    least = (high - low) / 6.5
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(decade * n for n in (1, 2, 5, 10) if decade * n >= least)
    return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1.0)


def _text(words: str, x: float, y: float, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {more}>{escape(words)}</text>'


def _path(line: _Line, xs: Floats, ys: Floats) -> str:
    """A point is a line of no length with round ends."""
    moves, joined = [], False
    known = np.isfinite(np.pad(xs, 1, constant_values=np.nan))
    alone = known[1:-1] & ~known[:-2] & ~known[2:] & bool(line.width)  # as a final set is
    dots = _path(line._replace(width=0, dashes=()), xs[alone], ys[alone]) if alone.any() else ""
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        if not math.isnan(x):
            moves.append(f"L{x:.1f} {y:.1f}" if joined and line.width else f"M{x:.1f} {y:.1f}h0")
        joined = not math.isnan(x)
    return (
        f'<path d="{"".join(moves)}" fill="none" stroke="{line.colour}" '
        f'stroke-width="{line.width or 7}" stroke-linecap="{"butt" if line.width else "round"}" '
        f'stroke-linejoin="round" stroke-dasharray="{" ".join(map(str, line.dashes)) or "none"}"/>'
    ) + dots
