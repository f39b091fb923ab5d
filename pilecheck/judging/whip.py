"""Buckling and whip of the length that stands above the ground, at every stroke that is used."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from piletools import whip as sway
from piletools.diesel import blow_rate

from ..display.units import IMPULSE, kind
from ..reading import units as m
from ..reading.errors import Faults
from .chart import Chart, Series
from .counts import PileLog
from .findings import Findings, Step, Value
from .job import JUST_PAST, Job
from .record import Stretches, as_driven
from .worksheet import Worksheet, or_confirm

_BLOWS = 30  # of steady driving
_SHORTER = (0.7, 0.5, 0.35, 0.25)  # shares of the longest free length that are solved too
_LONGER = 1.05  # a logged stroke is solved if it is so many times any before it, or if it matters
_SLACK = 0.05  # m, by which the stick-up under a blow may pass the stated one
_SECONDS = kind("s", 1)
_STRESSES = ("whip_compression", "whip_tension")
Struck = tuple[float, float]  # a stroke, and the depth at which it is solved


class _State(NamedTuple):
    """The pile at one depth and stroke. Where it sinks, it only leans under the weights."""

    length: float
    stroke: float
    impulse: float
    push: float
    pull: float
    bending: float
    compression: float
    response: sway.Response

    @property
    def tension(self) -> float:
        return self.bending + self.pull


def planned(job: Job) -> Findings:
    return _judge(job, None)


def logged(job: Job, log: PileLog) -> Findings:
    return _judge(job, as_driven(job, log).stretches)


def _judge(job: Job, had: Stretches | None) -> Findings:
    sheet = Worksheet(job.case)
    above, below, _ = sheet.need("whip.stick_up", "whip.fixity", "hammer.total")
    start = job.pile.length - above
    _check_lengths(job, sheet, start, below)
    _mind_earlier_blows(job, sheet, had, start, below)
    standing, rate = _standing(job, sheet, start), sheet.get("hammer.blow_rate") or job.diesel
    note = f"with {sheet.show(standing.length)} free"
    sheet.judge("buckling", standing.buckling_margin, sheet.get("limits.buckling_margin"), note)
    step = Step(
        topic="whip",
        title="Whip",
        chapter="Pile whip",
        method="The free length is a beam under the head force of the wave equation. Each stroke "
        "is solved at the longest stick-up at which it is used, and shorter lengths "
        "are solved too. Peak bending is added to peak axial stress. The values and figures are "
        "those of the greatest compression.",
        values=[Value("buckling load", standing.buckling_load, m.FORCE)],
        remarks=[
            f"{_BLOWS} blows are followed, at the hammer's rate."
            if rate
            else "One blow is followed. Add blow_rate under [hammer] to see whether whip builds up."
        ],
    )
    try:
        blows = [*_starts(job, start).items(), *_further_down(job, start, standing.length)]
        states = _states(job, sheet, _as_driven(blows, had, start), had)
        if had and _passes_narrowly(job, states):
            states = _states(job, sheet, _as_driven(blows, had, start, longer=1), had)
    except ValueError as error:
        if standing.buckling_margin > 1 and not isinstance(error, sway.Collapse):
            raise
        for name in _STRESSES:
            sheet.fail(name, "the pile buckles or collapses")
        return sheet.finish(step)

    for name, stress in zip(_STRESSES, ("compression", "tension"), strict=True):
        worst = max(states, key=lambda state: getattr(state, stress))
        blow = f"at a stroke of {sheet.show(worst.stroke)}" if worst.stroke else "before any blow"
        bending = sheet.show(worst.bending, m.STRESS)
        note = f"{blow}, with {sheet.show(worst.length)} free; {bending} of it is bending"
        sheet.judge(name, getattr(worst, stress), job.shape.least_limit(stress), note)
    _describe(job, step, states)
    return sheet.finish(step)


def _states(job: Job, sheet: Worksheet, blows: list[Struck], had: Stretches | None) -> list[_State]:
    solved = job.solved.setdefault("whip", {})
    for stroke, depth in blows:
        if (stroke, depth) not in solved:
            solved[stroke, depth] = _solve(job, sheet, depth, stroke)
    if had:
        return [_with_logged_pull(job, had, blow[1], solved[blow]) for blow in blows]
    return [solved[blow] for blow in blows]


def _passes_narrowly(job: Job, states: list[_State]) -> bool:
    """Whether a stroke that was left out could fail. A stress grows more slowly than the stroke."""
    for stress in ("compression", "tension"):
        worst, limit = max(getattr(one, stress) for one in states), job.shape.least_limit(stress)
        if limit is not None and worst <= limit < _LONGER * worst:
            return True
    return False


def _check_lengths(job: Job, sheet: Worksheet, start: float, below: float) -> None:
    faults, where = Faults(), sheet.where("whip.stick_up")
    if below > start + 1e-9:
        faults.add(f"{where}: with fixity, it is longer than the pile: check both")
    if start > job.study.depths[-1] + 1e-6:
        left = sheet.show(job.pile.length - job.study.depths[-1])
        faults.add(f"{where}: {left} stands above the ground even at the end: give the longest")
    faults.stop()
    if job.study.predrilled > below or not job.expected(
        np.clip(below, JUST_PAST, job.study.depths[-1])
    ):
        sheet.warn(
            "whip.fixity",
            "the fixity is within a hole, which may not hold the pile",
            "lengthen it" + or_confirm("whip.fixity"),
        )


def _mind_earlier_blows(
    job: Job, sheet: Worksheet, had: Stretches | None, start: float, below: float
) -> None:
    """Warn of blows that are struck before the depth `start`, from which whip is judged."""
    first = float(job.planned_blows.depths[0]) if job.planned_blows else math.inf
    whose, covered = "the plan strikes", start
    if had:  # the plan has warned of its own blows already
        whose, covered = "the log shows blows on", min(start, first)
        first = float(had.tops[had.logged].min(initial=math.inf))
    reach = max(first, below)  # any shallower, and the whole pile is free already
    if reach >= covered - _SLACK:
        return
    unit = m.LENGTH[job.case.units]
    longest = math.floor(round(100 * unit(job.pile.length - reach), 6)) / 100
    early, judged = sheet.apart(round(first, 2), start)
    sheet.warn(
        "whip",
        f"{whose} the pile from {early} in the ground, but whip is judged only from {judged}, "
        f"where the stick-up is down to the stated {sheet.show(job.pile.length - start)}",
        f'set stick_up = "{longest:g} {unit.label}" under [whip]; or, if the pile is held or is '
        'put in by other means until then, put confirmed = "whip" at the top',
    )


def _standing(job: Job, sheet: Worksheet, depth: float) -> sway.StickUp:
    names = "support", "crookedness", "damping_ratio", "blow_direction"
    length = max(job.pile.length - depth + sheet.get("whip.fixity"), 0.1)
    follower = job.system.follower  # which lengthens the beam, and whose mass is put at the top
    return sway.StickUp(
        section=_section(job, sheet, length),
        length=length + (follower.length if follower else 0),
        hammer_mass=sheet.get("hammer.total") + (follower.mass if follower else 0),
        rake=job.shape.rake,
        **{name: sheet.get(f"whip.{name}") for name in names},
    )


def _section(job: Job, sheet: Worksheet, length: float) -> sway.CrossSection:
    """One section that is as weak and as heavy as any in the top `length` of the pile."""
    shape = job.shape
    tops = np.cumsum([0, *(part.length for part in shape.parts)])
    parts = shape.parts[: np.searchsorted(tops, length)]
    if shape.shape == "other":
        inertia, modulus = sheet.need("pile.second_moment", "pile.section_modulus")
    else:
        inertia, modulus = np.min([part.bending() for part in parts], axis=0).tolist()
    return sway.CrossSection(
        flexural_rigidity=shape.elastic["modulus"] * inertia,
        mass_per_length=shape.elastic["density"] * max(part.area for part in parts),
        area=min(part.area for part in parts),
        section_modulus=modulus,
    )


def _starts(job: Job, start: float) -> dict[float, float]:
    """The depth at which each stroke is first struck. A stroke of 0 is the pile as it sinks."""
    found = {0.0: start} if job.sinks(start) else {}
    for change in [start, *(depth for depth in job.changes if depth > start)]:
        end = job.study.depths[-1]
        if (depth := job.first_blow(min(change + JUST_PAST, end))) is not None:
            struck_at_once = depth <= change + JUST_PAST
            found.setdefault(float(job.running_strokes(depth)), change if struck_at_once else depth)
    if job.diesel and (trial := job.planned_blows):
        # Its stroke grows with depth, so each of a few is struck from where the last is passed.
        depths = trial.depths[trial.depths > start]
        strokes = np.maximum.accumulate(trial.strokes[trial.depths > start])
        levels = np.linspace(strokes[0], strokes[-1], 4).tolist() if strokes.size else []
        for lower, upper in pairwise(levels):
            passed = np.searchsorted(strokes, lower, side="right") - 1
            found.setdefault(float(upper), float(depths[passed]))
    return found


def _further_down(job: Job, start: float, longest: float) -> Iterator[Struck]:
    """Strokes and depths further down. A blow may bend a middling length most, if it is upright."""
    for share in _SHORTER:
        depth = start + (1 - share) * longest
        if depth < job.study.depths[-1] and not job.sinks(depth):
            yield float(job.running_strokes(depth)), depth


def _as_driven(
    planned: list[Struck], had: Stretches | None, start: float, longer: float = _LONGER
) -> list[Struck]:
    """The plan's blows at the logged strokes, and each that is `longer` times any before it."""
    if had is None:
        return planned
    blows = []
    for stroke, depth in planned:
        seen = had.strokes[_logged_at(had, depth)]
        blows.append((float(seen[0]) if seen.size else stroke, depth))
    for row in np.flatnonzero(had.depths > start):
        top, stroke = max(float(had.tops[row]), start), float(had.strokes[row])
        reach = top + JUST_PAST if had.logged[row] else had.depths[row]
        if stroke > longer * max((one for one, depth in blows if depth <= reach), default=0):
            blows.append((stroke, top))
    return blows


