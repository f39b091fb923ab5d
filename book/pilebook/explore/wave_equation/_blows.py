"""The explorers of "The wave equation" that follow one blow."""

from typing import Any

import numpy as np

from piletools import wave
from piletools.units import kN, ms

from .._papers import graff as job
from ..kit import BLUE, INK, RED, THIRD, UNITS, Animation, Choice, Panel, Parts, Table, explorer
from ..kit import units as u

JOB = job.PILE, job.LENGTH, job.CAPACITY, job.SHAFT
CONVENTIONS = Choice("conventions", "Conventions", ("grlweap", "plain"))
_PRESETS: dict[str, dict[str, Any]] = {
    "concrete in soft ground": {
        "pile": job.PILE.options[1],
        "length": 40,
        "capacity": 400 * kN,
        "shaft_fraction": 0.5,
    },
    "steel on rock": {
        "pile": job.PILE.default,
        "length": 30,
        "capacity": 3000 * kN,
        "shaft_fraction": 0.1,
    },
}
_FRAMES = 30


def _blow(
    pile: str,
    length: float,
    capacity: float,
    shaft_fraction: float,
    law: str = "smith",
    conventions: str = "grlweap",
    **options: Any,
) -> wave.Blow:
    system, driven = job.job(pile, length)
    mesh = wave.mesh(driven, segments=40)
    soil = wave.distribute(
        mesh, capacity=capacity, embedment=length, shaft_fraction=shaft_fraction, damping_law=law
    )
    return wave.blow(system, mesh, soil, conventions=conventions, **options)


def _outcome(found: wave.Blow, units: str) -> str:
    if found.runs or found.refusal:
        return "The pile runs." if found.runs else "Refusal: the blow leaves no set."
    advance = u.SMALL_LENGTH[units].text(found.permanent_set)
    return f"The set is {advance}, or {u.BLOW_COUNT[units].text(found.blows_per_metre, 0)}."


def _opening(found: wave.Blow) -> slice:
    """The first three round trips of the wave, or 30 ms if that is longer."""
    return slice(int(max(6 * found.mesh.travel_time, 30 * ms) / found.time_step))


@explorer(*JOB, presets=_PRESETS)
def animation(**inputs: Any) -> Parts:
    """The stress along the pile as the wave travels."""
    found = _blow(**inputs)
    stress, depth = u.STRESS["SI"](found.force / found.mesh.area[0]), found.mesh.edges
    panel = Panel(
        "The wave in the pile",
        x="stress, MPa (tension is negative)",
        y="depth below the head, m",
        alt="Animation: a pulse of compression runs down the pile, reflects and dies away.",
        width=3.2,
        height=3.0,
    )
    axes = panel.axes
    axes.fill_betweenx(depth, stress.min(0), stress.max(0), color="#e4e4e4", label="envelope")
    (line,) = axes.plot(stress[0], depth, color=BLUE, linewidth=2, label="now")
    clock = axes.text(0.98, 0.02, "", transform=axes.transAxes, ha="right", size=9, color=INK)
    axes.set(ylim=(depth[-1], 0), xlim=(stress.min() - 0.1 * stress.max(), 1.1 * stress.max()))
    steps = np.linspace(0, min(_opening(found).stop, len(stress) - 1), _FRAMES).astype(int)

    def frame(number: int) -> None:
        line.set_xdata(stress[steps[number]])
        clock.set_text(f"{found.time[steps[number]] / ms:.0f} ms")

    moving = Animation(panel, frame, moving=[line, clock], frames=_FRAMES, seconds=6)
    return [moving, _outcome(found, "SI")]


