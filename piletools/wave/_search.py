"""The search for the resistance that gives a blow count, in a few batches of blows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arguments import Floats, Range, broadcast, check_type
from ..diesel import Diesel
from ..hammer import _STROKE, DrivingSystem
from ..pile import Pile
from ._blows import Blows, blows
from ._mesh import Mesh, as_mesh
from ._resistance import FORCE, Resistance

_RUNS = 2.0  # m: stands for the set of a pile that runs
_LOGGED = Range(0, np.inf, "blows/m")  # from a pile that runs to one that refuses
_LEAST_SET = 5e-4  # m: the quake takes more than this, even at refusal
_HALVINGS = 6  # of the ladder of resistances, whose rungs are then 12% apart
_LADDER = np.geomspace(1, 1500, 2**_HALVINGS + 1)  # per metre: the resistance over the energy
_ENERGY = Range(1e-3, 1e9, "J")


def bound(system: DrivingSystem, mesh: Mesh, energy: Floats, sets: Floats) -> Floats:
    """No resistance can take more work over the set than the ram and the falling weights supply."""
    hammer = system.hammer
    moving = hammer.ram_mass + system.struck_mass + (system.assembly_mass or 0) + mesh.mass.sum()
    return np.asarray(np.minimum(2 * (energy / sets + 10 * moving), FORCE.high))


def _crossing(
    sets_at: Callable[[Floats], ArrayLike], wanted: Floats, grid: Floats, rounds: int, points: int
) -> tuple[Floats, NDArray[np.intp]]:
    """Where in its row of `grid` the set first falls to each that is `wanted`, or else 0.

    Each round after the first spreads `points` over the step in which it does so. The second
    result is the column of the last round that ends that step.
    """
    rows, spanned = np.arange(wanted.size), np.ones(wanted.size, bool)
    for _ in range(rounds):
        sets = np.minimum(sets_at(grid), _RUNS).reshape(grid.shape)
        upper = np.argmax(sets <= wanted[:, None], axis=1)
        spanned &= upper > 0
        upper = np.maximum(upper, 1)
        low, high = grid[rows, upper - 1], grid[rows, upper]
        grid = np.linspace(low, high, points, axis=1)
    above, below = sets[rows, upper - 1], sets[rows, upper]
    share = (above - wanted) / np.where(spanned, above - below, 1)
    return np.where(spanned, low + share * (high - low), 0.0), upper


def narrow(
    strike: Callable[[Floats], Blows], wanted: Floats, grid: Floats, *, rounds: int, points: int
) -> tuple[Floats, NDArray[np.bool_]]:
    """The least resistance that gives each `wanted` set, or 0 if its row of `grid` spans none.

    The second result is true where a diesel would not be running steadily there.
    """
    struck: list[Blows] = []

    def sets_at(totals: Floats) -> Floats:
        struck[:] = [strike(totals)]
        return np.asarray(struck[0].permanent_set)

    found, upper = _crossing(sets_at, wanted, grid, rounds, points)
    unsteady = np.zeros(wanted.size, bool)
    if cycle := struck[0].cycle:
        by_row = (cycle.stalls | cycle.unsettled).reshape(wanted.size, -1)
        unsteady = by_row[np.arange(wanted.size), upper]
    return found, unsteady


def rough_capacity(
    sets: Callable[[NDArray[np.intp], Floats], ArrayLike],
    *,
    blows_per_metre: ArrayLike,
    energy: ArrayLike,
) -> Floats:
    """:func:`logged_capacity` to a few per cent, for a caller that keeps its blows.

    `sets` takes the indices of some counts and a resistance for each, and gives their sets. Those
    are fixed rungs, from 1 to 1,500 times the ram's `energy` per metre, so counts share blows.
    """
    counts = _LOGGED.array("blows_per_metre", blows_per_metre).ravel()
    energies = _ENERGY.array("energy", energy).ravel()
    counts, energies = broadcast(100_000, blows_per_metre=counts, energy=energies)
    top = _LADDER.size - 1
    known = np.full((counts.size, top + 1), np.nan)
    known[:, top] = 0  # no pile moves against that

    def sets_at(grid: Floats) -> Floats:
        rungs = grid.astype(np.intp)
        # The lowest rung is slow to solve, so the pile is taken to run there until the last round.
        unneeded = (rungs == 0) & (rungs[:, 1:2] > 1)
        rows, columns = np.nonzero(np.isnan(np.take_along_axis(known, rungs, 1)) & ~unneeded)
        new = rungs[rows, columns]
        known[rows, new] = sets(rows, energies[rows] * _LADDER[new])
        return np.where(unneeded, _RUNS, np.take_along_axis(known, rungs, 1))

    halves = np.tile([0, top / 2, top], (counts.size, 1))
    rungs, _ = _crossing(sets_at, 1 / np.maximum(counts, 1), halves, _HALVINGS, 3)
    return np.asarray(energies / np.interp(rungs, np.arange(top + 1), 1 / _LADDER))


def logged_capacity(
    system: DrivingSystem,
    pile: Pile | Mesh,
    soil: Callable[[Floats], Resistance],
    *,
    blows_per_metre: ArrayLike,
    stroke: ArrayLike,
    **options: Any,
) -> Floats:
    """The least resistance, in N, that gives each count of a log at its stroke, in any soil.

    Unlike :func:`capacity`, it gives 0 where no resistance would or the count is 1 or less, and
    takes a diesel's logged stroke on trust. `soil` shares out an array of totals that has a row
    for each count. Other keywords go to :func:`blows`, and broadcast with that array.
    """
    check_type("system", system, DrivingSystem)
    counts = _LOGGED.array("blows_per_metre", blows_per_metre).ravel()
    falls = _STROKE.array("stroke", stroke).ravel()
    counts, falls = broadcast(100_000, blows_per_metre=counts, stroke=falls)
    wanted, cut = 1 / np.maximum(counts, 1), as_mesh(pile, None)
    energy = system.hammer.rated_energy * falls / system.hammer.stroke
    most = bound(system, cut, energy, np.maximum(wanted, _LEAST_SET))
    grid, rounds, points = most[:, None] * np.geomspace(1e-4, 1, 25), 2, 17
    if isinstance(system.hammer, Diesel):  # whose blows are dear, and slowest where the pile runs
        grid, rounds, points = np.geomspace(energy, most, 8, axis=1), 3, 6

    def strike(totals: Floats) -> Blows:
        return blows(system, cut, soil(totals), stroke=falls[:, None], sets_only=True, **options)

    found, _ = narrow(strike, wanted, grid, rounds=rounds, points=points)
    return np.asarray(found * (counts > 1))


def running_stroke(
    system: DrivingSystem,
    pile: Pile | Mesh,
    soil: Callable[[Floats], Resistance],
    *,
    blows_per_metre: ArrayLike,
    **options: Any,
) -> Floats:
    """The stroke, in m, that a diesel's fuel keeps up in ground that gives each count.

    It is read off ten blows. `soil` shares out their totals, and other keywords go to
    :func:`blows`.
    """
    check_type("system", system, DrivingSystem)
    check_type("the system's hammer", system.hammer, Diesel)
    wanted = 1 / np.maximum(_LOGGED.array("blows_per_metre", blows_per_metre), 1)
    totals = system.hammer.rated_energy * np.geomspace(2, 100, 10)  # as sets of 0.5 m to 10 mm
    struck = blows(system, pile, soil(totals), sets_only=True, **options)
    assert struck.cycle
    sets = np.minimum.accumulate(np.minimum(struck.permanent_set, _RUNS))
    return np.asarray(np.interp(-wanted, -sets, struck.cycle.stroke))