def _with_logged_pull(job: Job, had: Stretches, depth: float, state: _State) -> _State:
    """The driving tension turns on the resistance, so the log's takes the predicted one's place."""
    rows = _logged_at(had, depth)
    if not rows.any():
        return state
    return state._replace(pull=had.tension[rows][:, job.mesh.edges[:-1] < state.length].max())


def _logged_at(had: Stretches, depth: float) -> NDArray[np.bool_]:
    return had.logged & (had.tops < depth + JUST_PAST) & (depth + JUST_PAST <= had.depths)


def _solve(job: Job, sheet: Worksheet, depth: float, stroke: float) -> _State:
    standing, rate = _standing(job, sheet, depth), sheet.get("hammer.blow_rate")
    if not stroke:
        nothing = sway.Pulse.trapezoid(impulse=1, duration=0.01)
        rest = sway.response(standing, nothing)
        bending = rest.mounted_bending_stress
        return _State(standing.length, 0, 0, 0, 0, bending, rest.combined_stress, rest)
    if job.diesel and not rate:
        rate = float(blow_rate(stroke)) / 60
    toe = min(depth + JUST_PAST, job.pile.length, job.ground.bottom)
    blow = job.trace(toe, stroke)
    pulse = sway.Pulse(time=blow.time, force=blow.head_force)
    free = blow.mesh.edges[:-1] < standing.length
    # The beam adds the weights to the compression, but does not take them from the tension.
    weighted = job.strike(toe, stroke)
    push, pull = float(blow.compression[free].max()), float(weighted.tension[free].max())
    whipped = sway.response(
        standing, pulse, driving_stress=push, blows=_BLOWS if rate else 1, blow_rate=rate
    )
    return _State(
        length=standing.length,
        stroke=stroke,
        impulse=pulse.impulse,
        push=push,
        pull=pull,
        bending=whipped.max_bending_stress,
        compression=whipped.combined_stress,
        response=whipped,
    )


