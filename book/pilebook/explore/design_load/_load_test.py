"""The bearing graph of the one pile that has a static test."""

from typing import Any

import numpy as np

from piletools.units import ft, inch, kip

from ...published.load_tests import OCCASIONS, PRINTED, STATIC_TEST, LoadTestedPile
from ..kit import GREY, INK, UNITS, Choice, Panel, Parts, Slider, explorer
from ..kit import units as u

_ASSUMED = LoadTestedPile()


@explorer(
    Slider("plywood", "Plywood", 4 * inch, 18 * inch, _ASSUMED.plywood, u.SMALL_LENGTH),
    Choice("plywood_kind", "Pile cushion", ("plywood", "used plywood")),
    Slider("toe_quake", "Toe quake", 0.1 * inch, 0.6 * inch, _ASSUMED.toe_quake, u.SMALL_LENGTH),
    Slider("shaft_fraction", "Share on the shaft", 0.1, 0.7, _ASSUMED.shaft_fraction, u.PERCENT),
    Slider("efficiency", "Efficiency", 0.6, 0.9, _ASSUMED.efficiency, u.PERCENT),
    UNITS,
)
def load_test(*, units: str, plywood_kind: str, **inputs: float) -> Parts:
    """Our bearing graph at the end of driving, beside the printed results."""
    force, count = u.FORCE[units], u.BLOW_COUNT[units]
    seen = OCCASIONS["end of driving"].blows_per_metre
    job = LoadTestedPile(plywood_kind=plywood_kind, hammer_cushion="blue nylon", **inputs)
    graph = job.bearing_graph(np.linspace(200, 950, 16) * kip)
    moving = ~graph.refusal
    counts, capacities = graph.blows_per_metre[moving], graph.capacities[moving]
    panel = Panel(
        "At the end of driving",
        x=count.title("blow count"),
        y=force.title("resistance"),
        alt="Resistance rises with blow count, and passes above the static test at the count seen.",
        width=5.4,
        height=3.3,
    )
    panel.axes.plot(count(counts), force(capacities), label="our wave equation")
    for name, marker in [("GRLWEAP", "o"), ("signal matching", "^"), ("modified Gates", "s")]:
        look: dict[str, Any] = {"color": INK, "markerfacecolor": "none", "markersize": 5}
        panel.axes.plot(count(seen), force(PRINTED[name][0]), marker, label=name, **look)
    panel.axes.axhline(force(STATIC_TEST), color=GREY, linestyle="--", label="static test")
    panel.axes.set(xlim=(0, count(100 / ft)), ylim=(force(200 * kip), force(900 * kip)))
    ours = float(np.interp(-1 / seen, -1 / counts, capacities))
    return [
        panel,
        f"At that count, our resistance is {ours / STATIC_TEST:.2f} times the static test's.",
    ]
