"""Cuts a sheet that holds several piles into a table for each."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from .errors import CaseError, quoted
from .grid import Cell
from .headings import COUNTS, Heading
from .naming import folded
from .tables import BLANK, blocks_of, is_bare, is_number, is_total
from .vocabulary import DITTOS, is_one_of, pile_name

MAX_PILES = 1000
_MOST_COPIES = 200_000  # lines of words, times the piles that must each be given them
_TEXT = ("pile", "remark", "date", "damage", "restrike", "cleared")


class PileTable(NamedTuple):
    """One pile's share of a sheet, under its name as written, if it has one there.

    The `shared` rows and columns are other piles' too. It is `alone` if there are no others.
    """

    heading: Heading
    name: str = ""
    alone: bool = True
    shared_rows: Collection[int] = ()
    shared_columns: Collection[int] = ()
    error: str = ""


def parts(heading: Heading) -> list[PileTable]:
    """A part for each pile, whether they stand side by side or are named in a column."""
    found = [one for part in _side_by_side(_listed(heading)) for one in _by_rows(part)]
    return [part._replace(alone=len(found) == 1) for part in found]


def check_count(name: str, count: int) -> None:
    if count > MAX_PILES:
        raise CaseError(f"{name}: it holds over {MAX_PILES:,} piles, the limit: divide it")


def _listed(heading: Heading) -> Heading:
    """Where the case names several columns as one count, beside one depth, each is a pile's."""
    counts = [one for one in heading.columns if one.key in COUNTS]
    listed = all(one.named and not one.group and one.key == counts[0].key for one in counts)
    if not listed or len(counts) < 2 or len(blocks_of(heading.columns)) > 1:
        return heading
    columns = [replace(one, group=one.heading) if one in counts else one for one in heading.columns]
    return heading._replace(columns=columns)


def _side_by_side(heading: Heading) -> list[PileTable]:
    columns, blocks = heading.columns, blocks_of(heading.columns)
    names = list(dict.fromkeys(one.group for one in columns if one.key in COUNTS))
    if len(names) > 1:
        _check_in_line(heading)
        starts = {one.index: one.group if one.group in names else None for one in columns}
        remarks = [one for one in columns if one.key == "remark"]
        if remarks == columns[-1:] and not heading.grid.cell(heading.first, remarks[0].index):
            starts[remarks[0].index] = None  # one for all, at the end of the line
        owners = _owners(heading, starts)
        shared = {index for index, owner in enumerate(owners) if owner is None}
        return [
            PileTable(_cut(heading, owners, name), name, shared_columns=shared) for name in names
        ]
    if len(blocks) > 1 and all(any(one.key == "pile" for one in block) for block in blocks):
        _check_in_line(heading)
        starts = {block[0].index if n else 0: str(n) for n, block in enumerate(blocks)}
        owners = _owners(heading, starts)
        return [PileTable(_cut(heading, owners, str(n))) for n in range(len(blocks))]
    return [PileTable(heading)]


def _check_in_line(heading: Heading) -> None:
    """Refuse a row in which a stray separator may have given each pile its neighbour's cells."""
    grid = heading.grid
    if not grid.widths:  # a workbook has no separators
        return
    numeric = [one.index for one in heading.columns if one.key not in _TEXT]
    body = [n for n in grid.rows if n > heading.last]
    counted = [n for n in body if any(is_bare(grid.cell(n, index)) for index in numeric)]
    if not counted:
        return
    headed = max(grid.widths[heading.first], grid.widths[heading.last])
    usual = max(headed, mode(grid.widths[n] for n in counted))
    ragged = any(grid.widths[n] < usual for n in counted)  # then a split row may be no longer
    remarks = [one.index for one in heading.columns if one.key == "remark"]
    for n in counted:
        cells = grid.rows[n]
        worded = [
            index
            for index in numeric
            if not is_number(cell := grid.cell(n, index)) and str(cell).lower() not in BLANK
        ]
        spilt = any(map(is_bare, cells[headed:]))
        # Words at the end of a row move nothing, if the numbers before them are in their places.
        ends_in_words = len(cells) > usual and not any(map(is_bare, cells[max(numeric) + 1 :]))
        longer = grid.widths[n] > usual and bool(worded or not ends_in_words)
        runs_on = ragged and any(grid.cell(n, one) != "" and one + 1 in worded for one in remarks)
        if spilt or longer or runs_on:
            raise CaseError(
                f"{grid.name}, row {n}: it seems to have a cell too many, so the piles may have "
                f"their neighbours' counts: put quotes round any cell that holds "
                f"{quoted(grid.delimiter)}, or remove the extra cell"
            )


