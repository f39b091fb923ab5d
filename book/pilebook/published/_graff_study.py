"""The numbers behind Graff's words. He prints no example, so every input here is assumed."""

import warnings
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from piletools import catalogue, formulas, wave
from piletools.arguments import Floats, Range, RangeWarning
from piletools.hammer import Cushion, DrivingSystem, Hammer
from piletools.pile import Pile

from .._cache import cached

#: The hammer, cushion and helmet of both chapters.
SYSTEM = DrivingSystem(
    hammer=Hammer(ram_mass=5000, stroke=1.0, efficiency=0.8),
    hammer_cushion=Cushion(stiffness=1e9, restitution=0.8),
    helmet_mass=700,
)
#: The quake, in m, of the toe in :func:`objections`.
TOE_QUAKE = 0.0025
_POINTS = np.geomspace(4, 250, 40)  # resistances over the energy of impact, in 1/m
_COARSE = range(13, 30, 4)


def steel_pile(length: float = 30, area: float = 0.015) -> Pile:
    """The pile of both chapters, or one of another length (m) or area (m²)."""
    return Pile.uniform(length=length, area=area, modulus=210e9, density=7850)


def on_concrete(system: DrivingSystem, length: float) -> tuple[DrivingSystem, Pile]:
    """The system with 150 mm of plywood added, and a concrete pile 350 mm square for it."""
    pile = Pile.uniform(length=length, area=0.35**2, modulus=35e9, density=2400)
    plywood = catalogue.cushion("plywood", area=pile.head.area, thickness=0.15)
    return replace(system, pile_cushion=plywood), pile


@cached
def _graph(
    system: DrivingSystem, pile: Pile, shaft_damping: float, points: range
) -> tuple[Floats, Floats]:
    """The sets at some of the `_POINTS`, and their resistances."""
    capacities = system.hammer.impact_energy * _POINTS[points]
    graph = wave.bearing_graph(
        system,
        pile,
        capacities=capacities,
        embedment=pile.length,
        shaft_fraction=0.5,
        shaft_damping=shaft_damping,
        segments=30,
        conventions="grlweap",
        sets_only=True,
    )
    return np.minimum.accumulate(graph.permanent_set), capacities


def resistance(
    system: DrivingSystem, pile: Pile, blows_per_metre: ArrayLike, shaft_damping: float = 0.16
) -> Floats:
    """The wave equation's resistance, half of it on the shaft, with GRLWEAP's conventions."""
    advance = 1 / Range(50, 500, "blows/m").array("blows_per_metre", blows_per_metre)
    # A few blows find the stretch of the graph that is wanted, and only that is solved in full.
    coarse, _ = _graph(system, pile, shaft_damping, _COARSE)
    ends = [0, *_COARSE, len(_POINTS) - 1]
    first, last = ends[(coarse > advance.max()).sum()], ends[(coarse >= advance.min()).sum() + 1]
    sets, capacities = _graph(system, pile, shaft_damping, range(first, last + 1))
    sets, capacities = (values[np.isfinite(sets)][::-1] for values in (sets, capacities))
    if advance.min() < sets[0] or advance.max() > sets[-1]:
        raise ValueError("the blow count lies off the bearing graph of this hammer and pile")
    return np.asarray(np.interp(advance, sets, capacities))


def ratios(
    system: DrivingSystem, pile: Pile, blows_per_metre: float, shaft_damping: float = 0.16
) -> dict[str, float]:
    """Each formula's resistance over the wave equation's."""
    true = float(resistance(system, pile, blows_per_metre, shaft_damping))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)
        return {
            name: float(formula(system, pile, permanent_set=1 / blows_per_metre)) / true
            for name, formula in formulas.FORMULAS.items()
        }


def jobs() -> list[tuple[DrivingSystem, Pile]]:
    """Every combination of three hammers, three sections and three lengths, in that order."""
    lengths, found = (10, 25, 50), []
    for name in ("Vulcan 06", "Vulcan 014", "IHC S-70"):
        system = replace(SYSTEM, hammer=catalogue.hammer(name))
        for area in (0.008, 0.025):
            found += [(system, steel_pile(length, area)) for length in lengths]
        found += [on_concrete(system, length) for length in lengths]
    return found


def scatter(blows_per_metre: float = 200, shaft_damping: float = 0.16) -> dict[str, Floats]:
    """:func:`ratios` for the 27 :func:`jobs`, on the axes hammer, section and length."""
    rows = [ratios(*job, blows_per_metre, shaft_damping) for job in jobs()]
    return {name: np.reshape([row[name] for row in rows], (3, 3, 3)) for name in rows[0]}


class Objections(NamedTuple):
    """What the formulas assume beside what the wave does. Shares are of the impact energy."""

    static_shortening: float
    shortening: float
    newton_share: float
    transferred_share: float
    hiley_deductions: float
    useful_share: float


def objections(pile: Pile, toe: float) -> Objections:
    """Cummings's three objections for a uniform pile whose only resistance is `toe`, in N.

    There is no damping and no gravity, as in the formulas. The blow is followed only until its set
    is final.
    """
    mesh, cushion, quake = wave.mesh(pile, segments=30), SYSTEM.hammer_cushion, TOE_QUAKE
    assert cushion
    soil = wave.Resistance(shaft=np.zeros(30), toe=toe, toe_quake=quake, toe_damping=0)
    blow = wave.blow(SYSTEM, mesh, soil, gravity=False, sets_only=True)
    if blow.runs:
        raise ValueError("the pile runs")
    energy = SYSTEM.hammer.impact_energy
    ratio = (pile.mass + SYSTEM.struck_mass) / SYSTEM.hammer.ram_mass
    static = toe * pile.length / (pile.head.area * pile.head.modulus)
    newton = (1 + cushion.restitution**2 * ratio) / (1 + ratio)
    elastic = toe * (static + toe / cushion.stiffness + quake) / 2
    return Objections(
        static_shortening=static,
        shortening=float((blow.force / mesh.springs).sum(axis=1).max()),
        newton_share=newton,
        transferred_share=blow.transferred_energy / energy,
        hiley_deductions=1 - newton + elastic / energy,
        useful_share=toe * blow.permanent_set / energy,
    )


def recurrences(
    masses: Floats, springs: Floats, velocity: float, step: float, steps: int
) -> Floats:
    """Graff's five recurrences, as he states them, for a free chain whose first mass strikes.

    The axes of the result are the step, the variable and the mass. The variables are
    displacement, compression, spring force, net force and velocity. The step may be unstable.
    """
    table = np.zeros((steps + 1, 5, len(masses)))
    table[0, 4, 0] = velocity
    for before, (place, squeeze, force, net, speed) in pairwise(table):
        place[:] = before[0] + before[4] * step
        squeeze[:-1] = place[:-1] - place[1:]
        force[:-1] = springs * squeeze[:-1]
        net[:] = np.roll(force, 1) - force
        speed[:] = before[4] + net * step / masses
    return table
