"""A numbered figure or table: panels, tables and sentences, laid out with their caption."""

import base64
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import groupby
from typing import Protocol

from piletools.display import Table

from ._picture import PAGE, Picture

_STACKED = 540  # CSS pixels: in a narrower column, every panel has a line to itself
_OWN_HALVES = "in the paper", "your inputs"


def building() -> bool:
    """Whether the book is being built or tested, with no reader at the controls."""
    return bool(os.environ.get("PILETOOLS_STILL"))


def anchor(number: str) -> str:
    """The place to which a link points.

    >>> anchor("Figure 4.2")
    'figure-4-2'
    """
    return re.sub(r"\W+", "-", number.lower())


class Part(Protocol):
    """Anything that a :class:`View` can show."""

    def _repr_html_(self) -> str: ...


def _rows(panels: Sequence[Picture]) -> Iterator[list[Picture]]:
    """Twos and threes, so that no narrow panel is left alone. A wide one has its own row."""
    for wide, group in groupby(panels, lambda panel: panel.width > 0.7 * PAGE):
        left = list(group)
        while left:
            count = 1 if wide else 3 if len(left) % 2 or len(left) % 3 == 0 else 2
            yield left[:count]
            left = left[count:]


class View:
    """Panels, tables and sentences shown together, with a caption that says what to notice.

    Parameters
    ----------
    number, paper
        The book's number, as "Figure 4.2" or "Table 5.1", and the source's, as "Warrington's
        Table 3". A link to ``#figure-4-2`` finds it.
    download
        The name of the CSV file that each table offers. It defaults to the number.
    inputs
        What the view was computed from. Each CSV file lists it, under its table.
    own_inputs
        Whether those are the reader's own. A column of results is then not headed "ours".
    """

    def __init__(
        self,
        *parts: Part | str,
        caption: str = "",
        number: str = "",
        paper: str = "",
        download: str = "",
        inputs: Table | None = None,
        own_inputs: bool = False,
    ) -> None:
        if own_inputs:
            parts = tuple(
                replace(part, halves=_OWN_HALVES) if isinstance(part, Table) else part
                for part in parts
            )
        self.parts, self.caption, self.number, self.paper = parts, caption, number, paper
        self._download = anchor(number) or download
        self._inputs = inputs

    def _panels(self, panels: Sequence[Picture]) -> Iterator[str]:
        every = [part for part in self.parts if isinstance(part, Picture)]
        for row in _rows(panels):
            row[0].fit_beside(row)
            cards = ""
            for panel in row:
                lettered = self.number and len(every) > 1
                letter = f"({chr(ord('a') + every.index(panel))}) " if lettered else ""
                # The basis is vast in a narrow column and nil in a wide one: all stack, or none.
                cards += (
                    f'<div style="display:flex;min-width:0;max-width:{100 * panel.width:.0f}px;'
                    f'flex:{100 * panel.width:.0f} 1 calc(({_STACKED}px - 100%) * 999)">'
                    f"{panel.card(*panel.encoded(), letter)}</div>"
                )
            yield (
                '<div class="pile-row" style="display:flex;flex-wrap:wrap;gap:6px;'
                f'justify-content:center">{cards}</div>'
            )

    def _link(self, table: Table) -> str:
        tables = [part for part in self.parts if isinstance(part, Table)]
        name = self._download + (chr(ord("a") + tables.index(table)) if len(tables) > 1 else "")
        text = table.csv() + (f"\r\n{self._inputs.csv()}" if self._inputs else "")
        content = base64.b64encode(text.encode("utf-8-sig")).decode()
        return (
            '<div class="pile-download" style="font-size:0.8em">'
            f'<a download="{escape(name)}.csv" href="data:text/csv;base64,{content}">'
            "Download as CSV</a></div>"
        )

    def _blocks(self, parts: Sequence[Part | str]) -> Iterator[str]:
        for plots, group in groupby(parts, lambda part: isinstance(part, Picture)):
            if plots:
                yield from self._panels([part for part in group if isinstance(part, Picture)])
                continue
            for part in group:
                inner = escape(part) if isinstance(part, str) else part._repr_html_()
                link = self._link(part) if self._download and isinstance(part, Table) else ""
                yield f'<div style="min-width:0;line-height:1.5">{inner}{link}</div>'

    def _without_readings(self) -> tuple[Sequence[Part | str], list[str]]:
        """The parts, less the sentences that would part a figure from its caption; and those."""
        parts: list[Part | str] = []
        readings = []
        for part in self.parts:
            if isinstance(part, str) and not all(isinstance(one, str) for one in parts):
                readings.append(part)
            else:
                parts.append(part)
        return parts, readings

    def _heading(self) -> str:
        source = f" ({self.paper})" if self.paper else ""
        return f"{self.number}{source}." if self.number else source.strip()

    def _repr_html_(self) -> str:
        heading = escape(self._heading()).removeprefix(escape(self.number))
        words = f"<strong>{escape(self.number)}</strong>{heading} " if self._heading() else ""
        words += escape(self.caption)
        above = self.number.startswith("Table")
        parts, readings = (self.parts, []) if above or not words else self._without_readings()
        words += "".join(f'<div class="pile-reading">{escape(one)}</div>' for one in readings)
        style = "font-size:0.9em;line-height:1.4;margin:0;text-align:left"
        caption = [f'<figcaption style="{style}">{words}</figcaption>'] if words else []
        blocks = [*caption, *self._blocks(parts)] if above else [*self._blocks(parts), *caption]
        target = f' id="{anchor(self.number)}"' if self.number else ""
        return (
            f'<figure class="pile-view tex2jax_ignore mathjax_ignore"{target} '
            f'style="margin:0;display:flex;flex-direction:column;gap:6px">{"".join(blocks)}</figure>'
        )

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """As a cell's output in the built book, the panels are drawn finely enough to print."""
        if not building():
            return {}
        for part in self.parts:
            if isinstance(part, Picture):
                part.for_print = True
        return {"text/html": self._repr_html_()}

    def __repr__(self) -> str:
        caption = f"{self._heading()} {self.caption}".strip()
        return "\n".join([*map(str, self.parts), caption]).rstrip()