def _describe(job: Job, step: Step, states: list[_State]) -> None:
    worst = max(states, key=lambda state: state.compression)
    whipped = worst.response
    step.values += [
        Value("free length", worst.length, m.LENGTH),
        Value("stroke", worst.stroke, m.LENGTH),
        Value("direction of the blow", whipped.blow_direction),
        Value("impulse", worst.impulse, IMPULSE),
        Value("driving compression", worst.push, m.STRESS),
        Value("driving tension", worst.pull, m.STRESS),
        Value("period of the sway", whipped.period, _SECONDS),
        Value("deflection at rest", whipped.mounted_deflection, m.SIZE),
        Value("peak deflection", whipped.max_deflection, m.SIZE),
        Value("bending stress at rest", whipped.mounted_bending_stress, m.STRESS),
        Value("peak bending stress", whipped.max_bending_stress, m.STRESS),
    ]
    step.columns = [
        Value("stroke tried", [state.stroke for state in states], m.LENGTH),
        Value("length free", [state.length for state in states], m.LENGTH),
        Value("compression", [state.compression for state in states], m.STRESS),
        Value("tension", [state.tension for state in states], m.STRESS),
    ]

    def charts() -> list[Chart]:
        stresses = Chart(
            "Stress in the free length",
            "Stress up the free length.",
            ("stress", m.STRESS),
            ("height above fixity", m.LENGTH),
            [
                Series(
                    whipped.peak_bending + whipped.peak_axial, whipped.position, "axial and bending"
                ),
                Series(whipped.peak_bending, whipped.position, "bending"),
            ],
            x_limit=job.shape.least_limit("compression"),
        )
        widest = abs(whipped.deflection).max(axis=0).argmax()
        motion = Chart(
            "The sway",
            "Deflection against time, where it is greatest.",
            ("time", _SECONDS),
            ("deflection", m.SIZE),
            [Series(whipped.time, whipped.deflection[:, widest], style="thin")],
        )
        return [stresses, motion]

    step.charts = charts
