"""The explorers of "Driveability": Rasmussen and Feld's Table 1 and Figures 1 and 2."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from piletools import driveability, wave
from piletools.driveability import Outline, Profile
from piletools.pile import Pile
from piletools.units import MPa, g, kN, mm

from ..published import rasmussen
from ._papers import rasmussen as paper
from ._papers import rasmussen_formulas as formulas
from ._papers.rasmussen import CASE
from .kit import (
    BLUE,
    GREY,
    RED,
    UNITS,
    Beside,
    DepthPanel,
    Panel,
    Parts,
    Slider,
    Table,
    explorer,
)
from .kit import units as u
from .kit.pen import CLAY, CONCRETE, DARK, HELMET, RAM, SAND, sheet

__all__ = ["bands", "dynamics", "ground", "least_counts", "pipe", "prediction", "sketch", "table_1"]

_SEGMENTS = 18  # enough where a blow count is shown and no stress: see Table 9.1


@explorer(Slider("depth", "Depth of toe", 1, 16, 12, u.LENGTH))
def sketch(*, depth: float) -> Parts:
    """The Copenhagen pile part of the way down, and the soil's force on each segment."""
    study, head = rasmussen.copenhagen(), 18 - depth
    alt = "A hammer on a pile that stands partly above six layers of sand and clay."
    site, pen = sheet("The pile in the ground", alt=alt, x=(-13, 26.5), y=(-20.2, 21), width=3.6)
    site.axes.set_ylim(top=head + 4.2)
    for layer in study.profile.layers:
        pen.block(20, -layer.bottom, -layer.top, CLAY if "clay" in layer.name else SAND)
    for level, name in [(-2, "fill, clay, sand"), (-6.7, "clay till"), (-14, "glacial sand")]:
        pen.write(11, level, name, "left")
    pen.block(2, -depth, head, CONCRETE)
    pen.block(2, head - 4, head, DARK)
    pen.block(3.2, head, head + 0.7, HELMET)
    pen.block(2.6, head + 1.6, head + 3.8, RAM)
    pen.name("ram", (1, head + 3), 4, head + 3)
    pen.name("helmet and cushions", (1.3, head + 0.35), 4, head + 0.9)
    pen.name("coating", (-1, head - 1), -4, max(head - 1, 1))

    soil, edges = study.resistance(depth), study.mesh.edges
    model = Panel(
        "Friction on each segment",
        x="shaft resistance, kN",
        y="below the head, m",
        height=3.8,
        alt="Bars down the pile: none above the ground, and longest near the toe.",
    )
    model.axes.stairs(soil.shaft / 1e3, edges, orientation="horizontal", fill=True, color=BLUE)
    model.axes.hlines(edges, 0, np.append(soil.shaft / 1e3, 0), color="white", linewidth=0.6)
    model.axes.axhline(head, color=GREY, linestyle="-", label="ground surface")
    model.axes.set(ylim=(18, 0), xlim=(0, 70))
    return [site, model]


@explorer(
    paper.DRIVING_FACTOR,
    paper.TOE_FACTOR,
    Slider("coating_factor", "Coating's factor", 0, 1, CASE.coating_factor),
    UNITS,
)
def ground(*, units: str, **changes: Any) -> Parts:
    """Figure 1: the soil's unit resistances, and the resistance to driving that follows."""
    case = paper.case(**changes)
    layers = case.profile().layers
    bottoms = np.minimum([layer.bottom for layer in layers], 18)
    static = np.array([layer.shaft_resistance for layer in layers])
    friction = DepthPanel(
        "Unit friction",
        "friction",
        u.SOIL_STRESS,
        units,
        y="depth",
        alt="Friction rises in steps from the fill to the glacial sand.",
    )
    friction.steps(static, bottoms, label="long-term")
    friction.steps(static * case.driving_factor, bottoms, label="driving")
    bearing = DepthPanel(
        "Unit toe resistance",
        "resistance",
        u.HIGH_STRESS,
        units,
        y="depth",
        alt="Toe resistance is low down to the base of the clay till, and then jumps.",
    )
    bearing.steps(
        np.array([layer.toe_resistance for layer in layers]), bottoms, label="long-term and driving"
    )

    depths = np.linspace(0, 18, 361)
    soil = case.study().resistance(depths)
    shaft = formulas.shaft_resistance(case, depths)
    total = paper.forces(
        units, alt="The shaft's share grows steadily; the total jumps at the sand."
    )
    total.line(shaft + soil.toe, depths, label="total")
    total.line(shaft, depths, label="shaft")
    return [friction, bearing, total]


