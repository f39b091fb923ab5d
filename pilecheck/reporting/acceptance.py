"""The acceptance table: a row for each pile of a log, worst first."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from piletools.display import Table

from ..judging.chart import COUNT, DEPTH, Chart, Series
from ..judging.findings import FAIL, NOT_RUN, Check, JudgedPile, Judgement
from ..judging.log import BY_HILEY, PROVED
from ..reading import units as m
from ..reading.errors import listing, pile_names, quoted
from ..reading.quantity import figure, show
from . import summary
from .summary import INCOMPLETE, NOT_ACCEPTABLE, WORST_FIRST

CSV_START = "\ufeffcase,"  # the mark makes Excel read UTF-8
_NAMED = 4  # piles, that a plot picks out
_JUDGED_BY = {"resistance": "log_resistance", "at restrike": "restrike"}  # each column's check


@dataclass(frozen=True, kw_only=True)
class PileResult:
    """One row of the acceptance table, in SI. A number that is not known is None.

    Attributes
    ----------
    name, verdict, reason
        The verdict is that which the pile would get alone, and the reason is in whole sentences.
    depth, blows_per_metre, permanent_set, stroke
        At the end of driving. The set is that of one blow.
    resistance, restrike_resistance
        What the last count of the driving proves, and that of a restrike, by the wave equation.
    hiley
        The resistance by Hiley's formula, if the temporary compression was measured.
    error
        Why the pile could not be judged, if it could not. It is then never acceptable.
    checks, warnings, questions
        As in a :class:`Result`, of this pile.
    """

    name: str
    verdict: str
    reason: str
    depth: float | None = None
    blows_per_metre: float | None = None
    permanent_set: float | None = None
    stroke: float | None = None
    resistance: float | None = None
    restrike_resistance: float | None = None
    hiley: float | None = None
    error: str = ""
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()
    questions: tuple[str, ...] = ()


def judged(found: Judgement) -> Sequence[JudgedPile]:
    """Each pile, in the order of the log, whether it holds one or many."""
    only = found.case.contents.record.only
    return [JudgedPile(only, found)] if only else found._piles


def piles(found: Judgement) -> tuple[PileResult, ...]:
    """Worst first: by verdict, errors, the worst failure, questions, and least resistance."""

    def rank(pile: PileResult) -> tuple[int, bool, float, bool, float]:
        used = max((c.utilisation or 1 for c in pile.checks if c.verdict == FAIL), default=0)
        place = WORST_FIRST.index(pile.verdict)
        return place, not pile.error, -used, not pile.questions, pile.resistance or 0

    return tuple(sorted(map(_row, judged(found)), key=rank))


def _row(pile: JudgedPile) -> PileResult:
    record, found = pile.record, pile.found
    if not found:
        damage = listing((quoted(one.words) for one in record.damage), 3)
        reason = f"It could not be judged: {'; '.join(pile.error.splitlines())}."
        return PileResult(
            name=record.name,
            verdict=NOT_ACCEPTABLE if damage else INCOMPLETE,
            reason=f"The log records damage: {damage}. {reason}" if damage else reason,
            error=pile.error,
            warnings=tuple(record.notes.warnings),
            questions=tuple(record.notes.questions),
        )
    step = found._steps["log"]
    values = {one.name: one.value for one in step.values}
    depth, stroke, count = (float(column.value[-1]) for column in step.columns[:3])
    reason = _reason(found, values[PROVED])
    return PileResult(
        name=record.name,
        verdict=summary.verdict(found),
        reason=" ".join([reason, *(one for one in step.remarks if one[1:] not in reason)]),
        depth=depth,
        blows_per_metre=count,
        permanent_set=1 / count if count else math.inf,
        stroke=stroke,
        resistance=values[PROVED],
        restrike_resistance=next((c.value for c in found.checks if c.name == "restrike"), None),
        hiley=values.get(BY_HILEY),
        checks=found.checks,
        warnings=found.warnings,
        questions=found.questions,
    )


def _failure(check: Check, units: str, resistance: float) -> str:
    """A note is left out where the pile's own row says as much."""
    sentence = summary.finding(check, units)
    shown = check.name == "log_depth" or (check.name, check.value) == ("log_resistance", resistance)
    return sentence.replace(f" ({check.note})", "") if shown else sentence


def _reason(found: Judgement, resistance: float) -> str:
    """Its failures; or else a question, its own first; or else what was not run."""
    if failed := [check for check in found.checks if check.verdict == FAIL]:
        return " ".join(_failure(check, found._units, resistance) for check in failed)
    if found.questions:
        record = found.case.contents.record
        asked = [one for one in found.questions if one != f"{record.file}: {record.clearance}"]
        first = next(iter(record.piles[0].notes.questions), asked[-1])
        more = len(asked) - 1
        others = f" Other questions: {more}." if more else ""
        return f"A question is open: {first.partition('. To clear this')[0]}.{others}"
    skipped = [c for c in found.checks if c.applies and c.verdict == NOT_RUN]
    if skipped:
        return f"It passes all that was run. Not run: {summary.topics(skipped)}."
    if summary.final_set_alone(found):
        return "Its final set passes. The driving on the way down was not checked."
    return "It passes every check that applies."


def by_verdict(found: Judgement, rows: Sequence[PileResult]) -> list[str]:
    """A sentence for each verdict, which names its piles."""
    verdicts = {pile.name: pile.verdict for pile in rows}
    sentences = []
    for verdict in WORST_FIRST:
        names = [one.record.name for one in judged(found) if verdicts[one.record.name] == verdict]
        sentences += [f"{verdict.capitalize()}: {pile_names(names)}."] if names else []
    return sentences