def _owners(heading: Heading, starts: dict[int, str | None]) -> list[str | None]:
    """The pile of each column: that of the known column to its left. None is every pile."""
    owners: list[str | None] = [None]
    for index in range(max(map(len, heading.grid.rows.values()))):
        owners.append(starts.get(index, owners[-1]))
    return owners[1:]


def _cut(heading: Heading, owners: list[str | None], pile: str) -> Heading:
    """The table with other piles' columns blank, less any printed depths below this one's end."""

    def kept(cells: list[Cell]) -> list[Cell]:
        left = [cell if owners[n] in (pile, None) else "" for n, cell in enumerate(cells)]
        return left[: max((n + 1 for n, cell in enumerate(left) if cell != ""), default=0)]

    grid = heading.grid
    rows = {n: cells if n < heading.first else kept(cells) for n, cells in grid.rows.items()}
    own = [index for index, owner in enumerate(owners) if owner == pile]
    end = max(n for n in rows if n <= heading.last or any(grid.cell(n, i) != "" for i in own))
    rows = {
        n: cells
        for n, cells in rows.items()
        if n <= end or not all(cell == "" or is_bare(cell) for cell in cells)
    }
    columns = [one for one in heading.columns if owners[one.index] in (pile, None)]
    return heading._replace(
        grid=replace(grid, rows=rows), cells=kept(heading.cells), columns=columns
    )


def _by_rows(part: PileTable) -> Iterator[PileTable]:
    heading, grid = part.heading, part.heading.grid
    own: dict[str, list[int]] = {}
    names: dict[str, str] = {}
    shared: list[int] = []
    for n, name in _row_names(heading).items():
        if name is None:
            shared.append(n)
            continue
        key = folded(pile_name(name) or name) or f"row {n}"
        own.setdefault(key, []).append(n)
        names.setdefault(key, name)
    if len(own) < 2:
        yield part._replace(name=next(iter(names.values()), "") or part.name)
        return
    check_count(grid.name, len(own))
    if len(own) * len(shared) > _MOST_COPIES:
        raise CaseError(f"{grid.name}: {len(shared):,} lines name no pile: name it in each row")
    common = [n for n in grid.rows if n <= heading.last] + shared
    for key, numbers in own.items():
        rows = {n: grid.rows[n] for n in sorted(common + numbers)}
        nameless = f"{grid.name}, {key}: it names no pile: write the name in each row"
        yield part._replace(
            heading=heading._replace(grid=replace(grid, rows=rows)),
            name=names[key] or key,
            shared_rows=frozenset(shared),
            error="" if names[key] else nameless,
        )


def _row_names(heading: Heading) -> dict[int, str | None]:
    """The pile of each row: None for a line of words that is every pile's, "" if it is in doubt."""
    grid = heading.grid
    naming = [one.index for one in heading.columns if one.key == "pile"]
    numeric = [one.index for one in heading.columns if one.key not in _TEXT]
    body = [n for n in grid.rows if n > heading.last] if naming else []
    written: dict[int, str] = {}
    counted: set[int] = set()
    for n in body:
        cells = (str(grid.cell(n, index)).removesuffix(".0") for index in naming)
        name = " ".join(c for c in cells if c.lower() not in BLANK and not is_one_of(c, DITTOS))
        if any(is_number(grid.cell(n, i)) for i in numeric) and not is_total(grid.rows[n]):
            counted.add(n)
        if name and (n in counted or pile_name(name)):
            written[n] = name
    # A name may stand on a pile's first row alone. In a list of final sets, a blank is a slip.
    order = sorted(counted | written.keys())
    carried = sum(one in written and after not in written for one, after in pairwise(order))
    only = next(iter(written.values())) if len(set(written.values())) == 1 else ""
    carries = 2 * carried > len(written) or bool(only)
    upcoming = iter(written.values())
    before, after = "", next(upcoming, "")
    found: dict[int, str | None] = {}
    for n in body if written else []:
        if n in written:
            before, after = written[n], next(upcoming, "")
            found[n] = before
        elif n in counted:
            found[n] = (before or only) if carries or before == after else ""
        else:
            following = next((m for m in range(n + 1, n + 9) if m in counted), None)
            within = before == after or (carries and following and following not in written)
            found[n] = before if before and within else None
    return found
