"""The cells of a CSV file or of a sheet, before anything is known of what they mean."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .errors import CaseError, plain
from .files import decode
from .naming import Named

MAX_ROWS = 20_000
MAX_COLUMNS = 200
_CELLS_A_ROW = 25  # on average
MAX_CELLS = _CELLS_A_ROW * MAX_ROWS
Cell = str | float


class Options(NamedTuple):
    """What a case may say beside the name of a file. `hole` and `area_ratio` are for a CPT."""

    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    hole: str | None = None
    area_ratio: float | None = None
    columns: tuple[Named, ...] = ()
    section: str = ""  # of the case, for messages


@dataclass(frozen=True)
class Grid:
    """One reading of a file: its rows that are not empty, under the numbers that a user sees.

    Columns count from 0. `copies` are the cells, by row and column, that a merged cell filled.
    """

    name: str
    rows: dict[int, list[Cell]]
    delimiter: str = ""
    guessed: bool = False
    sheet: str = ""
    other_sheets: tuple[str, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    copies: frozenset[tuple[int, int]] = frozenset()
    comments: tuple[str, ...] = ()  # the text of notes on cells, and of text boxes
    margins: tuple[str, ...] = ()  # the text of the printed page's headers and footers
    drawings: int = 0  # pictures, shapes and controls, which cannot be read
    struck: frozenset[tuple[int, int]] = frozenset()  # the cells that are struck through
    stale: bool = False  # it has formulas, which the workbook does not keep up to date
    widths: dict[int, int] = field(default_factory=dict)  # of a text's rows, with empty cells too

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, [])
        return cells[column] if column < len(cells) else ""

    def text(self, row: int) -> str:
        cells = (f"{c:g}" if isinstance(c, float) else str(c) for c in self.rows[row])
        return ", ".join(filter(None, cells))


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def text_grids(name: str, data: bytes, encoding: str | None, most_rows: int) -> Iterator[Grid]:
    """A grid for each delimiter that a text file might use."""
    text, guessed = decode(name, data, encoding)
    hint = re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.I)
    marks = [hint[1]] if hint else [mark for mark in "\t;,|" if mark in text]
    text = text[hint.end() :] if hint else text
    if text.count("\n") > 10 * most_rows:
        raise too_long(name, most_rows)
    failure, found = "", False
    for mark in marks or [","]:
        reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
        widths: dict[int, int] = {}
        try:
            rows = filled(name, _measured(reader, widths), most_rows)
        except csv.Error as error:
            failure = f"{name}, row {reader.line_num}: {error}: look for a quote that is not closed"
            continue
        found = True
        yield Grid(name, rows, mark, guessed, widths=widths)
    if not found:
        raise CaseError(failure)


def _measured(lines: Iterable[list[str]], widths: dict[int, int]) -> Iterator[list[str]]:
    for number, line in enumerate(lines, 1):
        widths[number] = len(line)
        yield line


def too_long(name: str, most_rows: int = MAX_ROWS) -> CaseError:
    return CaseError(
        f"{name}: the table is larger than the limit of {most_rows:,} rows, {MAX_COLUMNS} columns "
        f"and {_CELLS_A_ROW * most_rows:,} cells"
    )


def filled(name: str, lines: Iterable[Iterable[Cell]], most_rows: int) -> dict[int, list[Cell]]:
    """The lines that hold anything, by number, with their text made plain."""
    rows, count = {}, 0
    for number, line in enumerate(lines, 1):
        cells = [_unwrap(cell) if cell and isinstance(cell, str) else cell for cell in line]
        count += len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows[number] = cells
        if len(rows) > most_rows or len(cells) > MAX_COLUMNS or count > _CELLS_A_ROW * most_rows:
            raise too_long(name, most_rows)
    return rows


def _unwrap(cell: str) -> str:
    """A cell's text, less the ="..." that keeps a spreadsheet from converting it."""
    if re.search(r"\n.*\d[,;\t]", cell) and (cell.count("\n") > 1 or re.search(r"\n\d", cell)):
        raise csv.Error("one cell runs over several rows")
    text = plain(cell)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text