def headline(found: Judgement, rows: Sequence[PileResult]) -> list[str]:
    """The verdict on one pile or on many, and what it does not cover."""
    if not found._piles:
        return summary.headline(found)
    counts = [(sum(pile.verdict == one for pile in rows), one) for one in WORST_FIRST]
    shares = listing(f"{n:,} {'is' if n == 1 else 'are'} {one}" for n, one in counts if n)
    first = f"{summary.verdict(found).upper()}. Of {len(rows):,} piles, {shares}."
    first += summary.clear_first(found)
    questions = [f"Question: {question}." for question in found.questions]
    return [first, *by_verdict(found, rows), *questions, summary.cover(found)]


def _columns(found: Judgement, rows: Sequence[PileResult]) -> list[tuple[str, m.Shown, list[Any]]]:
    """The numbers that any pile has. A log of sets is shown in sets, for ten blows."""
    ends = [one.record.rows[-1].values for one in judged(found) if one.record.rows]
    sets = [None if pile.permanent_set is None else 10 * pile.permanent_set for pile in rows]
    last = "last count", m.COUNT, [pile.blows_per_metre for pile in rows]
    columns: list[tuple[str, m.Shown, list[Any]]] = [
        ("depth", m.LENGTH, [pile.depth for pile in rows]),
        ("set of 10 blows", m.SIZE, sets) if all("set" in end for end in ends) else last,
        ("stroke", m.LENGTH, [pile.stroke for pile in rows]),
        ("resistance", m.FORCE, [pile.resistance for pile in rows]),
        ("at restrike", m.FORCE, [pile.restrike_resistance for pile in rows]),
        ("by Hiley", m.FORCE, [pile.hiley for pile in rows]),
    ]
    return [column for column in columns if any(value is not None for value in column[2])]


def table(found: Judgement, rows: Sequence[PileResult]) -> Table:
    """Each heading has its unit on a second line."""
    units, columns = found._units, _columns(found, rows)
    header = ["pile", "verdict", *(f"{n}\n{kind[units].label}" for n, kind, _ in columns), "reason"]

    def cell(pile: PileResult, name: str, kind: m.Shown, value: Any) -> str:
        if value in (None, math.inf):
            return "-"
        check = next((one for one in pile.checks if one.name == _JUDGED_BY.get(name)), None)
        return summary.cell(value, kind[units], summary.digits_of(check, units))

    cells = [
        [cell(pile, name, kind, value) for pile, value in zip(rows, values, strict=True)]
        for name, kind, values in columns
    ]
    cells[0] = ["-" if one is None else f"{m.LENGTH[units](one):.2f}" for one in columns[0][2]]
    lines = [
        [pile.name or "-", pile.verdict, *numbers, pile.reason]
        for pile, *numbers in zip(rows, *cells, strict=True)
    ]
    return Table(header, lines, prose=(0, 1, len(header) - 1))


def beside_hiley(found: Judgement, rows: Sequence[PileResult]) -> list[str]:
    """For a pile that is alone, and so has no table."""
    if len(rows) != 1 or rows[0].hiley is None or rows[0].resistance is None:
        return []
    waves, hiley = (show(one, m.FORCE, found._units) for one in (rows[0].resistance, rows[0].hiley))
    return [
        f"The last count proves {waves} by the wave equation. With the measured temporary "
        f"compression, Hiley's formula gives {hiley}."
    ]


def to_csv(found: Judgement, rows: Sequence[PileResult]) -> str:
    units, columns = found._units, _columns(found, rows)
    titles = [kind[units].title(name) for name, kind, _ in columns]
    numbers = [
        ["" if one in (None, math.inf) else kind[units](one) for one in values]
        for _, kind, values in columns
    ]
    lines = (
        [found._name, pile.name, pile.verdict, *own, pile.reason]
        for pile, *own in zip(rows, *numbers, strict=True)
    )
    return spreadsheet(["pile", "verdict", *titles, "reason"], lines)


def spreadsheet(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    """CSV whose first column is "case". No text in it is a formula."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow([CSV_START[:-1], *header])
    writer.writerows(map(_exported, row) for row in rows)
    return file.getvalue()


def _exported(value: Any) -> str:
    if not isinstance(value, str):
        return "refusal" if value == math.inf else figure(value, 6).replace(",", "")
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after each.
    parts = value.split(";")
    return ";".join(f"'{p}" if p.lstrip(' "')[:1] in tuple("=+-@") else p for p in parts)


def chart(found: Judgement, rows: Sequence[PileResult]) -> Chart:
    """All the logs on one plot, with the piles that fail picked out."""
    logs = {one.record.name: one.found._steps["log"].columns for one in judged(found) if one.found}
    failed = [pile.name for pile in rows if pile.verdict == NOT_ACCEPTABLE and pile.name in logs]
    others = [name for name in logs if name not in failed]

    def joined(names: Sequence[str], label: str, style: Any) -> list[Series]:
        counts = [np.append(logs[name][2].value, np.nan) for name in names]
        depths = [np.append(logs[name][0].value, np.nan) for name in names]
        if not names:
            return []
        return [Series(np.concatenate(counts), np.concatenate(depths), label, style)]

    series = joined(others, "other piles" if failed else "each pile", "faint")
    if len(failed) > _NAMED:
        series += joined(failed, "not acceptable", "thin")
    else:
        series += [one for name in failed for one in joined([name], f"pile {name[:12]}", "line")]
    ends = [pile.blows_per_metre for pile in rows if pile.blows_per_metre]
    right = 4 * float(np.median(ends)) if ends else None
    alt = "The blow count of every pile, by depth."
    title = "All the logs"
    return Chart(title, alt, COUNT, DEPTH, series, right=right, down=True, from_ground=False)
