"""Hears every word of one pile's log. What it does not wholly understand, it asks about."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from . import units as m
from . import vocabulary as known
from .clearing import Mention
from .errors import CaseError, Notes, quoted
from .grid import Cell
from .key import MAX_TEXT
from .naming import folded
from .quantity import show
from .tables import BLANK, Sheet, TableRow, is_bare, is_total
from .vocabulary import Says, Statement

_DATED = re.compile(r"(?:date|time|date driven)[: ]+(.*)", re.I)
_DECIDES = (Says.DAMAGE, Says.RESTRIKE, Says.STROKE)
_OF_THE_PILE = ("remark", "damage", "restrike", "blows", "set", "depth", "elevation", "from")
_FLAGS = {"damage": Says.DAMAGE, "restrike": Says.RESTRIKE}


class DamageRemark(NamedTuple):
    """A plain statement that a pile is damaged."""

    where: str
    words: str


def cleared_texts(given: object) -> tuple[str, ...]:
    """The key log.cleared."""
    texts = given if isinstance(given, list) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise ValueError('it must be a list of texts in quotes, as in ["rain", "new cushion"]')
    return tuple(texts)


@dataclass
class Remarks:
    """What has been heard of one pile. A statement is added to the values of its row.

    `cleared` holds the texts that the case clears, folded. `doubts` holds every text that needed
    clearing.
    """

    notes: Notes
    cleared: Collection[str]
    units: str
    name: str = ""
    damage: list[DamageRemark] = field(default_factory=list)
    doubts: set[str] = field(default_factory=set)
    _uncleared: list[tuple[str, TableRow]] = field(default_factory=list)
    _asked: set[str] = field(default_factory=set)

    def ask(self, where: str, text: str, doubt: str = "", *, row: TableRow | None = None) -> None:
        """A question that the user may clear. The same words are asked about once."""
        key, row = folded(text), row or TableRow(where, {})
        self.doubts.add(key)
        if "cleared" in row.values or key in self.cleared:
            self.notes.interpret(where, text, "cleared by the user, and so not counted")
            return
        self._uncleared.append((text, row))
        if key not in self._asked:
            self._asked.add(key)
            self.notes.ask(where, doubt or f"{_in_full(text)} is not understood")

    def uncleared(self, pile: str) -> list[Mention]:
        """Each place of a text that still needs clearing, once the rows have their depths."""
        return [
            Mention(text, pile, row.values.get("depth"), row.where) for text, row in self._uncleared
        ]

    def hear(self, row: TableRow, where: str, text: str, *, shared: bool, label: str = "") -> None:
        """One piece of text. It may be `shared` by several piles, or under an unknown `label`."""
        found = known.understand(text, of_the_pile=not label)
        if label and found is not None and not any(one.says in _DECIDES for one in found):
            found = None  # "none" means little until it is known what there is none of
        if found is not None:
            self._take(row, where, text, found, shared=shared)
            return
        for clause in known.clauses(text):
            for one in known.understand(clause, of_the_pile=not label) or []:
                if one.says in _DECIDES:
                    self.notes.ask(
                        where,
                        f"{_in_full(text)} is not understood, and cannot be cleared, since part of "
                        f"it reads as: {one.says.value}. To clear this, write that part in a cell "
                        "of its own, or reword it",
                    )
                    return
        self.ask(where, f"{label}: {text}" if label else text, row=row)

    def _take(
        self, row: TableRow, where: str, text: str, found: list[Statement], *, shared: bool
    ) -> None:
        for says, stroke in found:
            if shared and says is not Says.NOTHING:
                self.notes.ask(
                    where,
                    f"{_in_full(text)} is not tied to one pile's count. To clear this, write it "
                    "in that pile's own row and column",
                )
                return
            meaning = says.value
            if says is Says.DAMAGE:
                self.damage.append(DamageRemark(where, text))
                row.values["damage"] = "yes"
            elif says is Says.STROKE:
                meaning = f"a stroke of {show(stroke, m.LENGTH, self.units)}"
                if abs(row.values.setdefault("stroke", stroke) - stroke) > 0.01 * stroke:
                    self.notes.ask(where, f"{_in_full(text)} is not the row's stroke: correct one")
                row.places["stroke"] = where
            elif says is not Says.NOTHING:
                row.values[says.name.lower()] = "yes"
            self.notes.interpret(where, text, meaning)

    def line(self, row: TableRow, cells: Sequence[Cell], *, title: bool, shared: bool) -> None:
        """A line with no count: of the title, between the rows, or under them.

        A stroke, a name or a date is taken from beside its label. The rest is heard as one text.
        """
        texts, rest = [str(cell) for cell in cells if str(cell).strip("-—")], []
        if is_total(texts) and all(map(is_bare, texts[1:])):
            self.notes.unread.append(f"{row.where}: {quoted(', '.join(texts))}")
            return
        while texts:
            pair = f"{texts[0].rstrip(':')}: {texts[1]}" if len(texts) > 1 else ""
            if self._labelled(row, texts[0], title=title, shared=shared):
                del texts[:1]
            elif pair and self._labelled(row, pair, title=title, shared=shared):
                del texts[:2]
            elif pair and known.understand(pair) is not None:
                self.hear(row, row.where, pair, shared=shared)
                del texts[:2]
            else:
                rest.append(texts.pop(0))
        if rest:
            self.hear(row, row.where, ", ".join(rest), shared=shared)

    def _labelled(self, row: TableRow, text: str, *, title: bool, shared: bool) -> bool:
        """Take a name, a date, a stroke or a form's own title, if that is what `text` is."""
        dated = _DATED.fullmatch(text)
        day = dated[1] if dated else "" if is_bare(text) else text
        if re.search(r"\d", day) and known.is_date(day):
            row.values["date"] = day
        elif name := known.pile_name(text, labelled=True):
            self._name(row.where, name, title=title)
        elif stroke := known.stroke_in(text):
            self._take(row, row.where, text, [stroke], shared=shared and not title)
        else:
            return known.is_one_of(text, known.TITLES) or bool(
                re.fullmatch(r"(?i)sheet ?\d+", text)
            )
        return True

    def _name(self, where: str, name: str, *, title: bool) -> None:
        if folded(name) == folded(self.name):
            return
        if not title:
            raise CaseError(f'{where}: it begins the pile {quoted(name)}: add a column "pile"')
        if self.name:
            doubt = f"it names the pile {quoted(name)}, but this is {quoted(self.name)}"
            self.ask(where, f"pile {name}", doubt)
        self.name = self.name or name

    def row(
        self, sheet: Sheet, row: TableRow, numbers: Collection[int], shared: Collection[int]
    ) -> None:
        """Each cell of a counted row but its `numbers`. Other piles have the `shared` columns."""
        keys = {column.index: column.key for column in sheet.columns}
        for index, cell in self.flags(sheet, row, shared).items():
            key, text = keys.get(index), str(cell)
            if index in numbers or key == "pile" or text.lower() in BLANK:
                continue
            where = sheet.place(row.line, index)
            if key == "date" and known.is_date(text):
                row.values["date"] = f"{row.values.get('date', '')} {text}".strip()
            elif key is None and (known.is_date(text) or known.pile_name(text)):
                continue  # its heading is asked about
            else:
                # Under any heading but these, a bare word may be of something else.
                label = "" if key in _OF_THE_PILE else sheet.label(index)
                self.hear(row, where, text, shared=index in shared, label=label)
            if key == "remark":
                row.values["remark"] = f"{row.values.get('remark', '')} {text}".strip()

    def flags(self, sheet: Sheet, row: TableRow, shared: Collection[int]) -> dict[int, Cell]:
        """Take each yes or no under damage, restrike and cleared, and give the other cells."""
        rest = dict(row.cells)
        for column in sheet.columns:
            if column.key not in (*_FLAGS, "cleared") or column.index not in rest:
                continue
            cell = rest[column.index]
            if known.is_one_of(cell, [*known.NO, "0"]):
                del rest[column.index]
                if column.key == "restrike":
                    row.values["driving"] = "yes"
            elif known.is_one_of(cell, known.YES):
                del rest[column.index]
                if column.key == "cleared":
                    row.values["cleared"] = "yes"
                    continue
                where, text = sheet.place(row.line, column.index), f"{column.heading}: {cell}"
                found = [Statement(_FLAGS[column.key])]
                self._take(row, where, text, found, shared=column.index in shared)
        return rest


def _in_full(text: str) -> str:
    return f'"{text}"' if len(text) <= MAX_TEXT else f'"{text[:MAX_TEXT]}..."'
