"""The stroke at each depth that drives a pile in the fewest blows, within the reader's limits."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import wave
from ..arguments import Floats, Range, check_type
from ..display import Record, measured
from ..driveability import Driving, Study, drive
from ..hammer import _STROKE
from ..messages import Message, QuantityError
from ._damage import Damage, counted, damage
from ._law import BETA, MAGNITUDE, Concrete

_MAX_CHOICES = 10_000  # strokes times depths
_SECONDS = 60
_GAP = 1e-6
_MARGIN = 1e-5  # kept below the damage limit, to cover the optimiser's own tolerance


class NoScheduleError(QuantityError):
    """No choice among the strokes reaches the target within the limits."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Schedule(Record):
    """The best stroke in the step that ends at each depth, and the driving that follows."""

    depths: Floats = measured("m")
    stroke: Floats = measured("m")
    total_blows: float
    driving: Driving
    damage: Damage


@lru_cache(maxsize=1)
def _every_blow(study: Study, strokes: tuple[float, ...], engine: str) -> wave.Blows:
    """With the axes stroke and depth. A study cannot change, so new limits need no new blows."""
    return study.strike(engine=engine, stroke=np.array(strokes)[:, None])


def _check_each_depth(
    depths: Floats, strokes: Floats, broken: dict[str, NDArray[np.bool_]]
) -> NDArray[np.bool_]:
    """Which strokes break no rule at each depth. If none is left at some depth, say why."""
    allowed: NDArray[np.bool_] = ~np.logical_or.reduce(list(broken.values()))
    for step in np.flatnonzero(~allowed.any(axis=0))[:1]:
        said, joint = Message("no stroke will do at a depth of {:g m}", depths[step]), ":"
        for reason, breaks in broken.items():
            if (these := strokes[breaks[:, step]]).size:
                start = Message("{:.3g (m)} to ", these[0]) if these.size > 1 else ""
                said = Message("{}{} at {}{:.3g m} {}", said, joint, start, these[-1], reason)
                joint = ";"
        raise NoScheduleError(said)
    return allowed


def _fewest(blows: Floats, spent: Floats, allowed: NDArray[np.bool_]) -> NDArray[np.intp] | None:
    """One allowed stroke for each depth, such that `spent` adds to at most 1 in every segment.

    The axes are stroke, depth and segment. This is a multiple-choice knapsack problem with one
    budget for each segment, which HiGHS solves exactly by branch and bound.
    """
    every = np.arange(blows.shape[1])
    best: NDArray[np.intp] = np.where(allowed, blows, np.inf).argmin(axis=0)
    if spent[best, every].sum(axis=0).max() <= 1:
        return best

    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_matrix

    stroke, depth = np.nonzero(allowed)
    at_risk = np.where(allowed[..., None], spent, 0).max(axis=0).sum(axis=0) > 1
    one_each = csr_matrix((np.ones(depth.size), (depth, np.arange(depth.size))))
    solved = milp(
        blows[allowed],
        integrality=np.ones(depth.size),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(spent[allowed][:, at_risk].T, ub=1 - _MARGIN),
        ],
        # HiGHS can print a debugging line that cannot be turned off, less often without presolve.
        options={"mip_rel_gap": _GAP, "time_limit": _SECONDS, "presolve": False},
    )
    if solved.status == 2:
        return None
    if solved.success:
        best[depth[solved.x > 0.5]] = stroke[solved.x > 0.5]
        if spent[best, every].sum(axis=0).max() <= 1:
            return best
    raise ValueError(f"no best schedule was proved in {_SECONDS} s: use fewer depths or strokes")


def stroke_schedule(
    study: Study,
    *,
    strokes: ArrayLike,
    strength: float,
    prestress: float = 0.0,
    damage_limit: float = 1.0,
    compression_limit: float | None = None,
    tension_limit: float | None = None,
    beta: float = BETA,
    tension: str = "extend",
    engine: str = "auto",
) -> Schedule:
    """Choose one of `strokes` at each depth, to reach the target in the fewest blows.

    No blow count may pass the study's `refusal`. The study's own stroke is not used.

    Parameters
    ----------
    strokes
        Those that the hammer can be set to, in m. At most 10,000 strokes × depths. A diesel
        gets only those that its fuel can keep up at each depth, and the shortest.
    strength, prestress, beta, tension
        As in :func:`damage`.
    damage_limit
        On the damage in every segment at the target, 1e-9 to 1. The default leaves no margin.
    compression_limit, tension_limit
        On the stresses of a blow, without the prestress, as magnitudes in Pa.

    Raises
    ------
    NoScheduleError
        If the limits cannot be met. It says where, and which.
    """
    check_type("study", study, Study)
    check_type("engine", engine, str)
    concrete = Concrete(strength, prestress, beta, tension)
    limit = Range(1e-9, 1).scalar("damage_limit", damage_limit)
    most_push, most_pull = (
        np.inf if value is None else MAGNITUDE.scalar(name, value)
        for name, value in [
            ("compression_limit", compression_limit),
            ("tension_limit", tension_limit),
        ]
    )
    options = np.unique(_STROKE.array("strokes", strokes))
    if options.size * study.depths.size > _MAX_CHOICES:
        raise ValueError(
            f"{options.size:,} strokes at {study.depths.size:,} depths pass the limit of "
            f"{_MAX_CHOICES:,} on their product"
        )

    struck = _every_blow(study, tuple(options), engine)
    blows = study.blows_in_steps(struck.blows_per_metre)
    spent = concrete.damage(counted(blows, struck.sinks), struck.compression, struck.tension)
    spent /= limit
    refuses, hit = struck.blows_per_metre > study.refusal, ~struck.sinks
    crushes = hit & (concrete.prestress + struck.max_compression >= concrete.strength)
    broken = {
        "the pile refuses": refuses,
        "the compression passes its limit": hit & (struck.max_compression > most_push),
        "the tension passes its limit": hit & (struck.max_tension > most_pull),
        "the concrete fails at the first blow": crushes,
        "this step alone passes the damage limit": (spent.max(axis=-1) > 1) & ~refuses & ~crushes,
    }
    if struck.cycle:
        flags = struck.cycle.next_stroke < 0.99 * struck.cycle.stroke
        flags[0] = False  # the crew can always trip the ram again
        broken["the diesel cannot keep up the stroke"] = flags | struck.cycle.overstrokes
    allowed = _check_each_depth(study.depths, options, broken)
    allowed[1:] &= ~allowed[0] | (blows[0] > 0)  # if it runs at the shortest, none longer is needed
    chosen = _fewest(blows, spent, allowed)
    if chosen is None:
        raise NoScheduleError(
            "every schedule that meets the other limits passes the damage limit of {:g} "
            "by a depth of {:g m}",
            limit,
            study.depths[-1],
        )
    driving = drive(replace(study, stroke=options[chosen]), engine=engine)
    return Schedule(
        depths=study.depths,
        stroke=driving.stroke,
        total_blows=float(driving.total_blows[-1]),
        driving=driving,
        damage=damage(driving, strength=strength, prestress=prestress, beta=beta, tension=tension),
    )
