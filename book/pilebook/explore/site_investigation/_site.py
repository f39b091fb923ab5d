"""A made-up site, with its CPT, its boring, and a pile and hammer to suit."""

import math
from functools import cache, partial

import numpy as np

from piletools import ground
from piletools.arguments import Floats
from piletools.driveability import Ground, Outline, Study
from piletools.hammer import Cushion, DrivingSystem, Hammer
from piletools.pile import Pile
from piletools.units import MPa

from ..kit import cached

END, TARGET = 40.0, 30.0  # m: of the CPT, and of the pile's toe
UNIT_WEIGHT = 19e3
DIAMETER, WALL = 2.0, 0.05
METHODS = {"Alm and Hamre": "alm-hamre", "Unified": "unified"}

# Depth in m, cone resistance in MPa, and friction ratio in %. They are linear in between.
_TREND = [
    (0, 0.3, 0.7),
    (1, 4, 0.7),
    (3.97, 8, 0.7),
    (3.98, 0.6, 3.5),
    (11.97, 1.3, 3.5),
    (11.98, 5, 1.4),
    (15.8, 7, 1.4),
    (16.2, 24, 0.8),
    (23.97, 32, 0.8),
    (23.98, 3, 3.8),
    (25.47, 3, 3.8),
    (25.48, 34, 0.8),
    (END, 44, 0.8),
]


@cache
def synthetic_cpt() -> ground.Cpt:
    """A CPT that was never pushed: sand, clay, silty sand, and dense sand with a band of clay.

    It has a reading every 50 mm to 40 m. Its wiggles are sums of sines, so they never change.
    """
    depth, (at, cone, ratio) = np.linspace(0, END, 801), np.transpose(_TREND)
    waves = np.sqrt([2, 7, 19, 53, 131, 311, 797])  # rad/m, with no common period

    def wiggle(phase: float) -> Floats:
        factor: Floats = np.exp(0.04 * np.sin(waves * (depth[:, None] + phase)).sum(axis=1))
        return factor

    resistance = np.interp(depth, at, cone) * MPa * wiggle(0)
    return ground.Cpt(
        depth=depth,
        cone_resistance=resistance,
        sleeve_friction=resistance * np.interp(depth, at, ratio) / 100 * wiggle(100),
        name="synthetic",
    )


@cached
def interpreted(
    method: str, *, setup: float | None = None, only_clay: bool = False, toe_reach: float = 1.5
) -> ground.CptProfile:
    return ground.from_cpt(
        synthetic_cpt(),
        method=METHODS[method],
        unit_weight=UNIT_WEIGHT,
        water_table=0,
        setup={"clay": setup} if setup and only_clay else setup,
        toe_reach=toe_reach,
    )


def bored(clay_setup: float) -> ground.BoringProfile:
    """The same ground as a driller would log it. Its strengths are near (qt − σ)/15."""
    sand = partial(ground.Sand, name="sand", unit_weight=UNIT_WEIGHT)
    clay = partial(ground.Clay, name="clay", unit_weight=UNIT_WEIGHT, driving_factor=1 / clay_setup)
    layers = [
        sand(top=0, bottom=4, density="medium dense"),
        clay(top=4, bottom=12, strength=35e3, strength_at_bottom=70e3),
        sand(top=12, bottom=16, density="medium dense", silty=True),
        sand(top=16, bottom=24, density="very dense"),
        clay(top=24, bottom=25.5, strength=170e3),
        sand(top=25.5, bottom=END, density="very dense"),
    ]
    return ground.from_boring(layers, water_table=0)


def synthetic_study(
    profile: Ground,
    *,
    diameter: float = DIAMETER,
    wall: float = WALL,
    toe: str = "open",
    stroke: float = 1.5,
) -> Study:
    """A steel pipe 36 m long, driven to 30 m in steps of 2 m by a ram of 30 t."""
    system = DrivingSystem(
        hammer=Hammer(ram_mass=30e3, stroke=stroke, efficiency=0.9),
        hammer_cushion=Cushion(stiffness=8e9, restitution=0.9),
        helmet_mass=10e3,
    )
    steel = math.pi * (diameter - wall) * wall
    return Study(
        system=system,
        pile=Pile.uniform(length=36, area=steel, modulus=210e9, density=7850),
        outline=Outline.pipe(diameter=diameter, wall=wall, toe=toe),
        profile=profile,
        depths=np.arange(2, TARGET + 1, 2),
        segments=18,
        conventions="grlweap",
    )
