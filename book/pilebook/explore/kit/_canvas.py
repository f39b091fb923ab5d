"""The frame of a plot, drawn without the work that Matplotlib would repeat at every redraw.

Left to itself, it spends most of a redraw on ticks, labels and the legend, which a slider seldom
changes. Here each text, and each sample in a legend, is drawn once, and then stamped
wherever it is needed.
"""

import copy
import io
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform
from matplotlib.typing import ColorType
from numpy.typing import NDArray
from PIL import Image

from pilecheck.display import INK
from piletools.arguments import Floats

TICKS: dict[str, Any] = {"labelsize": 8.5, "length": 2, "colors": INK}
GRID: dict[str, Any] = {"color": "#e6e6e6", "linewidth": 0.6}
_LEGEND: dict[str, Any] = {
    "loc": "upper center",
    "fontsize": 8.5,
    "frameon": False,
    "borderaxespad": 0,
    "columnspacing": 1,
    "handletextpad": 0.4,
    "labelspacing": 0.2,
    "labelcolor": INK,
}
_LOOKS = ("color", "facecolor", "edgecolor", "alpha", "hatch", "linestyle", "linewidth")
_MARKS = ("marker", "markersize", "markerfacecolor", "markeredgecolor", "markeredgewidth", "sizes")
_LETTERS = ("text", "color", "alpha", "rotation", "horizontalalignment", "verticalalignment")
_ROW = 0.15  # inches, from one line of a legend to the next
Pixels = NDArray[np.uint8]


@lru_cache(maxsize=8)
def _renderer(width: int, height: int, dpi: float) -> RendererAgg:
    """Matplotlib remembers the size of a text, and its mathematics, for one renderer only."""
    return RendererAgg(width, height, dpi)


def _pixels(draw: Callable[[RendererBase], object], width: int, height: int, dpi: float) -> Pixels:
    """What an artist draws on a clear ground, with the bottom row first."""
    draw(renderer := RendererAgg(width, height, dpi))
    return np.array(renderer.buffer_rgba())[::-1]


@lru_cache(maxsize=2)
def _blank(dpi: float) -> Figure:
    return Figure(dpi=dpi)


@lru_cache(maxsize=1024)
def _text(words: str, size: float, dpi: float, colour: ColorType = INK) -> Pixels:
    text = Text(2, 2, words, size=size, color=colour, va="bottom", figure=_blank(dpi))
    width, height = text.get_window_extent(_renderer(1, 1, dpi)).size
    return _pixels(text.draw, math.ceil(width) + 4, math.ceil(height) + 4, dpi)


@dataclass(frozen=True)
class _Look:
    """An artist, which is equal to any that `looks` the same."""

    artist: Artist = field(compare=False)
    looks: object


@lru_cache(maxsize=128)
def _lettered(text: _Look, dpi: float) -> tuple[Pixels, Floats]:
    """A text's pixels, and where their corner lies from its anchor."""
    own = copy.copy(text.artist)
    assert isinstance(own, Text)
    own.set(transform=IdentityTransform(), position=(0, 0), clip_on=False)
    box = own.get_window_extent(_renderer(1, 1, dpi)).padded(4)
    corner = np.floor(box.min)
    own.set_position(tuple(-corner))
    return _pixels(
        partial(Text.draw, own), math.ceil(box.width), math.ceil(box.height), dpi
    ), corner


class Lettering(Text):
    """The words on a sketch. They are stamped, unless they are boxed or are drawn for the PDF."""

    def draw(self, renderer: RendererBase) -> None:
        if not isinstance(renderer, RendererAgg) or self.get_bbox_patch() or self.get_clip_on():
            super().draw(renderer)
        elif self.get_visible():
            looks = [getattr(self, f"get_{name}")() for name in _LETTERS]
            look = _Look(self, (hash(self.get_fontproperties()), repr(looks)))
            pixels, corner = _lettered(look, renderer.dpi)
            x, y = np.rint(self.get_transform().transform(self.get_position()) + corner)
            renderer.draw_image(renderer.new_gc(), x, y, pixels)


