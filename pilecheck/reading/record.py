"""Reads the record of driving that a case names: a log, or a final set, for each pile."""

from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from piletools.catalogue import Catalogue, is_diesel

from . import log, piles
from .clearing import clearance
from .errors import CaseError, Notes, plain, quoted
from .grid import Grid
from .headings import Heading, Subject
from .naming import folded
from .remarks import DamageRemark, Remarks
from .source import Source
from .tables import Sheet, TableRow, decimal_marks
from .vocabulary import pile_name, understand


@dataclass(frozen=True)
class PileRecord:
    """What the log says of one pile, which has no `name` if it is alone and is given none.

    It has `rows`, from the top down with those of a restrike last, or else an `error`. A pile with
    an error, with `damage`, or with a question in its `notes`, must never be accepted.
    """

    name: str
    rows: tuple[TableRow, ...] = ()
    damage: tuple[DamageRemark, ...] = ()
    notes: Notes = field(default_factory=Notes)
    error: str = ""
    cleared: Collection[str] = ()  # the texts that the case clears, folded


@dataclass(frozen=True)
class DrivingRecord:
    """Every pile of the log. `clearance` has a line to act on for each text that can be cleared.

    A question of the whole file, such as a sheet that was not read, is in the case's own notes.
    """

    piles: tuple[PileRecord, ...] = ()
    clearance: str = ""
    file: str = ""
    uncleared: tuple[str, ...] = ()  # the texts that `clearance` offers

    @property
    def only(self) -> PileRecord | None:
        """The pile, if there is just one."""
        return self.piles[0] if len(self.piles) == 1 else None


def read(source: Source, catalogue: Catalogue) -> DrivingRecord:
    """The piles of the log, or none if the case has no log."""
    values = source.values
    if "log.file" not in values:
        return DrivingRecord()
    subject = log.DIESEL_SUBJECT if _has_diesel(values, catalogue) else log.SUBJECT
    headings, grids = source.open_all("log", subject)
    given = values.get("log.cleared", ())
    whole = Remarks(source.notes, frozenset(map(folded, given)), source.units)
    heard, found = [whole], list[tuple[piles.PileTable, PileRecord]]()
    for heading in headings:
        marks = decimal_marks(heading, subject, values.get("log.decimal"))
        parts = piles.parts(heading)
        piles.check_count(values["log.file"], len(found) + len(parts))
        for part in parts:
            heard.append(remarks := Remarks(Notes(), whole.cleared, source.units))
            found.append((part, _pile(part, remarks, source, subject, marks)))
    records = _told_apart(found) + _other_sheets(source, headings, grids, whole)
    needed = set[str]().union(*(one.doubts for one in heard))
    source.notes.unread += [
        f"{quoted(text)} in log.cleared, which the log does not need"
        for text in given
        if folded(text) not in needed and not folded(text).startswith(log.CHECKED)
    ]
    mentions = whole.uncleared("")
    for remarks, pile in zip(heard[1:], records[: len(found)], strict=True):
        mentions += remarks.uncleared(pile.name)
    offer = clearance(given, mentions, source.units)
    texts = tuple({folded(one.text): one.text for one in mentions}.values())
    return DrivingRecord(tuple(records), offer, values["log.file"], texts)


def take_notes(record: DrivingRecord, notes: Notes) -> None:
    """The notes and the error of a pile that is alone in its log are the case's own."""
    if not (pile := record.only):
        return
    for kind, said in vars(pile.notes).items():
        getattr(notes, kind).extend(said)
    if record.clearance:
        notes.ask(record.file, record.clearance)
    if pile.error:
        raise CaseError(pile.error)


def _pile(
    part: piles.PileTable,
    remarks: Remarks,
    source: Source,
    subject: Subject,
    marks: dict[str, bool],
) -> PileRecord:
    level, rake = source.values.get("soil.ground_elevation"), source.values.get("pile.rake", 0)
    remarks.name = pile_name(part.name) or part.name
    rows: tuple[TableRow, ...] = ()
    error = part.error
    if not error:
        try:
            sheet = Sheet(part.heading, subject, None, source.units, remarks.notes, marks=marks)
            rows = log.read(sheet, part, remarks, level, rake)
        except CaseError as fault:
            error = str(fault)
    damage = tuple(remarks.damage)
    return PileRecord(remarks.name, rows, damage, remarks.notes, error, remarks.cleared)


def _told_apart(found: list[tuple[piles.PileTable, PileRecord]]) -> list[PileRecord]:
    """Where piles on several sheets have one name, or none, the sheet's name is added."""
    if len(found) == 1:
        return [found[0][1]]
    uses = Counter(folded(pile.name) for _, pile in found)
    sheets = Counter(folded(pile.name) for part, pile in found if part.alone)
    records = []
    for part, pile in found:
        grid, key = part.heading.grid, folded(pile.name)
        name = pile.name or grid.sheet or f"column {part.heading.columns[0].heading}"
        error = pile.error
        if key and uses[key] > 1 and grid.sheet:
            name = f"{pile.name} ({grid.sheet})"
        if key and part.alone and sheets[key] > 1:
            error = error or (
                f"{grid.name}: another sheet also holds the pile {quoted(pile.name)}: put its "
                "whole log on one sheet, or correct the name"
            )
        records.append(replace(pile, name=name, error=error))
    return records


def _other_sheets(
    source: Source, headings: list[Heading], grids: list[Grid], whole: Remarks
) -> list[PileRecord]:
    """Ask about each sheet that nothing read. One that is named as a pile is that pile's error."""
    name, records = source.values["log.file"], []
    empty = {grid.sheet for grid in grids if not grid.rows}
    for title in headings[0].grid.other_sheets:
        chosen = "log.sheet" in source.values and understand(title) is None
        if source.sheets[name, title] or title in empty or chosen:
            continue
        where = f"{name}, sheet {quoted(title)}"
        if mark := pile_name(title, labelled=len(headings) == 1):
            error = f"{where}: it is hidden, or has no headings: {log.SUBJECT.hint}"
            records.append(PileRecord(mark, error=error))
        else:
            whole.ask(where, f"sheet {plain(title)}", "it was not read, and may bear on the pile")
    return records


def _has_diesel(values: Mapping[str, Any], catalogue: Catalogue) -> bool:
    model = values.get("hammer.model", "")
    with suppress(ValueError):
        return catalogue.find("hammers", model).type == "diesel"
    return values.get("hammer.type") == "diesel" or is_diesel(model)
