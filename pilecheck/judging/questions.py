"""What a log puts in doubt without failing the pile. Most are questions, which can be cleared."""

import math

import numpy as np

from piletools.arguments import Floats
from piletools.units import g

from ..reading import units as m
from ..reading.log import CHECKED, EFFORTS, FEW_BLOWS
from ..reading.naming import folded, toml_text
from ..reading.tables import TableRow
from .counts import (
    STOPPING,
    SUDDEN,
    Counts,
    blows_counted,
    credited_resistance,
    ended_at_refusal,
    logged_stroke,
    points,
    stroke_place,
    unexplained_falls,
)
from .findings import PASS, Check
from .job import STROKE_TOLERANCE, Job
from .worksheet import Worksheet

_BRIEF, _RISE = 0.5, 1.5  # m, and a factor: a last count that jumps so is suspect
_REMOULDED = 3.0  # m, assumed: of driving, in which the set-up of a pause is lost again
_CARRIED = 2.0  # m, assumed: over this, a diesel's stroke may have changed
_FAR_BELOW = 2 / 3  # assumed: of what is needed, a Hiley value that contradicts the pass
_AGREE, _AGREE_BY_RATE = 1.1, 1.2  # assumed: factors within which two strokes are the same


def ask_unless_cleared(
    sheet: Worksheet, log: Counts, row: TableRow, what: str, doubt: str, cure: str
) -> bool:
    """A question about one row of one pile, unless the case says that it has been checked."""
    pile = f" pile {log.pile}," if log.pile else ""
    text = f"{CHECKED}{pile} {what} at {sheet.show(row.values['depth'])}"
    if folded(text) in log.cleared:
        sheet.interpret(row.where, text, "cleared by the user, and so not counted")
        return False
    by_hand = f"once you are satisfied, add {toml_text(text)} to cleared under [log]"
    sheet.ask(row.where, doubt, f"{cure}; or, {by_hand}")
    return True


def check_strokes(job: Job, sheet: Worksheet, log: Counts) -> None:
    """Warn of a stroke that is not credited in full."""
    high = (log.strokes > STROKE_TOLERANCE * log.steady) & (log.depths >= log.depths[-1] - SUDDEN)
    for n in np.flatnonzero(high)[-1:]:
        sheet.warn_at(
            log.rows[n].where,
            f"the logged stroke of {sheet.show(log.strokes[n])} is well above the "
            f"{sheet.show(log.steady[n])} that the fuel setting sustains. That is a sign of "
            f"pre-ignition, which takes much of the energy, so {sheet.show(log.credited[n])} is "
            "credited",
            "correct fuel_setting, or strike again with the hammer cool",
        )
    own = job.system.hammer.stroke
    for n in np.flatnonzero(log.strokes > 1.02 * own)[:1]:
        sheet.warn_at(
            stroke_place(log.rows[n]),
            f"a stroke of {sheet.show(log.strokes[n])} is longer than the hammer's, so it counts "
            f"for the stresses but only {sheet.show(own)} for the resistance",
            "correct one of them",
        )
    for n in np.flatnonzero(log.longest[:-1] > _AGREE_BY_RATE * log.strokes[:-1])[-1:]:
        sheet.warn_at(
            log.rows[n].where,
            f"its stroke and its rate disagree, so {sheet.show(log.longest[n])} counts for the "
            f"stresses but only {sheet.show(log.credited[n])} for the resistance",
            "correct one of them",
        )
    doubts = [(row, doubt) for row in log.rows if (doubt := _other_stroke(job, sheet, log, row))]
    for row, doubt in doubts[-1:]:
        more = f". Rows above it that disagree too: {len(doubts) - 1}" if doubts[1:] else ""
        cure = "correct or remove one of them"
        ask_unless_cleared(sheet, log, row, "two strokes", doubt + more, cure)


def _other_stroke(job: Job, sheet: Worksheet, log: Counts, row: TableRow) -> str:
    """What else gives the stroke of a row, and disagrees with the one that was used."""
    values, hammer = row.values, job.system.hammer
    if "overridden" not in values and len(values.keys() & {*EFFORTS}) < 2:
        return ""
    used, within = logged_stroke(job, row), _AGREE_BY_RATE if "rate" in values else _AGREE
    said = f"a stroke of {sheet.show(used)} was used, but"
    stated = values.get("overridden")
    if stated and np.abs(np.log(log.strokes / stated)).min() > math.log(within):
        return f"{said} {row.place('overridden')} gives {sheet.show(stated)}"
    if "energy" in values:  # which may be that of the fall, or what is left of it at impact
        fall = values["energy"] / (hammer.ram_mass * g)
        if not 0.9 * hammer.efficiency * used <= fall <= within * used:
            return f"{said} the energy is that of {sheet.show(fall)}"
    if row is log.rows[-1] and values.keys() >= {"rate", "stroke"}:
        other = log.longest[-1]
        if other > within * used:
            giver = "log" if other == values["stroke"] else "rate"
            return f"{said} the {giver} gives {sheet.show(other)}"
    return ""


