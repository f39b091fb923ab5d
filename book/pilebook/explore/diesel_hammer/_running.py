"""The explorers of "The diesel hammer" that run it against many resistances."""

from typing import Any

import numpy as np

from piletools import diesel as cycle
from piletools import wave
from piletools.arguments import Floats
from piletools.catalogue import PRACTICAL_REFUSAL
from piletools.units import g, kN, ms

from ...published.diesel_cases import Example
from ..kit import (
    BLUE,
    GREY,
    INK,
    RED,
    THIRD,
    UNITS,
    Panel,
    Parts,
    Slider,
    cached,
    explorer,
    formula,
)
from ..kit import units as u
from ._job import DAMPING, DELAY, FUEL, RESISTANCE, SEGMENTS, SHAFT, diesel, dropped

_RESISTANCES = np.array([80, 130, 220, 400, 700, 1100, 1600, 2200]) * kN
_SOIL = {one.name: one.default for one in (SHAFT, DAMPING)}


@formula("stroke in free flight")
def _free_flight(T: Floats, g: float) -> Floats:
    return g * T**2 / 8


@explorer(UNITS)
def rate(*, units: str) -> Parts:
    """The stroke at each blow rate, by free flight and by the Saximeter's formula."""
    length, rates = u.LENGTH[units], np.linspace(35, 62, 28)
    panel = Panel(
        "Stroke from the blow rate",
        x="blows a minute",
        y=length.title("stroke"),
        alt="Two nearly equal curves. The faster the hammer runs, the shorter its stroke.",
    )
    panel.axes.plot(rates, length(_free_flight(60 / rates, g)), label="free flight")
    panel.axes.plot(rates, length(cycle.stroke_from_rate(rates)), label="Saximeter")
    panel.axes.set_ylim(bottom=0)
    return [panel]


@cached
def _at_full_fuel() -> wave.BearingGraph:
    """The chapter's job as it stands. No control changes it, so it is solved once."""
    return diesel(4, DELAY.default, **_SOIL).graph(capacities=_RESISTANCES, segments=SEGMENTS)


@explorer(FUEL, SHAFT, DAMPING, UNITS, presets={"low fuel": {"setting": 1}})
def running(*, setting: int, units: str, **soil: float) -> Parts:
    """The stroke and the blow count that the hammer settles to, against the soil's resistance."""
    job, force, length = diesel(setting, **soil), u.FORCE[units], u.LENGTH[units]
    graph = job.graph(capacities=_RESISTANCES, segments=SEGMENTS)
    assert graph.cycle
    across, stalls, count = force(_RESISTANCES), graph.cycle.stalls, u.BLOW_COUNT[units]
    strokes = Panel(
        "The stroke",
        x=force.title("resistance"),
        y=length.title("stroke"),
        alt="The stroke rises with the resistance, towards the rated one.",
    )
    bearing = Panel(
        "The bearing graph",
        x=count.title("blow count"),
        y=force.title("resistance"),
        alt="Resistance rises steeply with blow count at first, and then flattens.",
    )
    graphs = {f"setting {setting}": graph}
    if soil != _SOIL:
        graphs["full fuel, original soil"] = _at_full_fuel()
    elif setting != FUEL.default:
        graphs["full fuel"] = _at_full_fuel()
    for name, one in graphs.items():
        assert one.cycle
        strokes.axes.plot(across, length(one.cycle.stroke), label=name)
        fewest, most = one.blows_per_metre[[0, -1]].clip(1, PRACTICAL_REFUSAL)
        counts = np.linspace(fewest, most, 80)
        bearing.axes.plot(count(counts), force(_read(one, counts)), label=name)
    strokes.axes.axhline(length(job.hammer.stroke), color=GREY, linestyle=":", label="rated")
    if stalls.any():
        low = length(graph.cycle.stroke[stalls])
        strokes.axes.plot(across[stalls], low, "x", color=INK, label="stalls")
    strokes.axes.set(xlim=(0, None), ylim=(0, 1.1 * length(job.hammer.stroke)))
    bearing.axes.set(xlim=(0, count(PRACTICAL_REFUSAL)), ylim=(0, None))
    if not stalls.any():
        return [strokes, bearing]
    softest = force.text(_RESISTANCES[stalls].max())
    return [strokes, bearing, f"At setting {setting} the hammer stalls at {softest} and below."]


@explorer(RESISTANCE, FUEL, UNITS)
def pre_ignition(*, capacity: float, setting: int, units: str) -> Parts:
    """What early ignition does to the stroke, the energy in the pile and the blow count."""
    delays = np.array([-10, -7, -4, 2]) * ms
    graphs = [diesel(setting, one).graph(capacities=capacity, segments=SEGMENTS) for one in delays]
    results = {
        "stroke": (u.LENGTH, [one.cycle.stroke[0] for one in graphs if one.cycle]),
        "energy in the pile": (u.ENERGY, [one.transferred_energy[0] for one in graphs]),
        "set": (u.SMALL_LENGTH, [min(one.permanent_set[0], 1) for one in graphs]),
    }
    panels = []
    for name, (kind, values) in results.items():
        panel = Panel(
            f"The {name}",
            x="ignition after impact, ms",
            y=kind[units].title(name.split()[0]),
            width=THIRD,
            left=0.56,
            alt=f"The {name} against the moment of ignition.",
        )
        panel.axes.plot(delays / ms, kind[units](np.array(values)), marker="o", markersize=4)
        panel.axes.set(ylim=(0, 1.15 * kind[units](max(*values, 1e-3))), xmargin=0.05)
        panels.append(panel)
    return panels


def _read(graph: wave.BearingGraph, counts: Any) -> Any:
    """Read a graph between its few points. The set is nearly straight in the logarithm."""
    sets = np.minimum.accumulate(graph.permanent_set.clip(max=1))
    return np.exp(np.interp(-1 / counts, -sets, np.log(graph.capacities)))


@explorer(
    Slider("count", "Observed count", 60, 390, 200, u.BLOW_COUNT), FUEL, SHAFT, DAMPING, UNITS
)
def shortcut(*, count: float, setting: int, units: str, **soil: float) -> Parts:
    """The bearing graph of a diesel, beside that of a drop hammer with the same rating."""
    job, force, blows = diesel(setting, **soil), u.FORCE[units], u.BLOW_COUNT[units]
    panel = Panel(
        "Two readings of one blow count",
        x=blows.title("blow count"),
        y=force.title("resistance"),
        width=4.4,
        alt="The drop hammer's curve lies well above the diesel's.",
    )
    jobs: list[tuple[str, Example, str]] = [
        ("diesel", job, RED),
        ("drop hammer", dropped(job), BLUE),
    ]
    readings = []
    for name, one, colour in jobs:
        graph = one.graph(capacities=np.geomspace(300, 2600, 10) * kN, segments=SEGMENTS)
        if not graph.blows_per_metre[0] < count <= graph.blows_per_metre.max():
            raise ValueError("the observed blow count lies off the graph")
        readings.append(_read(graph, count))
        counts = np.linspace(graph.blows_per_metre[0], PRACTICAL_REFUSAL, 80)
        panel.axes.plot(blows(counts), force(_read(graph, counts)), color=colour, label=name)
    panel.axes.plot([blows(count)] * 2, force(np.array(readings)), "o", color=INK, markersize=4)
    panel.axes.set(xlim=(0, blows(PRACTICAL_REFUSAL)), ylim=(0, None))
    true, claimed = map(force.text, readings)
    excess = readings[1] / readings[0] - 1
    return [
        panel,
        f"The diesel's graph gives {true}. The shortcut claims {claimed}, or {excess:.0%} more.",
    ]