@lru_cache(maxsize=64)
def _sample(handle: _Look, dpi: float) -> Pixels:
    """The short line, mark or fill that stands before a name in a legend."""
    em = _LEGEND["fontsize"] * dpi / 72
    width, height = round(2.4 * em), round(1.6 * em)
    figure = handle.artist.figure  # Matplotlib 3.8 will not show a fill in another's legend
    assert isinstance(figure, Figure)
    drawn = figure.legend([handle.artist], [""], **_LEGEND | {"loc": "center", "handletextpad": 0})
    drawn.set_bbox_to_anchor((0, 0, width, height), IdentityTransform())
    pixels = _pixels(drawn.draw, width, height, dpi)
    drawn.remove()
    return pixels


def _look(handle: Artist) -> _Look:
    getters = (getattr(handle, f"get_{name}", None) for name in _LOOKS + _MARKS)
    dashes = getattr(handle, "_dash_pattern", None)  # `get_linestyle` calls any pattern "--"
    marks = handle.get_paths() if isinstance(handle, PathCollection) else None
    return _Look(handle, repr([type(handle), dashes, marks, *(get and get() for get in getters)]))


@dataclass(frozen=True)
class Legend:
    """The legend of a plot that is `width` inches wide."""

    width: float
    names: tuple[str, ...]
    handles: Sequence[Artist]

    @property
    def rows(self) -> int:
        entry = 0.42 + 0.066 * max(map(len, self.names), default=0)
        return math.ceil(len(self.names) / max(int(self.width / entry), 1))

    @property
    def columns(self) -> int:
        return math.ceil(len(self.names) / self.rows)

    def add_to(self, figure: Figure) -> None:
        figure.legend(self.handles, self.names, ncols=self.columns, **_LEGEND)

    @property
    def height(self) -> float:
        return 0.06 + _ROW * self.rows if self.names else 0


def indexed(pixels: NDArray[np.uint32], colours: int) -> tuple[Pixels, bytes]:
    """Each RGBA pixel's place in a palette of so many colours, and the palette."""

    def strip(some: NDArray[np.uint32]) -> Image.Image:
        return Image.frombytes("RGB", (some.size, 1), some.tobytes(), "raw", "RGBX")

    sample = pixels[::7]
    chosen = strip(sample).quantize(colours, Image.Quantize.MAXCOVERAGE)
    indices = np.asarray(strip(pixels).quantize(palette=chosen, dither=Image.Dither.NONE))[0]
    # Pillow matches coarsely, and would tint a flat fill. So give each entry its commonest colour.
    palette = np.array(chosen.getpalette(), np.uint8).reshape(-1, 3)
    found, first, counts = np.unique(sample, return_index=True, return_counts=True)
    for one in np.argsort(counts)[-colours:]:
        palette[indices[7 * first[one]]] = found[one : one + 1].view(np.uint8)[:3]
    return indices, palette.tobytes()


