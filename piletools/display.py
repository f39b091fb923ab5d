"""Tables for Jupyter, with no dependency on it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from html import escape
from typing import Any

import numpy as np


def significant(value: float, digits: int = 4) -> str:
    """Write a number to `digits` significant figures, with an exponent only if it is extreme.

    >>> significant(284314.6), significant(0.5), significant(3.2e-9, 2)
    ('284,300', '0.5000', '3.2e-09')
    """
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}" if value == 0 else str(value)
    rounded = f"{value:.{digits - 1}e}"
    exponent = int(rounded.partition("e")[2])
    if not -4 <= exponent < 7:
        return rounded
    return f"{float(rounded):,.{max(digits - 1 - exponent, 0)}f}"


@dataclass(frozen=True)
class Beside:
    """A table's cell that holds a printed value and ours. Its column is split into two.

    Either may be missing. `note` is the label of the ledger's note on a disagreement.
    """

    printed: str
    ours: float | str | None
    note: str = ""

    def __str__(self) -> str:
        return _cell(self)

    def _halves(self) -> tuple[str, str]:
        """Ours has as many significant figures as the printed value, and at least three."""
        ours, digits = self.ours, re.sub(r"\D", "", self.printed.partition("e")[0]).lstrip("0")
        if isinstance(ours, float):
            ours = significant(ours, max(len(digits), 3) if self.printed else 4)
        flag = f"[{self.note}] " if self.note else ""
        return self.printed, "" if ours is None else f"{flag}{ours}"


def _cell(value: object, digits: int = 4) -> str:
    if isinstance(value, np.ndarray):
        low, high = _cell(value.min().item()), _cell(value.max().item())
        return f"{value.size:,} values, {low} to {high}"
    if isinstance(value, Beside):
        return "\n".join(filter(None, value._halves()))
    return significant(value, digits) if isinstance(value, float) else str(value)


def _html(value: object, digits: int = 4) -> str:
    first, _, second = escape(_cell(value, digits)).partition("\n")
    return f"{first}<br><em>{second}</em>" if second else first


def _field(value: object) -> str:
    """A number stays a number in a spreadsheet, and text never becomes a formula."""
    if isinstance(value, float):
        return f"{value:.10g}"
    text = "" if value is None else _cell(value).replace("\n", ", ")
    if re.fullmatch(r"[-+−]?(\d{1,3}(,\d{3})+|\d+)(\.\d*)?(e[-+]?\d+)?%?", text):
        return text.replace(",", "").replace("−", "-")
    text = f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return '"' + text.replace('"', '""') + '"' if re.search('[,"\r]', text) else text


@dataclass(frozen=True)
class Table:
    """Rows of text or numbers under a header. Text is shown as it is, never as markup.

    Floats appear to `digits` significant figures. The columns in `prose` wrap. What follows
    a line break in a cell is set under it, in italics. A column that holds a :class:`Beside` is
    split into two, which `halves` names.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    prose: Sequence[int] = (0,)
    halves: tuple[str, str] = ("printed", "ours")
    digits: int = 4

    def _split(self) -> set[int]:
        return {n for row in self.rows for n, cell in enumerate(row) if isinstance(cell, Beside)}

    def _align(self, column: int) -> str:
        return f'style="text-align:{"left" if column in self.prose else "right"}"'

    def _head(self, split: set[int]) -> str:
        tall, first = ' rowspan="2"' if split else "", ""
        for column, name in enumerate(self.header):
            look = 'colspan="2" style="text-align:center"' if column in split else ""
            first += f"<th {look or self._align(column) + tall}>{_html(name)}</th>"
        pair = "".join(f'<th style="text-align:right">{word}</th>' for word in self.halves)
        return f"<tr>{first}</tr>" + (f"<tr>{pair * len(split)}</tr>" if split else "")

    def _line(self, row: Sequence[object], split: set[int]) -> str:
        number, line = '<td style="text-align:right;white-space:nowrap">', ""
        for column, cell in enumerate(row):
            if column in split:
                printed, ours = map(escape, _paired(cell)._halves())
                line += f"{number}{printed}</td>{number}<em>{ours}</em></td>"
            else:
                start = f"<td {self._align(column)}>" if column in self.prose else number
                line += f"{start}{_html(cell, self.digits)}</td>"
        return f"<tr>{line}</tr>"

    def _repr_html_(self) -> str:
        split = self._split()
        body = "\n".join(self._line(row, split) for row in self.rows)
        kind = "pile-table pile-wide" if len(self.header) + len(split) > 7 else "pile-table"
        return (
            f'<div class="{kind} tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
            f"<table><thead>{self._head(split)}</thead>\n<tbody>{body}</tbody></table></div>"
        )

    def csv(self) -> str:
        """The table as comma-separated values, with floats to ten figures.

        >>> Table(["row", "6 in"], [["force, lb", Beside("2,462,921", 2470001.25)]]).csv()
        'row,"6 in, printed","6 in, ours"\\r\\n"force, lb",2462921,2470001.25\\r\\n'
        """
        split = self._split()
        first, second = self.halves
        header: list[object] = list(self.header)
        for column in split:
            name = f"{header[column]}, ".lstrip(", ")
            header[column] = Beside(name + first, name + second)
        text = ""
        for row in [header, *self.rows]:
            fields: list[object] = []
            for column, cell in enumerate(row):
                fields += [_paired(cell).printed, _paired(cell).ours] if column in split else [cell]
            text += ",".join(map(_field, fields)) + "\r\n"
        return text

    def __repr__(self) -> str:
        rows = ([_cell(one, self.digits) for one in row] for row in [self.header, *self.rows])
        lines = map(" | ".join, rows)
        return "\n".join(line.replace("\n", " / ") for line in lines)


def _paired(cell: object) -> Beside:
    """In a split column, a plain cell is ours."""
    if isinstance(cell, Beside):
        return cell
    return Beside("", cell if isinstance(cell, float) else _cell(cell))


def measured(unit: str, **options: Any) -> Any:
    """A dataclass field that carries its unit."""
    return field(metadata={"unit": unit}, **options)


def optional(unit: str = "", default: object = None) -> Any:
    """A dataclass field that is left out of the table while it has its default."""
    return field(metadata={"unit": unit, "optional": True}, default=default)


class Record:
    """Makes a dataclass show in Jupyter as a table of its fields."""

    def __init_subclass__(cls) -> None:
        # Or IPython would prefer the dataclass's own repr, which prints every digit of every array.
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    def _rows(self, prefix: str = "") -> list[tuple[str, object, str]]:
        assert is_dataclass(self)
        rows = []
        for item in fields(self):
            name, value = prefix + item.name, getattr(self, item.name)
            if not item.repr or (item.metadata.get("optional") and value is item.default):
                continue
            if isinstance(value, Record):
                rows += value._rows(f"{name}.")
            elif isinstance(value, tuple):
                for index, part in enumerate(value):
                    rows += part._rows(f"{name}[{index}].")
            else:
                rows.append((name, value, item.metadata.get("unit", "")))
        return rows

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self._table()))

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        return Table([type(self).__name__, "value", "unit"], self._rows(), prose=(0, 2))
