"""The explorers of "The wave equation" that draw its two charts."""

from typing import Any

import numpy as np

from piletools import wave
from piletools.catalogue import PRACTICAL_REFUSAL

from .._papers import graff as job
from ..kit import BLUE, GREY, INK, RED, UNITS, Panel, Parts, Slider, explorer
from ..kit import units as u
from ._blows import CONVENTIONS, JOB

_MOST_BLOWS = 600  # a metre: the right edge of the bearing graph


@explorer(
    job.PILE,
    job.LENGTH,
    job.RAM,
    job.STROKE,
    job.SHAFT,
    job.SHAFT_DAMPING,
    Slider("count", "Observed count", 30, 390, 150, u.BLOW_COUNT),
    CONVENTIONS,
    UNITS,
)
def bearing_graph(
    *,
    count: float,
    units: str,
    pile: str,
    length: float,
    ram_mass: float,
    stroke: float,
    **options: Any,
) -> Parts:
    """Capacity and driving stresses against blow count."""
    system, driven = job.job(pile, length, ram_mass=ram_mass, stroke=stroke)
    blows, force, stress = u.BLOW_COUNT[units], u.FORCE[units], u.STRESS[units]
    trials = system.hammer.impact_energy * np.geomspace(8, 200, 48)
    graph = wave.bearing_graph(
        system, driven, capacities=trials, embedment=length, segments=30, **options
    )
    moves = ~graph.refusal & ~graph.runs
    counts, capacities = graph.blows_per_metre[moves], graph.capacities[moves]
    if not moves.any() or not counts[0] <= count <= counts.max():
        raise ValueError("the observed blow count lies off the graph")
    shown = np.interp(-1 / count, -1 / np.maximum.accumulate(counts), capacities)
    x, across = blows.title("blow count"), blows(counts)
    left = Panel(
        "The bearing graph",
        x=x,
        y=force.title("ultimate resistance"),
        alt="Resistance rises steeply with blow count at first, and then flattens.",
    )
    left.axes.plot(across, force(capacities))
    left.axes.plot(blows(count), force(shown), "o", color=INK)
    right = Panel(
        "Driving stresses",
        x=x,
        y=stress.title("stress"),
        alt="The greatest compression and the greatest tension, against blow count.",
    )
    right.axes.plot(across, stress(graph.max_compression[moves]), color=RED, label="compression")
    right.axes.plot(across, stress(graph.max_tension[moves]), "--", color=BLUE, label="tension")
    for panel in (left, right):
        edge = blows(_MOST_BLOWS)
        panel.axes.axvspan(blows(PRACTICAL_REFUSAL), edge, color=GREY, alpha=0.15, lw=0)
        panel.axes.set(xlim=(0, edge), ylim=(0, None))
    return [left, right, f"{blows.text(count, 0)} indicates {force.text(shown)}."]


@explorer(*JOB, job.RAM, UNITS)
def inspectors_chart(
    *, units: str, pile: str, length: float, ram_mass: float, **soil: Any
) -> Parts:
    """The blow count that indicates one capacity, against the stroke."""
    blows, height, stress = u.BLOW_COUNT[units], u.LENGTH[units], u.STRESS[units]
    chart = wave.inspectors_chart(
        *job.job(pile, length, ram_mass=ram_mass),
        strokes=np.linspace(0.3, 1.6, 27),
        embedment=length,
        segments=30,
        conventions="grlweap",
        **soil,
    )
    usable = (chart.blows_per_metre < 1000) & ~chart.runs
    if not usable.any():
        raise ValueError("no stroke up to 1.6 m can overcome this capacity")
    counts, strokes = blows(chart.blows_per_metre[usable]), height(chart.strokes)
    left = Panel(
        f"For a resistance of {u.FORCE[units].text(chart.capacity)}",
        x=blows.title("blow count"),
        y=height.title("stroke"),
        alt="The shorter the stroke, the more blows are needed.",
    )
    left.axes.plot(counts, strokes[usable])
    edge = 1.1 * counts.max()
    left.axes.fill_betweenx(strokes[usable], counts, edge, color=BLUE, alpha=0.12, lw=0)
    if edge > blows(PRACTICAL_REFUSAL):
        left.axes.axvspan(blows(PRACTICAL_REFUSAL), edge, color=GREY, alpha=0.15, lw=0)
    left.axes.set_xlim(0, edge)
    right = Panel(
        "The driving stress",
        x=stress.title("greatest compression"),
        y=height.title("stroke"),
        alt="Stress rises with the stroke.",
    )
    right.axes.plot(stress(chart.max_compression), strokes, color=RED)
    for panel in (left, right):
        panel.axes.set_ylim(strokes[0], strokes[-1])
    return [left, right]
