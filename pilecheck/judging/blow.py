"""The checks of one blow: the stress at the head, and the count that proves a resistance."""

from dataclasses import replace

import numpy as np

from piletools import formulas, impact
from piletools.arguments import Floats, warn
from piletools.hammer import DrivingSystem
from piletools.units import inch, ms

from ..display import units as shown
from ..reading import units as m
from . import record
from .chart import Chart, Series
from .counts import PileLog
from .findings import Findings, Step, Value
from .job import CONVENTIONS, Job, Trial
from .rules import RULES
from .worksheet import Missing, Worksheet, quietly

_STRESS = "stress", m.STRESS
_POINTS = 20  # of the bearing graph


def planned_head(job: Job) -> Findings:
    return _head(job, job.trials, job.longest_stroke)


def logged_head(job: Job, log: PileLog) -> Findings:
    trials, stretches = record.as_driven(job, log)
    # With no layers, nothing shows at which of the plan's strokes the pile had to be struck.
    unseen = 0 if job.layers and trials else job.longest_stroke
    return _head(job, trials, stretches.strokes.max(initial=unseen))


def _head(job: Job, trials: list[Trial], stroke: float) -> Findings:
    sheet, limits = Worksheet(job.case), job.limits("compression")
    limit = None if limits is None else float(limits[0])
    if job.beyond_warrington:
        step = _head_by_waves(job, sheet, trials, limit)
    else:
        known = job.solved.setdefault("head", {})  # many piles share a stroke
        if stroke not in known:
            known[stroke] = _head_by_warrington(job, sheet, stroke, limit), sheet.found.checks
        step = replace(known[stroke][0], values=[*known[stroke][0].values])
        sheet.found.checks = {**known[stroke][1]}
    step.values[:0] = [
        Value("area of the pile", job.pile.head.area, m.AREA),
        Value("wave speed", job.pile.head.wave_speed, m.SPEED),
        Value("impedance", job.pile.head.impedance, shown.IMPEDANCE),
    ]
    return sheet.finish(step)


def _head_by_waves(job: Job, sheet: Worksheet, trials: list[Trial], limit: float | None) -> Step:
    soil = "The blows are those of the driving stresses."
    if not trials:
        trials = [job.without_soil()]
        soil = "With no soil given, the pile is held by friction on its lower half."
    stress = np.concatenate([trial.blows.compression[:, 0] for trial in trials])
    energy = np.concatenate([trial.blows.transferred_energy for trial in trials])
    strokes = np.concatenate([trial.strokes for trial in trials])
    worst = int(stress.argmax())
    note = f"at a stroke of {sheet.show(strokes[worst])}, by the wave equation"
    sheet.judge("head_stress", stress[worst], limit, note)
    return Step(
        topic="head",
        title="Head stress",
        chapter="The wave equation",
        method="Warrington's ram falls freely on a cushion and a helmet, but "
        f"{job.beyond_warrington}. So the wave equation is used. {soil}",
        values=[
            Value("peak force", stress[worst] * job.pile.head.area, m.FORCE),
            Value("energy into the pile", energy[worst], m.ENERGY),
        ],
    )


def _before_any_reflection(job: Job, system: DrivingSystem) -> impact.Blow:
    """Warrington's blow. If a reflection comes before its peak, the warning says from what."""
    pile = job.pile
    if len(pile.sections) == 1:
        return impact.blow(system, pile)
    with quietly():
        blow = impact.blow(system, pile)
    if blow.peak_time > blow.reflection_time:
        cause = "the pile tapers, so the wave is reflected from the start"
        if "pile.toe_diameter" not in job.case.values:
            back = blow.reflection_time / ms
            cause = f"a reflection from the foot of the top section returns after {back:.1f} ms"
        warn(
            f"{cause}, before the force at the head peaks at {blow.peak_time / ms:.1f} ms. The "
            "stress at the head is that of a uniform pile, and the real one may be higher or "
            "lower. The compression in driving allows for the reflection",
            level=1,
        )
    return blow