@explorer(*JOB, UNITS, presets=_PRESETS)
def stress_map(*, units: str, **inputs: Any) -> Parts:
    """Stress against depth and time, and its envelopes."""
    found, length, stress = _blow(**inputs), u.LENGTH[units], u.STRESS[units]
    early, depth, y = _opening(found), length(found.mesh.edges), length.title("depth")
    values = stress(found.force[early] / found.mesh.area[0])
    peak = abs(values).max()
    picture = Panel(
        "Stress in the pile",
        x="time, ms",
        y=y,
        width=4.8,
        alt="Bands of stress zigzag between head and toe.",
    )
    image = picture.axes.imshow(
        values.T,
        cmap="RdBu_r",
        vmin=-peak,
        vmax=peak,
        aspect="auto",
        interpolation="bilinear",
        extent=(0, found.time[early][-1] / ms, depth[-1], 0),
    )
    picture.colour_bar(image, stress.title("compression"))
    picture.axes.grid(False)
    extremes = Panel(
        "Its extremes",
        x=stress.title("stress"),
        y=y,
        width=2.6,
        left=0.56,
        alt="The greatest compression and tension at each depth.",
    )
    middles = length(found.mesh.middles)
    extremes.axes.plot(stress(found.compression), middles, color=RED, label="compression")
    extremes.axes.plot(-stress(found.tension), middles, "--", color=BLUE, label="tension")
    extremes.axes.set(ylim=(depth[-1], 0), xmargin=0.06)
    extremes.axes.locator_params("x", nbins=3)
    return [picture, extremes, _outcome(found, units)]


def _balance(found: wave.Energy, unit: u.Unit) -> Table:
    entries = {
        "in: the ram at impact": found.impact,
        "in: the weights, falling": found.gravity,
        "out: static soil": found.soil_static,
        "out: soil damping": found.soil_damping,
        "out: cushions and contacts": found.cushions,
        "out: damping in pile and hammer": found.material_damping or 0.0,
        "out: the ram's rebound": found.ram,
        "out: left in pile and helmet": found.vibration,
    }
    rows = [[name, f"{unit(value):z.1f}"] for name, value in entries.items()]
    return Table(["energy balance", unit.title("energy")], rows)


@explorer(
    *JOB,
    job.STROKE,
    Choice("law", "Damping", ("smith", "viscous")),
    CONVENTIONS,
    UNITS,
    presets=_PRESETS,
)
def blow(*, units: str, **inputs: Any) -> Parts:
    """One blow: force and velocity at the head, the movement of the toe, and the energy."""
    found, force, small = _blow(**inputs), u.FORCE[units], u.SMALL_LENGTH[units]
    impedance, early = job.job(inputs["pile"])[1].head.impedance, _opening(found)
    head = Panel(
        "At the pile head",
        x="time, ms",
        y=force.title("force"),
        alt="Force and impedance times velocity rise together, then part as reflections arrive.",
    )
    time, velocity = found.time / ms, found.head_velocity[early]
    head.axes.plot(time[early], force(found.head_force[early]), label="force")
    head.axes.plot(time[early], force(impedance * velocity), label="Z × velocity")
    moves = Panel(
        "The movement of the pile",
        x="time, ms",
        y=small.title("displacement"),
        alt="The head goes down and springs back. The toe follows later and moves less.",
    )
    moves.axes.plot(time, small(found.displacement[:, 0]), label="head")
    moves.axes.plot(time, small(found.toe_displacement), label="toe")
    moves.axes.invert_yaxis()
    passed = f" The pile receives {u.ENERGY[units].text(found.transferred_energy)}."
    return [head, moves, _outcome(found, units) + passed, _balance(found.energy, u.ENERGY[units])]


@explorer(*JOB)
def residual_stress(*, pile: str, length: float, **soil: Any) -> Parts:
    """What each blow leaves in the pile, and how that changes the next."""
    found = {n: _blow(pile, length, repeats=n, **soil) for n in (1, 2, 3, 4)}
    if any(one.runs for one in found.values()):
        raise ValueError("the pile runs")
    locked = Panel(
        "Force in the pile at rest",
        x="compression, kN",
        y="depth, m",
        alt="Before the first blow the force is small. After it, the lower pile stays compressed.",
    )
    for number in (1, 2, 4):
        one = found[number]
        locked.axes.plot(one.force[0] / kN, one.mesh.edges, label=f"before blow {number}")
    locked.axes.set(ylim=(length, 0), xmargin=0.05)
    sets = Panel(
        "The set", x="blow", y="set, mm", width=THIRD, alt="The set soon settles to one value."
    )
    millimetres = [1e3 * one.permanent_set for one in found.values()]
    sets.axes.bar([str(n) for n in found], millimetres, color=BLUE)
    sets.axes.set_xmargin(0.05)
    return [locked, sets]