def mind_pause(job: Job, sheet: Worksheet, log: Counts, wanted: float) -> None:
    """A count soon after a pause has set-up in it, and must not be credited with that again."""
    near = np.flatnonzero(log.depths[:-1] >= log.depths[-1] - _REMOULDED).tolist()
    stops = [n for n in near if "paused" in log.rows[n + 1].values]
    needed = job.requirement_at(float(log.depths[-1]))
    if not (stops and needed):
        return
    before, last = credited_resistance(job, points(log, [stops[0], -1]))
    if before < wanted and last < needed.restrike:
        proved, short_of = sheet.apart(last, needed.restrike, m.FORCE)
        ask_unless_cleared(
            sheet,
            log,
            log.rows[stops[0] + 1],
            "pause",
            f"driving had stopped {sheet.show(log.depths[-1] - log.depths[stops[0]])} above its "
            f"end, so the last count may have set-up in it already. It proves "
            f"{proved}, and {short_of} is needed after set-up",
            "log a restrike",
        )


def mind_jump(
    job: Job, sheet: Worksheet, log: Counts, predicted: Floats | None, wanted: float | None
) -> None:
    """A pass must not rest on a last count that nothing leads up to."""
    if not _jumps(job, log, predicted):
        return
    if wanted and credited_resistance(job, points(log, [-2]))[0] < wanted:
        before, last = (sheet.show(count, m.COUNT) for count in log.counts[-2:])
        doubt = (
            f"the pass rests on the last count alone, which jumps from {before} to {last}. The "
            "layers do not predict that, so it may be an obstruction, a restrike or a slip"
        )
        ask_unless_cleared(
            sheet, log, log.rows[-1], "jump", doubt, "log more of the driving, or a restrike"
        )
    else:
        sheet.warn_at(
            log.rows[-1].where,
            "the count jumps in the last step alone: if that is a restrike "
            "or an obstruction, it does not show the end of driving",
            "mark it as a restrike, or log more of the driving",
        )


def mind_carried(job: Job, sheet: Worksheet, log: Counts, wanted: float) -> None:
    """A diesel's stroke is not set but observed, so one from far above proves little."""
    last = log.rows[-1]
    if not (job.diesel and last.values.keys() & {*EFFORTS}):
        return
    seen = next(row.values["depth"] for row in log.rows if stroke_place(row) == stroke_place(last))
    if (
        log.depths[-1] - seen > _CARRIED
        and credited_resistance(job, points(log, [-1], 2 / 3))[0] < wanted
    ):
        doubt = (
            f"the pass rests on a stroke of {sheet.show(log.credited[-1])}, which was last noted "
            f"{sheet.show(log.depths[-1] - seen)} above, and a diesel's stroke changes"
        )
        ask_unless_cleared(
            sheet, log, last, "stroke", doubt, "write the stroke or the rate by the last count"
        )


def mind_hiley(sheet: Worksheet, log: Counts, hiley: float | None, wanted: float) -> None:
    if hiley is not None and hiley < _FAR_BELOW * wanted:
        doubt = (
            f"with the measured temporary compression, Hiley's formula gives only "
            f"{sheet.show(hiley, m.FORCE)} where {sheet.show(wanted, m.FORCE)} is needed. The "
            "ground may be springier than the wave equation takes it to be, or the pile damaged"
        )
        ask_unless_cleared(
            sheet, log, log.rows[-1], "compression", doubt, "measure it again, or log a restrike"
        )


def _jumps(job: Job, log: Counts, predicted: Floats | None) -> bool:
    """Whether the count rises in a short last step, as nothing explains, and not to refusal."""
    if (
        log.counts.size < 2
        or log.depths[-1] - log.depths[-2] >= _BRIEF
        or ended_at_refusal(job, log)
    ):
        return False
    ends = log._replace(counts=log.counts[-2:], credited=log.credited[-2:])
    return bool(
        unexplained_falls(job, ends, None if predicted is None else predicted[-2:])[1, 0] > _RISE
    )


def mind_few_blows(sheet: Worksheet, check: Check, log: Counts) -> None:
    """A pass must not rest on the length that a blow or two drove the pile."""
    blows = blows_counted(log)[-1]
    brief = blows < log.counts[-1] * STOPPING
    if check.verdict == PASS and blows < FEW_BLOWS - 0.5 and brief:
        sheet.ask(
            log.rows[-1].where,
            f"the resistance rests on a count of fewer than {FEW_BLOWS} blows, which are too few "
            "to prove it",
            'count ten blows or more, and write them as in "10/25 mm"',
        )