_QUAKE = Slider("quake", "Quake", 1 * mm, 8 * mm, CASE.quake, u.SMALL_LENGTH)
_CLAY = Slider("clay_damping", "Side damping, clay", 0, 1.3, CASE.clay_damping, u.SMITH_DAMPING)
_SAND = Slider("sand_damping", "Side damping, sand", 0, 1.3, CASE.sand_damping, u.SMITH_DAMPING)
_TIP = Slider("toe_damping", "Tip damping", 0, 1.3, CASE.toe_damping, u.SMITH_DAMPING)


@explorer(
    _QUAKE,
    _CLAY,
    replace(_TIP, name="clay_tip", label="Tip damping, clay"),
    _SAND,
    replace(_TIP, name="sand_tip", label="Tip damping, sand"),
)
def table_1(*, clay_tip: float, sand_tip: float, **changes: Any) -> Parts:
    """Table 1, whole: the quake and the damping, and the blow that they give in each soil."""
    case = paper.case(**changes)
    layers = tuple(
        replace(layer, toe_damping=clay_tip if "clay" in layer.name else sand_tip)
        for layer in case.profile().layers
    )
    study = replace(case.study(), profile=Profile(layers=layers), stroke=1)
    driving, ledger = driveability.drive(study), rasmussen.ledger()
    at = np.isin(driving.depths, [9, 16])  # the foot of the clay till, and the target in the sand
    used = {
        ("quake", "mm"): (case.quake / mm, case.quake / mm),
        ("side damping", "s/m"): (case.clay_damping, case.sand_damping),
        ("tip damping", "s/m"): (clay_tip, sand_tip),
    }
    rows: list[list[object]] = []
    for (name, unit), values in used.items():
        printed = (ledger.row("Table 1", name, soil).printed for soil in ("clay", "sand"))
        rows.append([f"{name}, {unit}", *map(Beside, printed, (f"{x:.2f}" for x in values))])
    rows += [
        ["depth of toe, m", *(f"{x:.0f}" for x in driving.depths[at])],
        ["set of one blow, mm", *(f"{1 / x / mm:.1f}" for x in driving.blows_per_metre[at])],
        ["greatest compression, MPa", *(f"{x / MPa:.1f}" for x in driving.max_compression[at])],
    ]
    return [Table(["quantity", "clay", "sand"], rows)]


@explorer(_QUAKE, _CLAY, _SAND, _TIP, UNITS)
def dynamics(*, units: str, **changes: Any) -> Parts:
    """What quake and damping do to the blow count, at the full stroke."""
    alt = "The blow count with damping lies well above the count without it."
    plot = paper.counts(units, alt=alt, title="Blow count at the full stroke")
    undamped = {"clay_damping": 0, "sand_damping": 0, "toe_damping": 0}
    for label, inputs in [("with damping", changes), ("without", changes | undamped)]:
        driving = driveability.drive(replace(rasmussen.copenhagen(**inputs), stroke=1))
        plot.steps(driving.blows_per_metre, driving.depths, label=label)
    return [plot]


@explorer(
    paper.MAX_STROKE,
    paper.EFFICIENCY,
    paper.CUSHION,
    paper.RESTITUTION,
    paper.DRIVING_FACTOR,
    paper.TOE_FACTOR,
    paper.CONVENTIONS,
    UNITS,
    presets={**paper.PRESETS, "Hard cushion": {"pile_cushion_stiffness": 1e9}},
)
def prediction(*, units: str, **changes: Any) -> Parts:
    """Figure 2: blow count and stresses against depth, beside the paper's Table 2."""
    driving, table = paper.driven(paper.case(**changes)), rasmussen.table_2()
    depths, middles = driving.depths, table.depths - 0.5  # each row is for the metre above it
    alt = "Our blow count as steps, and the printed ones as points."
    counts = paper.counts(units, alt=alt, paper=paper.after(2))
    counts.steps(driving.blows_per_metre, depths, label="ours")
    counts.points(table.blows_per_metre, middles, "printed")
    alt = "Compression at the head and along the pile, tension, and the printed stress ranges."
    stresses = paper.stresses("Stresses", units, alt=alt)
    stresses.steps(driving.compression[:, 0], depths, label="compression, head")
    stresses.steps(driving.max_compression, depths, label="compression, peak")
    stresses.steps(driving.max_tension, depths, label="tension, peak")
    stresses.points(table.stress_range, middles, "printed range")
    return [counts, stresses, paper.outcome(driving, units, "By our counts")]