def _head_by_warrington(job: Job, sheet: Worksheet, stroke: float, limit: float | None) -> Step:
    system, pile = job.system_at(job.pile.length), job.pile
    system = replace(system, hammer=replace(system.hammer, stroke=stroke))
    blow = _before_any_reflection(job, system)
    note = f"at a stroke of {sheet.show(stroke)}, before any reflection"
    sheet.judge("head_stress", blow.max_stress, limit, note)
    values = [
        Value("energy at impact", system.hammer.impact_energy, m.ENERGY),
        Value("impact velocity", blow.impact_velocity, m.SPEED),
    ]
    for name, cushion in [("hammer", system.hammer_cushion), ("pile", system.pile_cushion)]:
        if cushion:
            values.append(Value(f"{name} cushion", cushion.stiffness, m.STIFFNESS))
    values += [
        Value("peak force", blow.max_force, m.FORCE),
        Value("energy into the pile", blow.transferred_energy, m.ENERGY),
    ]
    if limit:
        name = "stroke that takes the head to its limit"
        values.append(Value(name, job.head_stroke, m.LENGTH))
    if pad := job.pad if job.advises else None:
        thickness = pad.thickness * np.linspace(0.2, 3, 57)
        modulus = pad.modulus * job.stiffening
        tried = pad._asdict() | {"thickness": thickness, "modulus": modulus}
        with quietly():
            stress = np.asarray(impact.cushion_stress(system, pile, **tried))
    if pad and limit and stress[-1] <= limit:
        least = np.flatnonzero(np.append(True, stress > limit))[-1]
        name = "thinnest cushion that spares the head" + ("" if least else ", of those tried")
        values.append(Value(name, thickness[least], m.SIZE))

    def charts() -> list[Chart]:
        time = np.linspace(0, 4 * max(blow.peak_time, 2 / blow.frequency), 300)
        pulse = [Series(time, blow.history(time).pile_force / pile.head.area, "at the head")]
        alt = "Head stress against time."
        made = [Chart("The blow", alt, ("time", shown.TIME), _STRESS, pulse, y_limit=limit)]
        if pad:
            x, alt = ("thickness", m.SIZE), "Peak head stress against the cushion's thickness."
            series = [
                Series(thickness, stress, "peak at the head"),
                Series([pad.thickness], [blow.max_stress], "this case", "points"),
            ]
            made.append(Chart("The pile cushion", alt, x, _STRESS, series, y_limit=limit))
        return made

    return Step(
        topic="head",
        title="Head stress and cushion",
        chapter="Impact on a long pile",
        method="Ram, helmet and cushions strike a pile that returns no wave, at the longest "
        "stroke that is used.",
        values=values,
        charts=charts,
    )


def _formulas(job: Job, stroke: float, sets: Floats) -> dict[str, Floats]:
    """Each dynamic formula's resistance, with the constants that are customary for the hammer."""
    stroke = max(stroke, job.shortest_stroke / 2)
    options = {"Gates": {"efficiency": 0.85}}
    if job.hammer_type == "drop":
        options = {"Gates": {"efficiency": 0.75}, "Engineering News": {"allowance": inch}}
    with quietly():
        return {
            name: np.asarray(
                formula(
                    job.system, job.pile, permanent_set=sets, stroke=stroke, **options.get(name, {})
                )
            )
            for name, formula in formulas.FORMULAS.items()
        }


