"""One pile's log as arrays: the stroke that each count is credited with, and what it shows."""

import math
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from piletools.arguments import Floats
from piletools.diesel import stroke_from_rate
from piletools.units import ft, g, inch

from ..reading.errors import CaseError, at
from ..reading.log import EFFORTS
from ..reading.remarks import DamageRemark
from ..reading.tables import TableRow
from . import solved
from .job import STROKE_TOLERANCE, Job
from .worksheet import Worksheet

SUDDEN = 1.5  # m, within which a fall in the count is sudden
_NOISE = 8 / ft  # counts below this vary too much to compare
STOPPING = 3 * inch  # assumed: over this, refusal is confirmed before the hammer is stopped
RESTRUCK = 20  # rows, at the end of a restrike, that are solved
_POSSIBLE = 0.002, 19.0  # m: the strokes that can be solved


class Counts(NamedTuple):
    """Rows of the log. A stroke that the hammer does not have is cut to its own in `credited`.

    `steady` is the stroke that a diesel's fuel sustains at each count, and else infinity. Of a
    stroke and a rate, the lesser is in `strokes`. The greater is in `longest`, for the stresses.
    """

    rows: Sequence[TableRow]
    depths: Floats
    counts: Floats
    strokes: Floats
    credited: Floats
    steady: Floats
    longest: Floats
    pile: str = ""
    cleared: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class PileLog:
    """One pile's rows. The checks of its stresses use only the properties of this class."""

    job: Job
    rows: Sequence[TableRow]
    damage: Sequence[DamageRemark] = ()
    name: str = ""
    cleared: Collection[str] = ()

    @cached_property
    def driven(self) -> Counts:
        return self._of([row for row in self.rows if "restrike" not in row.values])

    @cached_property
    def restruck(self) -> Counts | None:
        rows = [row for row in self.rows if "restrike" in row.values]
        return self._of(rows) if rows else None

    def _of(self, rows: Sequence[TableRow]) -> Counts:
        return _counts(self.job, rows)._replace(pile=self.name, cleared=self.cleared)


def solve_together(job: Job, logs: Sequence[PileLog]) -> list[PileLog]:
    """Solve in batches what the checks would solve pile by pile. Give the logs that can be."""
    if job.diesel:
        ends: dict[float, list[float]] = {}
        for log in logs:
            depth = log.rows[-1].values["depth"]
            ends.setdefault(depth, []).extend(row.values["blows"] for row in log.rows)
        for depth, counts in ends.items():
            with suppress(ValueError):
                solved.steady(job, depth, np.array(counts))
    sound, wanted = [], []
    for log in logs:
        with suppress(ValueError):
            wanted += points(log.driven, [-1])
            if not observed(job, log.driven.rows[-1]):
                wanted += points(log.driven, [-1], 2 / 3)
            if log.restruck:
                wanted += points(log.restruck, range(log.restruck.counts.size)[-RESTRUCK:])
            sound.append(log)
    solved.proved(job, wanted)
    if job.layers and sound:
        depths = np.concatenate([log.driven.depths for log in sound])
        solved.predicted(job, depths, np.concatenate([log.driven.strokes for log in sound]))
    return sound


def points(log: Counts, rows: Iterable[int], share: float = 1) -> list[tuple[float, ...]]:
    """The depth, a share of the credited stroke, and the count of some rows."""
    return [(log.depths[n], share * log.credited[n], log.counts[n]) for n in rows]


def credited_resistance(job: Job, points: Sequence[tuple[float, ...]]) -> Floats:
    """The resistance that is counted of what each count proves."""
    return job.proof_share * solved.proved(job, points)