@explorer(paper.DRIVING_FACTOR, paper.TOE_FACTOR)
def least_counts(**changes: Any) -> Parts:
    """The least blow count that the hammer's energy allows, beside the paper's count and ours."""
    case, table = paper.case(**changes), rasmussen.table_2()
    driving, system = paper.driven(case), paper.study(case).system
    ram = system.hammer.ram_mass
    assembly = wave.GRLWEAP.assembly_share * ram
    weights = {
        "W": ram * g,
        "Wt": (ram + assembly + case.helmet_mass + driving.mesh.mass.sum()) * g,
    }
    listed = np.isin(driving.depths, table.depths)
    resistance = driving.resistance[listed]
    columns = {
        "depth, m": table.depths,
        "resistance, kN": np.round(resistance / kN, -1),
        "least count\nat 1 m": formulas.least_count(resistance, 1, **weights),
        "least count\nat our strokes": formulas.least_count(
            resistance, driving.stroke[listed], **weights
        ),
        "printed count": table.blows_per_metre,
        "our count": driving.blows_per_metre[listed],
    }
    rows = [
        [f"{max(x, 0):,.0f}" if math.isfinite(x) else "no set" for x in row]
        for row in zip(*columns.values(), strict=True)
    ]
    return [Table(list(columns), rows)]


@explorer(
    Slider("diameter", "Diameter", 0.3, 1, 0.5, u.SMALL_LENGTH),
    Slider("wall", "Wall", 8 * mm, 30 * mm, 14 * mm, u.SMALL_LENGTH),
    Slider("inner_friction", "Inside friction", 0, 1, 0.5),
    UNITS,
)
def pipe(*, diameter: float, wall: float, inner_friction: float, units: str) -> Parts:
    """A steel pipe in the Copenhagen ground at the full stroke, with its toe open or plugged."""
    copenhagen, area = rasmussen.copenhagen(), math.pi * wall * (diameter - wall)
    study = replace(
        copenhagen,
        system=replace(copenhagen.system, pile_cushion=None),
        coatings=(),
        stroke=1,
        segments=_SEGMENTS,
        pile=Pile.uniform(length=18, area=area, modulus=210e9, density=7850),
    )
    force = paper.forces(units, alt="Only the plugged pipe's resistance jumps in the sand.")
    counts = paper.counts(units, alt="The blow counts of the open and the plugged pipe.")
    for toe in ("open", "plugged"):
        outline = Outline.pipe(diameter=diameter, wall=wall, toe=toe, inner_friction=inner_friction)
        driving = driveability.drive(replace(study, outline=outline))
        force.steps(driving.resistance, driving.depths, label=toe)
        counts.steps(driving.blows_per_metre, driving.depths, label=toe)
    return [force, counts]


@explorer(
    Slider("shaft_variation", "Shaft's variation", 0, 0.6, 0.35, u.PERCENT),
    Slider("toe_variation", "Toe's variation", 0, 0.6, 0.45, u.PERCENT),
    Slider("efficiency_variation", "Hammer's variation", 0, 0.3, 0.1, u.PERCENT),
    Slider("correlation", "Correlation", 0, 1, 0.5),
    Slider("refusal", "Refusal", 100, 1000, driveability.Study.refusal, u.BLOW_COUNT),
    Slider("realisations", "Number of piles", 10, 200, 40, whole=True),
    UNITS,
)
def bands(*, refusal: float, realisations: int, units: str, **spread: Any) -> Parts:
    """The spread of the blow count at the full stroke, and the chance of refusal."""
    study = replace(rasmussen.copenhagen(refusal=refusal), stroke=1, segments=_SEGMENTS)
    found = driveability.bands(study, realisations=realisations, **spread)
    band, depths = found.blows_per_metre, found.depths
    counts = paper.counts(units, alt="A band round the median, widest in the sand.")
    counts.steps(band.best, depths, label="median")
    counts.band(band.low, band.high, depths, label="10% to 90%", color=BLUE)
    counts.limit(refusal)
    refused = DepthPanel(
        "Piles that have refused",
        "share",
        u.PERCENT,
        units,
        span=(0, 1),
        alt="The share of piles that have refused, which can only grow with depth.",
    )
    refused.band(0 * depths, found.refused, depths, color=RED)
    refused.steps(found.refused, depths, color=RED)
    low, high = found.refusal_interval
    sentence = (
        f"Of {realisations} piles, {found.refusal_chance:.0%} refuse. With this many, the true "
        f"share may be from {low:.0%} to {high:.0%}."
    )
    return [counts, refused, sentence]
