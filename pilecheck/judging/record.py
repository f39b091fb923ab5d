"""The blows that one pile had: those of its log, and the plan's wherever the log is silent."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from piletools import wave
from piletools.arguments import Floats

from . import solved
from .counts import Counts, PileLog
from .job import Job, Trial

_WIDEST_STEP = 1.6  # m: rows that are further apart leave a gap
_LEAST_STEP = 0.3  # m, that a count after a gap is taken to cover
_BANDS = 12  # of depth, in each of which the critical rows are solved
_UNLOGGED = (
    "as planned with {} in the ground, which the log does not cover; log that depth, or give the "
    "stroke that was used there in strokes under [driving]"
)


class Stretches(NamedTuple):
    """Lengths of the driving, each with its stroke, its blows and a row of their stresses."""

    tops: Floats
    depths: Floats
    strokes: Floats
    blows: Floats
    compression: Floats
    tension: Floats
    logged: NDArray[np.bool_]


class AsDriven(NamedTuple):
    """The blows that were solved, and the stretches that they stand for, from the ground down."""

    trials: list[Trial]
    stretches: Stretches


@lru_cache(maxsize=1)  # several checks of one pile ask in turn
def as_driven(job: Job, log: PileLog) -> AsDriven:
    steps = _steps(log.driven.depths)
    parts = [_logged(job, log.driven, steps, "as logged at {}"), _unlogged(job, log.driven, steps)]
    if struck := log.restruck:
        parts.append(_logged(job, struck, np.zeros(struck.depths.size), "in the restrike at {}"))
    columns = zip(*(part.stretches for part in parts), strict=True)
    joined = Stretches(*map(np.concatenate, columns))
    order = np.argsort(joined.depths, kind="stable")
    trials = [trial for part in parts for trial in part.trials]
    return AsDriven(trials, Stretches._make(column[order] for column in joined))


def _steps(depths: Floats) -> Floats:
    """The length above each row that its count covers. The first is like the second."""
    steps = np.diff(depths)
    steps = np.append(steps[:1] if steps.size else _LEAST_STEP, steps)
    return np.minimum(np.where(steps <= _WIDEST_STEP, steps, _LEAST_STEP), depths)


def _none(job: Job) -> AsDriven:
    rows, stresses = np.empty(0), np.empty((0, job.mesh.middles.size))
    return AsDriven([], Stretches(rows, rows, rows, rows, stresses, stresses, rows > 0))


def solve_together(job: Job, logs: Sequence[PileLog]) -> None:
    """Solve in a few batches the blows that `as_driven` would solve pile by pile."""
    parts = [part for log in logs for part in (log.driven, log.restruck) if part]
    if picks := [_picked(job, part) for part in parts if part.counts.any()]:
        _blows(job, *map(np.concatenate, zip(*(pick.rows for pick in picks), strict=True)))
    gaps = [_gaps(job, log.driven, _steps(log.driven.depths)) for log in logs]
    if found := [gap[1:] for gap in gaps if gap]:
        solved.struck(job, *map(np.concatenate, zip(*found, strict=True)))


class _Picked(NamedTuple):
    """The depths, strokes and counts that are solved, and which stands for each struck row."""

    rows: tuple[Floats, Floats, Floats]
    nearest: NDArray[np.intp]


def _picked(job: Job, log: Counts) -> _Picked:
    struck = log.counts > 0
    depths, strokes, counts = log.depths[struck], log.longest[struck], log.counts[struck]
    # Rows are alike if they are within about 1 of each other in each of these.
    levels = np.log(strokes) / np.log(solved.ALIKE)
    scales = [_BANDS * depths / job.pile.length, levels, np.log(counts)]
    rows = _critical(np.floor(scales[:2]), strokes, counts)
    nearest = np.argmin(sum(np.abs(scale[:, None] - scale[rows]) for scale in scales), axis=1)
    return _Picked((depths[rows], strokes[rows], counts[rows]), nearest)


def _blows(job: Job, depths: Floats, strokes: Floats, counts: Floats) -> wave.Blows:
    """Each blow meets the resistance that its own count shows, and not the predicted one."""
    return solved.struck(job, depths, strokes, solved.met(job, depths, strokes, counts))


def _logged(job: Job, log: Counts, steps: Floats, when: str) -> AsDriven:
    struck = log.counts > 0
    if not struck.any():
        return _none(job)
    depths, strokes, counts = log.depths[struck], log.longest[struck], log.counts[struck]
    rows, nearest = _picked(job, log)
    blows = _blows(job, *rows)
    stretches = Stretches(
        tops=depths - steps[struck],
        depths=depths,
        strokes=strokes,
        blows=counts * steps[struck],
        compression=blows.compression[nearest],
        tension=blows.tension[nearest],
        logged=struck[struck],
    )
    return AsDriven([Trial(when, rows[0], rows[1], blows)], stretches)


def _critical(groups: Floats, strokes: Floats, counts: Floats) -> list[int]:
    """The last row, and of each group the easiest, the hardest and that with the longest stroke."""
    rows = {counts.size - 1}
    for measure in (counts, -counts, -strokes):
        order = np.lexsort([measure, *groups])
        firsts = np.diff(groups[:, order], prepend=np.inf).any(axis=0)
        rows.update(order[firsts].tolist())
    return sorted(rows)


def _gaps(job: Job, log: Counts, steps: Floats) -> tuple[NDArray[np.bool_], Floats, Floats] | None:
    """Which of the plan's blows lie above the log or in its gaps, with their depths and strokes.

    Where a row on either side has a longer stroke than was planned, the crew was not keeping to
    the plan, so that stroke is taken.
    """
    if not (planned := job.planned_blows):
        return None
    below = np.minimum(np.searchsorted(log.depths, planned.depths), log.depths.size - 1)
    silent = planned.depths < (log.depths - steps)[below] - 1e-6
    if not silent.any():
        return None
    depths, below = planned.depths[silent], below[silent]
    excess = np.where(log.longest > 1.02 * job.strokes(log.depths), log.longest, 0)
    strokes = np.max([planned.strokes[silent], excess[below], excess[np.maximum(below - 1, 0)]], 0)
    return silent, depths, strokes


def _unlogged(job: Job, log: Counts, steps: Floats) -> AsDriven:
    gaps, planned = _gaps(job, log, steps), job.planned_blows
    if not (gaps and planned):
        return _none(job)
    silent, depths, strokes = gaps
    blows = solved.struck(job, depths, strokes)
    lengths = np.diff(planned.depths, prepend=planned.depths[0])[silent]
    stretches = Stretches(
        tops=depths - lengths,
        depths=depths,
        strokes=strokes,
        blows=np.minimum(blows.blows_per_metre, job.refusal) * lengths,  # it did get through
        compression=blows.compression,
        tension=blows.tension,
        logged=~silent[silent],
    )
    return AsDriven([Trial(_UNLOGGED, depths, strokes, blows)], stretches)