class Canvas:
    """A white sheet, the size of a figure. Places on it are in pixels from the bottom left."""

    def __init__(self, figure: Figure) -> None:
        self._width, self._height = map(int, figure.bbox.size)
        self.renderer = _renderer(self._width, self._height, figure.dpi)
        self.pixels: Pixels = np.asarray(self.renderer.buffer_rgba())
        self.pixels[:] = 255
        self._unclipped = self.renderer.new_gc()

    def picture(self) -> Image.Image:
        return Image.frombytes("RGB", (self._width, self._height), self.pixels, "raw", "RGBX")

    def painted(self, indices: Pixels, palette: bytes) -> Image.Image:
        """A picture of this size, from the colours that :func:`indexed` gives."""
        picture = Image.fromarray(indices.reshape(self._height, self._width))
        picture.putpalette(palette)
        return picture

    def png(self, compact: bool) -> bytes:
        """As a file: compact, in 256 colours, or else quickly."""
        file = io.BytesIO()
        if compact:
            indices, palette = indexed(self.pixels.view(np.uint32).ravel(), 256)
            self.painted(indices, palette).save(file, "png")
        else:
            self.picture().save(file, "png", compress_level=1)
        return file.getvalue()

    def bitmap(self) -> bytes:
        """As a file that is not compressed at all."""
        self.picture().save(file := io.BytesIO(), "bmp")
        return file.getvalue()

    def _stamp(self, pixels: Pixels, at: Iterable[float], anchor: Sequence[float]) -> None:
        """`anchor` is the point of the stamp, in shares of its size, that lands on `at`."""
        across, up = at
        height, width, _ = pixels.shape
        x, y = round(across - anchor[0] * width), round(up - anchor[1] * height)
        self.renderer.draw_image(self._unclipped, x, y, pixels)

    def legend(self, legend: Legend) -> None:
        """Centred at the top, and filled column by column, as Matplotlib's is."""
        if not legend.names:
            return
        dpi = self.renderer.dpi
        samples = [_sample(_look(handle), dpi) for handle in legend.handles]
        names = [_text(name, _LEGEND["fontsize"], dpi) for name in legend.names]
        columns = np.array_split(np.arange(len(names)), legend.columns)
        indent, gap = samples[0].shape[1] + 0.02 * dpi, 0.09 * dpi
        widths = [indent + max(names[n].shape[1] for n in column) for column in columns]
        left = (self._width - sum(widths) - gap * (len(widths) - 1)) / 2
        for column, width in zip(columns, widths, strict=True):
            for row, n in enumerate(column):
                level = self._height - (0.11 + _ROW * row) * dpi
                self._stamp(samples[n], (left, level), (0, 0.5))
                self._stamp(names[n], (left + indent, level), (0, 0.5))
            left += width + gap

    def label(self, words: str, at: Sequence[float], upright: bool) -> None:
        """An axis label: centred above `at`, or if `upright`, to the right of it."""
        pixels = _text(words, 9, self.renderer.dpi)
        if upright:
            self._stamp(np.rot90(pixels, -1), at, (0, 0.5))
        else:
            self._stamp(pixels, at, (0.5, 0))

    def redraw(self, artist: Artist) -> None:
        """Draw a part of an animation. A text is stamped, since a clock reads alike at each run."""
        if type(artist) is not Text or artist.get_rotation() or artist.get_bbox_patch():
            artist.draw(self.renderer)
        elif artist.get_visible():
            size, colour = float(artist.get_fontsize()), to_rgba(artist.get_color())
            pixels = _text(artist.get_text(), size, self.renderer.dpi, colour)
            self._stamp(pixels, artist.get_window_extent(self.renderer).padded(2).min, (0, 0))

    def _rule(self, ends: Any, color: str, linewidth: float) -> None:
        pen = self.renderer.new_gc()
        pen.set_foreground(color)
        pen.set_linewidth(linewidth)
        lines = Path(np.reshape(ends, (-1, 2)), [Path.MOVETO, Path.LINETO] * len(ends))
        self.renderer.draw_path(pen, lines, IdentityTransform())

    def axis(self, axis: Axis) -> None:
        """The grid, ticks and numbers of an axis, from its own locator and formatter."""
        box, point = axis.axes.bbox, self.renderer.dpi / 72
        order = slice(None, None, 1 if axis is axis.axes.xaxis else -1)  # along it, then across
        (low, start), (high, end) = box.get_points()[:, order].tolist()
        values, formatter = axis.get_majorticklocs(), axis.get_major_formatter()
        places = axis.axes.transData.transform(np.column_stack([values, values]))[:, order][:, 0]
        labels = zip(places.tolist(), formatter.format_ticks(list(values)), strict=True)
        shown = {place: label for place, label in labels if low - 0.01 < place < high + 0.01}

        tip = start - TICKS["length"] * point
        self._rule([[(x, start)[order], (x, end)[order]] for x in shown], **GRID)
        self._rule([[(x, start)[order], (x, tip)[order]] for x in shown], INK, 0.8)
        for place, label in shown.items():
            pixels = _text(label, TICKS["labelsize"], self.renderer.dpi)
            self._stamp(pixels, (place, tip - 3.5 * point + 2)[order], [0.5, 1][order])
        if offset := formatter.get_offset():  # such as "1e6"
            pixels = _text(offset, TICKS["labelsize"], self.renderer.dpi)
            if axis is axis.axes.xaxis:
                self._stamp(pixels, (high, tip - 14 * point), (1, 1))
            else:
                self._stamp(pixels, (start + 2 * point, high), (0, 0.5))
