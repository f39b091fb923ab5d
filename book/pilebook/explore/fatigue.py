"""The explorers of "Fatigue": Rasmussen and Feld's Table 2 and Figures 3 to 5."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from piletools import driveability, fatigue, wave
from piletools.units import MPa

from ..published import rasmussen
from ._papers import rasmussen as paper
from ._papers import rasmussen_formulas as formulas
from ._papers.rasmussen import CASE
from .kit import (
    BLUE,
    GREEN,
    GREY,
    RED,
    UNITS,
    Beside,
    Choice,
    DepthPanel,
    Panel,
    Parts,
    Slider,
    Table,
    cached,
    explorer,
)
from .kit import units as u

__all__ = [
    "allowable",
    "along",
    "damping",
    "law",
    "limited",
    "schedule",
    "sketch",
    "table",
    "table_2",
]

_DEPTH = Slider("depth", "Depth of toe", 7, 16, 16, u.LENGTH, whole=True)
_PRESTRESS = Slider("prestress", "Prestress", 0, 10 * MPa, 0, u.HIGH_STRESS)
_MULTIPLE = Slider("multiple", "Printed blows, times", 1, 6, 1)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_READINGS: dict[str, dict[str, float]] = {
    "Printed strength": {"strength": rasmussen.PRINTED_STRENGTH},
    "Four times the blows": {"strength": 26 * MPa, "multiple": 4},
}


def _verdict(harm: fatigue.Damage, units: str) -> str:
    length = u.LENGTH[units]
    where = f"{length.text(harm.worst_position, 1)} below the head"
    if harm.failure_depth is None:
        return f"The greatest damage is {harm.total:.2g}, at {where}."
    crushed = " A single blow reaches the strength." if harm.first_blow_failure else ""
    depth = length.text(harm.failure_depth, 1)
    return f"The damage reaches 1 with the toe at {depth}. The worst place is {where}.{crushed}"


@explorer(
    Slider("position", "Below the head", 0, 18, 4.2, u.LENGTH),
    _DEPTH,
    _PRESTRESS,
    UNITS,
)
def sketch(*, position: float, depth: int, prestress: float, units: str) -> Parts:
    """The stress at one place in the Copenhagen pile during one blow."""
    study, unit = rasmussen.copenhagen(), u.HIGH_STRESS[units]
    hammer = replace(study.system.hammer, stroke=study.stroke[depth - 1])
    system = replace(study.system, hammer=hammer)
    blow = wave.blow(
        system, study.mesh, study.resistance(depth), duration=0.06, conventions=study.conventions
    )
    edge = abs(study.mesh.edges - position).argmin()
    stress = (prestress + blow.force[:, edge] / study.pile.head.area) / unit.size
    panel = Panel(
        "One blow, taken as one cycle",
        x="time, ms",
        y=f"stress, {unit.label}",
        width=4,
        alt="One tall peak of compression, then smaller swings. Lines mark the two extremes.",
    )
    panel.axes.plot(1e3 * blow.time, stress)
    panel.level()
    panel.axes.axhline(stress.max(), color=RED, linestyle="--", label="σ max")
    panel.axes.axhline(stress.min(), color=GREEN, linestyle="-.", label="σ min")
    panel.axes.set_xlim(0, 60)
    return [panel]


@explorer(
    Slider("beta", "Slope β", 0.04, 0.1, 0.064),
    Slider("floor", "σ min / f, compressive", 0.05, 0.4, 0.2),
    Slider("pull", "σ min / f, tensile", -0.3, -0.02, -0.15),
)
def law(*, beta: float, floor: float, pull: float) -> Parts:
    """The life of concrete against its greatest stress, for three least stresses."""
    panel = Panel(
        "Aas-Jakobsen's law",
        x="log₁₀ N",
        y="σ max / f",
        width=4,
        height=3.2,
        alt="Three curves fall from 1 at one cycle. The one with tension turns back at low stress.",
    )
    for low in (0, floor, pull):
        high = np.linspace(max(low, 0) + 0.01, 0.9999, 200)
        life = formulas.life(high * MPa, low * MPa, MPa, beta)
        label = f"σ min / f = {low:.2g}".replace("-", "−")
        panel.axes.plot(np.minimum(np.log10(life), 30), high, label=label)
    panel.axes.set(xlim=(0, 16), ylim=(0, 1))
    return [panel]


def _written(damage: float) -> str:
    """To two figures, as Table 2 has it."""
    if math.isinf(damage):
        return "endless"
    rounded = float(f"{damage:.2g}")
    if rounded >= 10:
        return f"{rounded:,.0f}"
    if rounded >= 0.001:
        return f"{rounded:#.2g}"
    digits, power = f"{rounded:.1e}".split("e")
    return f"{digits}×10{str(int(power)).translate(_RAISED)}"


@explorer(
    paper.STRENGTH,
    _MULTIPLE,
    paper.MAX_STROKE,
    paper.EFFICIENCY,
    paper.CUSHION,
    paper.DRIVING_FACTOR,
    paper.TOE_FACTOR,
    paper.CONVENTIONS,
    presets={**_READINGS, **paper.PRESETS},
)
def table_2(*, strength: float, multiple: float, **changes: Any) -> Parts:
    """Table 2, whole: the blow count, the stress and the damage, printed beside ours."""
    case, ledger = paper.case(**changes), rasmussen.ledger()
    driving = paper.driven(case)
    harm = formulas.damage(driving, strength)
    from_printed = formulas.table_damage(strength, multiple)
    rows = []
    for depth, damage in zip(rasmussen.table_2().depths, from_printed, strict=True):
        step = int(np.searchsorted(driving.depths, depth))
        count = driving.blows_per_metre[step]
        ours = {
            "blow count": "no set" if math.isinf(count) else f"{count:,.0f}",
            "stress range": f"{driving.compression[step, 0] / MPa:.1f}",
            "damage": _written(damage),
        }
        cells = []
        for quantity, value in ours.items():
            row = ledger.row("Table 2", quantity, f"{depth:g} m")
            cells.append(
                Beside(_written(row.value) if quantity == "damage" else row.printed, value)
            )
        own = map(_written, (harm.cumulative[step, 0], harm.worst[step]))
        rows.append([f"{depth:g}", *cells, *own])
    header = ["depth, m", "blows a metre", "stress, MPa", "damage, printed blows"]
    header += ["damage\nour blows,\nat the head", "damage\nour blows,\nat worst"]
    outcome = paper.outcome(driving, "SI", "By our own blows")
    return [Table(header, rows), f"{outcome} {_verdict(harm, 'SI')}"]


@explorer(paper.STRENGTH, _MULTIPLE, UNITS, presets=_READINGS)
def table(*, strength: float, multiple: float, units: str) -> Parts:
    """The damage that follows from the stresses and the blows of Table 2."""
    printed = rasmussen.table_2()
    ours = formulas.table_damage(strength, multiple)
    alt = "Our damage as a line, and the printed points."
    plot = paper.damages("From the printed stresses and blows", units, alt=alt)
    plot.line(ours, printed.depths, label="ours")
    plot.points(printed.damage, printed.depths, "printed")
    plot.axes.set_ylim(u.LENGTH[units](16.5), u.LENGTH[units](6.5))
    worst = np.exp(abs(np.log(ours / printed.damage)).max())
    return [plot, f"The worst row is out by a factor of {worst:.3g}."]


@explorer(
    _DEPTH,
    replace(paper.MAX_STROKE, low=0.4),
    paper.STRENGTH,
    paper.CUSHION,
    paper.TOE_FACTOR,
    paper.CONVENTIONS,
    UNITS,
    presets=paper.PRESETS,
)
def along(*, depth: int, strength: float, units: str, **changes: Any) -> Parts:
    """Figure 3: the stresses and the damage along the pile."""
    study = rasmussen.copenhagen(**changes)
    driving = driveability.drive(
        replace(study, depths=study.depths[:depth], stroke=study.stroke[:depth])
    )
    harm, ends = formulas.damage(driving, strength), driving.mesh.edges[1:]
    alt = "The greatest compression and tension in each segment, from head to toe."
    stresses = paper.stresses("Stresses of the last blow", units, alt=alt, y="below the head")
    stresses.steps(driving.compression[-1], ends, label="compression")
    stresses.steps(driving.tension[-1], ends, label="tension")
    stresses.limit(strength)
    alt = "The damage in each segment, from head to toe."
    plot = paper.damages(
        "Damage along the pile",
        units,
        alt=alt,
        y="below the head",
        least=1e-6,
        paper=paper.after(3),
    )
    plot.steps(harm.cumulative[-1], ends, color=RED, label="from all the blows so far")
    return [stresses, plot, _verdict(harm, units)]


@explorer(
    Slider("stress", "Stress at 1 m", 12 * MPa, 30 * MPa, 21.8 * MPa, u.HIGH_STRESS),
    paper.STRENGTH,
    _PRESTRESS,
    Slider("needed", "Blows needed", 100, 1e5, 3150, log=True),
    UNITS,
)
def allowable(
    *, stress: float, strength: float, prestress: float, needed: float, units: str
) -> Parts:
    """Figure 4: the number of blows that the concrete lasts, against the stroke."""
    strokes, unit = np.linspace(0.2, 1.2, 1001), u.LENGTH[units]
    life = formulas.allowable_blows(strokes, stress, strength, prestress)
    panel = Panel(
        "Blows to a damage of 1",
        x=f"stroke, {unit.label}",
        y="blows",
        width=4,
        alt="The allowable number of blows falls steeply as the stroke grows.",
        paper=paper.after(4),
    )
    panel.axes.plot(unit(strokes), life, color=BLUE, label="to failure")
    panel.axes.axhline(needed, color=GREY, linestyle="--", label="needed to drive the pile")
    panel.logarithmic("y")
    panel.axes.set_ylim(0.5, 1e9)
    safe, crushing = strokes[life >= needed], strokes[life == 1]
    which = f"strokes up to {unit.text(safe[-1], 2)}" if safe.size else "none of these strokes"
    sentence = f"With no margin, the head alone lasts {needed:,.0f} blows at {which}."
    if crushing.size:
        sentence += f" From {unit.text(crushing[0], 2)}, it fails at the first blow."
    return [panel, sentence]


@explorer(
    Slider("limit", "Limit on stroke", 0.3, 0.9, 0.5, u.LENGTH),
    paper.STRENGTH,
    Choice("place", "Damage", ("in the worst segment", "at the head")),
    paper.CUSHION,
    paper.RESTITUTION,
    paper.CONVENTIONS,
    UNITS,
    presets={"Strength of 26 MPa": {"strength": 26 * MPa}, **paper.AS_GRLWEAP},
)
def limited(*, limit: float, strength: float, place: str, units: str, **changes: Any) -> Parts:
    """Figure 5: the driving with strokes up to 1.0 m, and with the stroke limited."""
    counts = paper.counts(units, alt="The shorter stroke needs more blows.", paper=paper.after(5))
    counts.limit(CASE.refusal)
    plot = paper.damages(f"Damage {place}", units, alt="The shorter stroke does less damage.")
    for stroke in (1, limit):
        driving = paper.driven(paper.case(max_stroke=stroke, **changes))
        harm = formulas.damage(driving, strength)
        label = f"up to {u.LENGTH[units].text(stroke, 2)}"
        counts.steps(driving.blows_per_metre, driving.depths, label=label)
        chosen = harm.cumulative[:, 0] if place == "at the head" else harm.worst
        plot.line(chosen, driving.depths, label=label)
    outcome = paper.outcome(driving, units, "With the limit")
    return [counts, plot, f"{outcome} {_verdict(harm, units)}"]


@cached
def _damped(max_stroke: float, **damping: Any) -> driveability.Driving:
    study = paper.study(paper.case(max_stroke=max_stroke))
    return driveability.drive(replace(study, conventions=replace(wave.GRLWEAP, **damping)))


@explorer(
    Slider("pile", "Pile's damping, times", 0, 4, 0),
    Slider("hammer", "Hammer's damping, times", 0, 4, 0),
    UNITS,
)
def damping(*, pile: float, hammer: float, units: str) -> Parts:
    """The two drivings of Figure 5 again, with the pile's damping changed, or the hammer's."""
    models = {
        "the model": {},
        f"pile's damping × {pile:.2g}": {"pile_damping_factor": pile},
        f"hammer's damping × {hammer:.2g}": {
            "hammer_damping": hammer * wave.GRLWEAP.hammer_damping
        },
    }
    length, stress = u.LENGTH[units], u.HIGH_STRESS[units]
    free, held = (f"up to {length.text(stroke, 1)}" for stroke in (1, 0.5))
    alt = "The pile's damping hardly moves the line. Without the hammer's, the damage is far more."
    long, short = (paper.damages(f"Strokes {name}", units, alt=alt) for name in (free, held))
    rows = []
    for name, changes in models.items():
        driving = _damped(1, **changes)
        harm = formulas.damage(driving, rasmussen.STRENGTH)
        gentle = formulas.damage(_damped(0.5, **changes), rasmussen.STRENGTH)
        long.line(harm.worst, driving.depths, label=name)
        short.line(gentle.worst, driving.depths, label=name)
        fails = "never" if harm.failure_depth is None else f"{length(harm.failure_depth):.1f}"
        tension = f"{stress(driving.max_tension.max()):#.2g}"
        rows.append([name, fails, tension, _written(gentle.total)])
    header = [
        "damping",
        f"{length.title('fails at')}\n{free}",
        f"{stress.title('greatest tension')}\n{free}",
        f"greatest damage\n{held}",
    ]
    return [long, short, Table(header, rows)]


@explorer(
    replace(paper.STRENGTH, low=22 * MPa),
    Slider("damage_limit", "Limit on damage", 0.01, 1, 0.2, log=True),
    Slider("compression_limit", "Limit on compression", 18e6, 35e6, 30e6, u.HIGH_STRESS),
    Slider("tension_limit", "Limit on tension", 3e6, 12e6, 7e6, u.HIGH_STRESS),
    Slider("refusal", "Refusal", 300, 2000, CASE.refusal, u.BLOW_COUNT),
    paper.RESTITUTION,
    UNITS,
    presets={"Strength of 26 MPa": {"strength": 26 * MPa}},
)
def schedule(
    *, refusal: float, pile_cushion_restitution: float, units: str, **limits: Any
) -> Parts:
    """The strokes that drive the Copenhagen pile in the fewest blows within the limits."""
    case = paper.case(refusal=refusal, pile_cushion_restitution=pile_cushion_restitution)
    choices, planned = np.linspace(0.2, 1, 9), paper.driven(case)
    best = fatigue.stroke_schedule(paper.study(case), strokes=choices, tension="cut off", **limits)
    alt = "The best stroke at each depth, beside the strokes inferred from the paper."
    strokes = DepthPanel("Stroke", "stroke", u.LENGTH, units, span=(0, 1.05), alt=alt)
    counts = paper.counts(units, alt="The blow counts of the two schedules.")
    counts.limit(refusal)
    plot = paper.damages("Damage", units, alt="The worst damage of the two schedules.")
    for label, driving in [("best", best.driving), ("inferred", planned)]:
        strokes.steps(driving.stroke, driving.depths, label=label)
        counts.steps(driving.blows_per_metre, driving.depths, label=label)
        harm = rasmussen.damage(driving, strength=limits["strength"])
        plot.line(harm.worst, driving.depths, label=label)
    outcome = paper.outcome(best.driving, units, "With the best strokes")
    return [strokes, counts, plot, f"{outcome} {_verdict(best.damage, units)}"]
