"""The findings in words and rows, as the terminal, the form and the report all give them."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from piletools.display import Table, significant

from ..display.units import Unit
from ..judging.findings import FAIL, FLAGGED, NOT_RUN, PASS, Check, Criterion, Judgement, Step
from ..judging.rules import PREDICTIONS, RULES
from ..reading import units as m
from ..reading.errors import listing
from ..reading.quantity import digits_apart, digits_for, rounded, show

ACCEPTABLE, INCOMPLETE, NOT_ACCEPTABLE = "acceptable", "not fully checked", "not acceptable"
WORST_FIRST = NOT_ACCEPTABLE, INCOMPLETE, ACCEPTABLE
HEADER = ["check", "value", "limit", "utilisation", "verdict"]


class Instructions(NamedTuple):
    """The driving criterion: a sentence, the counts if there are any, and more sentences."""

    opening: str
    table: Table | None
    rules: list[str]


def cell(value: Any, unit: Unit, digits: int = 3) -> str:
    if isinstance(value, str):
        return value
    if value == math.inf:
        return "refusal"
    return rounded(unit(float(value)), digits_for(value, unit, digits))


def digits_of(check: Check | None, units: str) -> int:
    """Enough figures to tell a check's value from its limit."""
    if not check or check.value is None or check.limit is None:
        return 3
    return digits_apart(check.value, check.limit, RULES[check.name].measure[units])


def cells(check: Check, units: str) -> list[str]:
    """A check's value, limit, utilisation and verdict."""
    unit, used = RULES[check.name].measure[units], check.utilisation
    digits = digits_of(check, units)
    value, limit = (
        "-" if one is None else f"{cell(one, unit, digits)} {unit.label}".rstrip()
        for one in (check.value, check.limit)
    )
    if check.value == math.inf:  # with no limit, it is a failure that has no number
        value = "refusal" if check.unit == "1/m" else "-" if check.limit is None else "no bound"
    sign = "" if check.limit is None else "max " if check.sense == "at most" else "min "
    share = "-" if used is None or check.limit is None else "> 99"
    if used is not None and used <= 99:  # rounded up, so that a failure never shows as 1.00
        share = f"{max(math.ceil(round(100 * used, 9)), 101 * (used > 1)) / 100:.2f}"
    return [value, sign + limit, share, "FAIL" if check.verdict == FAIL else check.verdict]


def verdict(found: Judgement) -> str:
    if found.failed:
        return NOT_ACCEPTABLE
    skipped = any(check.applies and check.verdict == NOT_RUN for check in found.checks)
    return INCOMPLETE if skipped or found.questions else ACCEPTABLE


def governing(found: Judgement) -> Check | None:
    """The check that uses most of its limit. A log that reaches its depth has not used it up."""
    ran = [check for check in found.checks if check.verdict in (PASS, FAIL)]
    if found.case.contents.record.piles:  # which settles what was predicted
        ran = [check for check in ran if check.name not in PREDICTIONS]
    gates = ("toe_depth", "log_depth", "log_fall", "log")
    ran = [check for check in ran if check.verdict == FAIL or check.name not in gates]
    # A poor prediction is a fault of the model, so a fault of the pile comes before it.
    return max(
        ran,
        key=lambda c: (c.verdict == FAIL, c.name != "log", c.utilisation or 0),
        default=None,
    )


def finding(check: Check, units: str) -> str:
    """A check as a sentence."""
    subject = f"The {check.title.lower()}"
    if check.limit is None or check.utilisation is None:
        return f"{subject} cannot be accepted: {check.note}."
    value, limit, _, _ = cells(check, units)
    bound = limit.partition(" ")[2]
    rule = (
        f"at most {bound} is allowed" if check.sense == "at most" else f"at least {bound} is needed"
    )
    amount = {"refusal": "is at refusal", "no bound": "has no bound"}.get(value, f"is {value}")
    if check.verdict == FLAGGED:
        side = "above" if check.sense == "at most" else "below"
        return (
            f"{subject} {amount} ({check.note}). "
            f"That is {side} {bound}, which calls for a second look but does not fail the pile."
        )
    return f"{subject} {amount}, where {rule} ({check.note})."


