"""The blows of logs, solved in batches and kept with the job, so that many piles can share them.

A result depends only on its own depth, stroke and count. So a pile gets the same numbers alone as
among others.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from piletools import wave
from piletools.arguments import Floats
from piletools.units import g

from .job import Job

Point = tuple[float, ...]
ALIKE = 1.04  # strokes within this factor are taken together
_BATCH = 500  # points, which keeps a search within the solver's limits


def _remembered(
    job: Job, name: str, points: Sequence[Point], solve: Callable[..., Iterable[Any]]
) -> list[Any]:
    """`solve` at each point, in few calls for all that the job has not yet solved."""
    known = job.solved.setdefault(name, {})
    new = sorted({point for point in points if point not in known})
    for start in range(0, len(new), _BATCH):
        batch = new[start : start + _BATCH]
        known |= zip(batch, solve(*np.array(batch).T), strict=True)
    return [known[point] for point in points]


def _points(*columns: Floats) -> list[Point]:
    return list(zip(*(column.tolist() for column in columns), strict=True))


def predicted(job: Job, depths: Floats, strokes: Floats) -> Floats:
    """The count that the layers give at each depth and stroke."""

    def solve(depths: Floats, strokes: Floats) -> Floats:
        counts = np.zeros(depths.size)
        if (struck := ~job.sinks(depths)).any():
            blows = job.strike(depths[struck], strokes[struck], sets_only=True)
            counts[struck] = blows.blows_per_metre
        return counts

    return np.array(_remembered(job, "predicted counts", _points(depths, strokes), solve))


def proved(job: Job, points: Sequence[Point]) -> Floats:
    """The resistance that gives each depth, stroke and count."""
    return np.array(_remembered(job, "proved resistances", points, job.proved))


def steady(job: Job, depth: float, counts: Floats) -> Floats:
    """The stroke that a diesel sustains at each count, with the toe at `depth`."""
    known = job.solved.setdefault(("steady strokes", float(depth)), {})
    if new := sorted({*counts.tolist()} - known.keys()):
        known |= zip(new, job.steady_strokes(depth, np.array(new)), strict=True)
    return np.array([known[count] for count in counts.tolist()])


def met(job: Job, depths: Floats, strokes: Floats, counts: Floats) -> Floats:
    """The resistance that each count shows, to a few per cent, which is enough for its stresses.

    It is found at the nearest of some fixed strokes, so that the rows of many logs meet in the
    same blows.
    """
    hammer = job.system.hammer
    strokes = hammer.stroke * ALIKE ** np.round(np.log(strokes / hammer.stroke) / np.log(ALIKE))

    def solve(depths: Floats, strokes: Floats, totals: Floats) -> Floats:
        return np.asarray(job.strike(depths, strokes, totals, sets_only=True).permanent_set)

    def sets(rows: NDArray[np.intp], totals: Floats) -> list[float]:
        return _remembered(job, "sets", _points(depths[rows], strokes[rows], totals), solve)

    return wave.rough_capacity(sets, blows_per_metre=counts, energy=hammer.ram_mass * g * strokes)


def struck(job: Job, *columns: Floats) -> wave.Blows:
    """:meth:`Job.strike` at some depths and strokes, and against totals if they are given."""

    def solve(*columns: Floats) -> list[tuple[wave.Blows, int]]:
        blows = job.strike(*columns)
        return [(blows, row) for row in range(columns[0].size)]

    rows = _remembered(job, f"blows by {len(columns)}", _points(*columns), solve)
    first: wave.Blows = rows[0][0]
    names = [one.name for one in fields(first) if isinstance(getattr(first, one.name), np.ndarray)]
    own: dict[str, Any] = {
        name: np.array([getattr(blows, name)[row] for blows, row in rows]) for name in names
    }
    return replace(first, **own, cycle=None)