def logged_stroke(job: Job, row: TableRow) -> float:
    """The stroke of a row of the log, or that of its rate or energy, or else the case's."""
    if "rate" in row.values:
        with at(row.place("rate"), Worksheet(job.case).converted):
            plumb = 60 * row.values["rate"] / math.sqrt(math.cos(job.shape.rake))
            return float(min(stroke_from_rate(plumb), row.values.get("stroke", math.inf)))
    if not row.values.keys() & {"stroke", "energy"}:
        return float(job.case.values.get("log.stroke") or job.strokes(row.values["depth"]))
    stroke = row.values.get("stroke") or row.values["energy"] / (job.system.hammer.ram_mass * g)
    if not _POSSIBLE[0] <= stroke <= _POSSIBLE[1]:
        shown = Worksheet(job.case).show(stroke)
        raise CaseError(f"{stroke_place(row)}: no hammer has a stroke of {shown}: check the unit")
    return float(stroke)


def longest_stroke(job: Job, row: TableRow) -> float:
    """As :func:`logged_stroke`, but the greater of a stroke and that of a rate beside it."""
    if not row.values.keys() >= {"rate", "stroke"}:
        return logged_stroke(job, row)
    alone = (replace(row, values={key: row.values[key]}) for key in ("rate", "stroke"))
    return max(logged_stroke(job, one) for one in alone)


def stroke_place(row: TableRow) -> str:
    """Where the stroke of a row was written, which may be in a row above it."""
    return row.place(next(filter(row.values.__contains__, EFFORTS), ""))


def observed(job: Job, row: TableRow) -> bool:
    """Whether anyone noted how hard the ram struck in a row of the log."""
    return bool(row.values.keys() & {*EFFORTS}) or "log.stroke" in job.case.values


def _counts(job: Job, rows: Sequence[TableRow]) -> Counts:
    depths, counts = (np.array([row.values[key] for row in rows]) for key in ("depth", "blows"))
    if depths.max() > job.pile.length + 1e-9:
        where = rows[int(depths.argmax())].place("depth")
        raise CaseError(f"{where}: it is more than the pile's length: check both")
    if job.layers:
        job.ground.check_reaches(Worksheet(job.case), depths.max(), "the log")
    strokes = np.array([logged_stroke(job, row) for row in rows])
    steady, longest = np.full(len(rows), np.inf), strokes
    if job.diesel:
        steady = solved.steady(job, depths[-1], counts)
        seen = [observed(job, row) for row in rows]
        strokes = np.where(seen, strokes, np.minimum(strokes, steady))
        greater = [longest_stroke(job, row) if "rate" in row.values else 0 for row in rows]
        longest = np.maximum(strokes, greater)
    credited = np.minimum(np.minimum(strokes, job.system.hammer.stroke), STROKE_TOLERANCE * steady)
    return Counts(rows, depths, counts, strokes, credited, steady, longest)


def unexplained_falls(job: Job, log: Counts, predicted: Floats | None) -> Floats:
    """The factor from each count (a row) down to each other (a column) that nothing explains."""
    counts = np.maximum(log.counts, _NOISE)
    if predicted is None:
        explained = (log.credited / log.credited[:, None]) ** 2  # assumed, and generous
    else:
        bounded = np.clip(predicted, _NOISE, 2 * job.refusal)
        explained = np.maximum(bounded[:, None] / bounded, log.credited / log.credited[:, None])
    return np.asarray(counts[:, None] / counts / np.maximum(explained, 1))


def blows_counted(log: Counts) -> Floats:
    """The blows that were counted in each row, or NaN if the log does not show how many."""
    steps = np.minimum(np.diff(log.depths, prepend=np.nan), ft)
    inferred = np.where(steps > 0, steps * log.counts, np.nan)
    return np.array(
        [
            row.values.get("tally", math.nan if "set" in row.values else blows)
            for row, blows in zip(log.rows, inferred, strict=True)
        ]
    )


def ended_at_refusal(job: Job, log: Counts) -> bool:
    """Whether the driving ended at refusal."""
    return bool(log.counts[-1] >= job.refusal * (1 - 1e-9))


def driven_on(log: Counts) -> NDArray[np.bool_]:
    """The rows after which the pile was driven further than it takes to confirm refusal."""
    return np.asarray(log.depths <= log.depths[-1] - STOPPING + 1e-3)
