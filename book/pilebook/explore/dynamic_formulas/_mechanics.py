"""Why the formulas fail: Cummings's objections, and soil that changes after driving."""

import numpy as np

from piletools import wave
from piletools.arguments import Floats
from piletools.units import kN

from ...published import graff
from .._papers import graff as job
from ..kit import THIRD, UNITS, Panel, Parts, Slider, Table, explorer
from ..kit import units as u
from . import _derived

_LENGTHS = np.array([10, 20, 30, 45, 60, 75, 90])


def _beside(title: str, y: str, alt: str, *, hiley: Floats, true: Floats) -> Panel:
    panel = Panel(title, x="pile length, m", y=y, alt=alt, width=THIRD, left=0.56)
    panel.axes.plot(_LENGTHS, true, label="wave")
    panel.axes.plot(_LENGTHS, hiley, label="Hiley")
    panel.axes.set_ylim(0, 1.08 * max(true.max(), hiley.max()))
    return panel


@explorer(
    Slider("resistance", "Toe resistance", 500 * kN, 2500 * kN, 1500 * kN, u.FORCE),
    Slider("area", "Area of steel", 0.008, 0.04, 0.015, u.STEEL_AREA),
)
def objections(*, resistance: float, area: float) -> Parts:
    """Cummings's three objections, against the length of an end-bearing pile."""
    found = [_derived.objections(graff.steel_pile(length, area), resistance) for length in _LENGTHS]
    static, dynamic, newton, transferred, deducted, useful = np.transpose(found)
    return [
        _beside(
            "Shortening of the pile",
            "shortening, mm",
            "The static line crosses the wave's curve.",
            hiley=1e3 * static,
            true=1e3 * dynamic,
        ),
        _beside(
            "Energy past the impact",
            "share of the ram's energy, %",
            "Newton's share falls with length; the wave's stays level.",
            hiley=100 * newton,
            true=100 * transferred,
        ),
        _beside(
            "All the energy lost",
            "share of the ram's energy, %",
            "Hiley's deductions climb steeply with length; the true loss levels off.",
            hiley=100 * deducted,
            true=100 * (1 - useful),
        ),
    ]


@explorer(
    Slider("shaft", "Shaft: later / driven", 0.5, 4, 2),
    Slider("toe", "Toe: later / driven", 0.3, 1.5, 1),
    UNITS,
    presets={"set-up": {"shaft": 2, "toe": 1}, "relaxation": {"shaft": 1, "toe": 0.5}},
)
def set_up(*, shaft: float, toe: float, units: str) -> Parts:
    """The same pile at the end of driving, and struck again after the soil has changed."""
    force, blows = u.FORCE[units], u.BLOW_COUNT[units]
    shafts, toes = 600 * kN * np.array([1, shaft]), 600 * kN * np.array([1, toe])
    ground = wave.Resistance(shaft=np.outer(shafts, np.full(30, 1 / 30)), toe=toes)
    counts = wave.blows(*job.job(), ground, conventions="grlweap", sets_only=True).blows_per_metre
    rows = []
    for when, side, tip, count in zip(
        ["end of driving", "restrike"], shafts, toes, counts, strict=True
    ):
        forces = [f"{force(value):,.0f}" for value in (side, tip, side + tip)]
        rows.append([when, *forces, f"{blows(count):,.0f}" if count < 1e4 else "refusal"])
    return [Table(["when", *map(force.title, ("shaft", "toe", "capacity")), blows.label], rows)]