def _prove(job: Job, sheet: Worksheet, step: Step) -> Series | None:
    """Judge the count that proves the resistance, and give its point on the graph."""
    if not (job.proof and job.required):
        sheet.skip("bearing", RULES["bearing"].lacking)
        return None
    blows, stroke = job.proof.blows, float(job.proof.strokes[0])
    note = f"for {sheet.show(job.required, m.FORCE)}, at a stroke of {sheet.show(stroke)}"
    check = sheet.judge("bearing", blows.blows_per_metre[0], job.refusal, note + job.held_back)
    wanted = job.required / job.proof_share
    if cycle := blows.cycle:
        step.values.append(Value("blow rate", cycle.blow_rate[0] / 60, m.RATE))
        step.values.append(Value("energy into the pile", blows.transferred_energy[0], m.ENERGY))
        if cycle.stalls[0]:
            sheet.withhold(check, "the hammer stalls, so no count proves it: use a lighter one")
    if not (blows.runs[0] or blows.refusal[0]):
        step.values.append(Value("set", blows.permanent_set[0], m.SIZE))
        step.values.append(Value("resistance by the wave equation", wanted, m.FORCE))
        claims = _formulas(job, stroke, np.clip(blows.permanent_set[0], 1e-5, 1))
        step.values += [Value(f"by {n}, at that set", r, m.FORCE) for n, r in claims.items()]
        if any("Gates" in name and claims[name] > formulas.GATES_LIMIT for name in claims):
            most = sheet.show(formulas.GATES_LIMIT, m.FORCE)
            step.remarks.append(f"A Gates formula above {most} is out of its range.")
    return Series(blows.blows_per_metre, [wanted], "to be proved", "points")


def bearing(job: Job) -> Findings:
    sheet, limit = Worksheet(job.case), job.refusal
    (depth,) = sheet.need("driving.penetration")
    scale = max(job.required or 0, float(job.expected(depth)) if job.layers else 0)
    if not scale:
        raise Missing(RULES["bearing"].lacking)
    points = _POINTS // 2 if job.diesel else _POINTS
    totals = 2 * scale * np.arange(1, points + 1) / points
    soil = job.resistance(depth, totals)
    strokes, graph = job.bearing_graph(depth, totals)
    stroke = float(job.proof.strokes[0] if job.proof else strokes[points // 2 - 1])
    step = Step(
        topic="bearing",
        title="Bearing graph",
        chapter="The wave equation; Dynamic formulas",
        method="The pile is at its final depth. Each resistance is shared between shaft and toe "
        f"as the soil layers share their own, or else by shaft_fraction. {CONVENTIONS}",
        values=[
            Value("stroke", stroke, m.LENGTH),
            Value("share on the shaft", 1 - soil.toe[0] / totals[0], shown.PERCENT),
        ],
        columns=[
            Value("resistance", totals, m.FORCE),
            Value("blow count", graph.blows_per_metre, m.COUNT),
            Value("compression", graph.max_compression, m.STRESS),
            Value("tension", graph.max_tension, m.STRESS),
        ],
        remarks=["Every resistance is an ultimate one. The formulas are shown only to compare."],
    )
    if graph.cycle:
        step.columns += [
            Value("running stroke", strokes, m.LENGTH),
            Value("running rate", graph.cycle.blow_rate / 60, m.RATE),
            Value("transferred energy", graph.transferred_energy, m.ENERGY),
        ]
        step.remarks.append(
            "A diesel finds its own stroke. The rule for its chamber and pressure leaves a "
            "resistance uncertain by 15% either way, before any doubt about the soil, and on the "
            "one measured pile it erred on the unsafe side."
        )
    if job.proof_share < 1:
        step.remarks.append(
            f"Only {job.proof_share:g} of the resistance is counted, in the proof, the criterion "
            "and the log alike. To change that, set proof_share under [driving]."
        )
    point = _prove(job, sheet, step)

    def charts() -> list[Chart]:
        right = min(1.3 * limit, max(graph.blows_per_metre.max(), 10))
        counts = np.geomspace(2, min(right, 1e5), 100)
        series = [Series(graph.blows_per_metre, totals, "wave equation", "bold")]
        for number, (name, claims) in enumerate(_formulas(job, stroke, 1 / counts).items()):
            series.append(Series(counts, claims, name, "grey" if number > 4 else "thin"))
        chart = Chart(
            "Bearing graph",
            "Resistance against blow count, by the wave equation and by seven formulas.",
            ("blow count", m.COUNT),
            ("resistance", m.FORCE),
            series + ([point] if point else []),
            x_limit=limit if limit < right else None,
            right=right,
            top=1.2 * totals[-1],
            wide=True,
        )
        return [chart]

    step.charts = charts
    return sheet.finish(step)