def topics(checks: Iterable[Check]) -> str:
    """Some checks in a few words: those of whip are one."""
    names = ("whip" if RULES[c.name].topic == "whip" else c.title.lower() for c in checks)
    return listing(dict.fromkeys(names))


def hammer(found: Judgement) -> str:
    """Its name, or else its kind and the size that the case gives."""
    written = found.case.contents.written
    size = written.get("hammer.ram") or written.get("hammer.energy")
    return written.get("hammer.model") or ", ".join(
        filter(None, [written.get("hammer.type"), size])
    )


def headline(found: Judgement) -> list[str]:
    """Whether the pile is acceptable, what is unsettled, what governs, and what was not checked."""
    failed = [check.title.lower() for check in found.checks if check.verdict == FAIL]
    logged = bool(found.case.contents.log)
    first = f"{verdict(found).upper()}. "
    if failed:
        first += f"The {'pile as driven' if logged else 'plan'} fails on {listing(failed, 20)}."
    elif found.questions:
        first += "No check fails, but what follows must be settled first."
    elif verdict(found) == INCOMPLETE:
        first += "No check fails, but some that apply were not run."
    elif logged:
        first += "The pile as driven passes every check that applies."
    else:
        first = "ACCEPTABLE as a plan. Only its driving log can show that a pile is sound."
    first += clear_first(found)
    lines = [first, *(f"Question: {question}." for question in found.questions)]
    if worst := governing(found):
        lines.append(f"{finding(worst, found._units)} This check governs.")
    return [*lines, cover(found)]


def clear_first(found: Judgement) -> str:
    count = 0 if found.failed else len(found.warnings)
    which = "the warning" if count == 1 else f"the {count} warnings"
    return f" Clear {which} below first." if count else ""


def final_set_alone(found: Judgement) -> bool:
    """Whether a pile that has a record could not be checked for a fall in its count."""
    return any(check.name == "log_fall" and not check.applies for check in found.checks)


def cover(found: Judgement) -> str:
    """What was not checked."""
    skipped = [check for check in found.checks if check.utilisation is None]
    gaps = [check.title.lower() for check in skipped if check.applies and check.verdict != FLAGGED]
    idle = {check.name for check in skipped if not check.applies}
    if "fatigue" in idle:
        gaps.append("fatigue, whose law is for concrete")
    if {"vertical_stiffness", "horizontal_stiffness"} <= idle:
        gaps.append("stiffness in service")
    if "log" in idle:
        gaps.append("the pile as driven, which has no log")
    elif "log_fall" in idle:
        gaps.append("the driving on the way down, since the record is a final set alone")
    elif any(pile.found and final_set_alone(pile.found) for pile in found._piles):
        gaps.append("the driving on the way down, of each pile whose record is a final set alone")
    return f"The check does not cover: {'; '.join(gaps)}." if gaps else "Every check was run."


def _stroke(stroke: float, units: str, way: Callable[[float], int]) -> str:
    """To a hundredth, as the criterion's strokes are chosen, and to the safe side."""
    return f"{way(round(100 * m.LENGTH[units](stroke), 4)) / 100:.2f}"


def _rounded(value: float, way: Callable[[float], int]) -> str:
    """To three figures, and to the safe side."""
    if not 0 < value < math.inf:
        return "-"
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return significant(way(round(value / step, 6)) * step, 3)


def instructions(found: Judgement) -> Instructions | None:
    if not (rule := found.criterion):
        return None
    units, table = found._units, None
    length, count, size = (one[units] for one in (m.LENGTH, m.COUNT, m.SIZE))
    opening = "Driving criterion: there is no count to reach until the case gives a resistance."
    if rule.resistance:
        force = show(rule.resistance, m.FORCE, units)
        depth = show(found.case.values["driving.penetration"], m.LENGTH, units)
        opening = f"Driving criterion: no stroke proves {force} within the limits."
    if rule.strokes:
        opening = f"Driving criterion, to prove {force} with {depth} in the ground:"
        rows = []
        for stroke, blows in zip(rule.strokes, rule.blows_per_metre, strict=True):
            least = max(math.ceil(round(count(blows), 6)), 1)
            most = _rounded(size(1 / (least * count.size)), math.floor)
            rows.append([_stroke(stroke, units, math.ceil), f"{least:,}", most])
        header = [length.title("stroke"), count.title("at least"), size.title("set at most")]
        if rule.blow_rates:  # a faster hammer has a shorter stroke
            header.append("blows/min at most")
            for row, rate in zip(rows, rule.blow_rates, strict=True):
                row.append(_rounded(60 * rate, math.floor))
        table = Table(header, rows, prose=())
    rules = _stroke_rules(found, rule)
    if rule.strokes and rule.proof_share < 1:
        doubt = ", since a diesel's is uncertain by 15%" if rule.blow_rates else ""
        rules.append(f"Only {rule.proof_share:g} of what a count proves is counted{doubt}.")
    return Instructions(opening, table, rules)


def _stroke_rules(found: Judgement, rule: Criterion) -> list[str]:
    units = found._units

    def most(stroke: float, when: str) -> str:
        if not stroke:
            return f"Every stroke overstresses the pile {when}."
        shown = _stroke(stroke, units, math.floor)
        return f"Do not exceed a stroke of {shown} {m.LENGTH[units].label} {when}."

    if rule.longest_stroke is None:
        rules = ["The stroke not to exceed is not known, since a stress has no limit."]
    else:
        rules = [most(rule.longest_stroke, "at the end")]
    for top, bottom, stroke in rule.on_the_way:
        ends = [show(depth, m.LENGTH, units, 4) for depth in (top, bottom)]
        rules.append(most(stroke, f"with {ends[0]} to {ends[1]} in the ground"))
    if rule.stops_at is not None:
        depth = show(rule.stops_at, m.LENGTH, units)
        rules.append(
            f"In the model these strokes meet refusal by {depth}. "
            "None within the plan's were found that take it to its depth within the limits. "
            "Change the cushion or the hammer, or predrill."
        )
    elif rule.on_the_way:
        rules.append("With these strokes the pile reaches its depth in the model.")
    if rule.blow_rates:
        rules.append("The stroke is the one that is seen, and never the diesel's rated one.")
    if found.case.contents.strokes:
        rules.append("Never use a longer stroke than the case plans for that depth.")
    if found._harms:
        harms = listing(RULES[name].title.lower() for name in found._harms)
        rules.append(f"Do not drive to this until the plan passes on {harms}.")
    if found._doubted:
        keys = listing(found._doubted)
        rules.append(f"This criterion may be on the unsafe side until the case settles {keys}.")
    return rules


def tally(found: Judgement) -> str:
    counts = [sum(c.verdict == one for c in found.checks) for one in (PASS, FAIL, NOT_RUN)]
    text = "Checks: {} passed, {} failed, {} not run.".format(*counts)
    if flagged := sum(check.verdict == FLAGGED for check in found.checks):
        text += f" Flagged: {flagged}."
    return f"{text} Defaults applied: {len(found.defaults)}. Warnings: {len(found.warnings)}."


def working(step: Step, units: str) -> tuple[Table | None, Table | None]:
    """A step's single values, and its columns."""
    rows = [[v.name, cell(v.value, v.kind[units]), v.kind[units].label] for v in step.values]
    columns = [[cell(one, c.kind[units]) for one in c.value] for c in step.columns]
    words = [n for n, column in enumerate(step.columns) if isinstance(column.value[0], str)]
    header = [column.kind[units].title(column.name) for column in step.columns]
    return (
        Table(["quantity", "value", "unit"], rows, prose=(0, 2)) if rows else None,
        Table(header, list(zip(*columns, strict=True)), prose=words) if columns else None,
    )
