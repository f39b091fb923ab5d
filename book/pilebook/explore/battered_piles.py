"""The explorers of "Battered piles": Ettouney and Janover's Figures 1 to 4, and a machine."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from piletools import impedance

from ..published import ettouney
from ._papers.ettouney import CUTOFF, DAMPING, FREQUENCY
from .kit import BLUE, GREY, INK, RED, UNITS, Choice, Panel, Parts, Slider, Table, explorer
from .kit import units as u
from .kit.pen import CONCRETE, LINK, SAND, STEEL, Pen, Point, sheet

__all__ = ["compliances", "machine", "sketch", "springs"]

_RAKE = Slider("rake", "Rake γ", 0, math.pi / 4, math.pi / 6, u.ANGLE)
_RULE = Choice("soil_springs", "Soil springs", ("per depth", "per length", "along pile"))
_PAPER = ettouney.PILES[25]


def _arrow(pen: Pen, end: Point, text: str, colour: str = INK) -> None:
    """From the pen's origin, with its name beyond its tip."""
    pen.arrow((0, 0), end, colour)
    x, y = np.multiply(end, 1 + 0.4 / math.hypot(*end))
    pen.write(x, y, text)


def _scene(title: str, number: int, alt: str, rake: float) -> tuple[Panel, Pen]:
    """A pile 5 long, through soil to rock, with its head at the origin."""
    panel, pen = sheet(title, alt=alt, x=(-2.5, 5.5), y=(-5.6, 1.6), width=3.6)
    panel.paper = f"after Ettouney and Janover's Fig. {number}"
    depth = 5 * math.cos(rake)
    pen.box(-3, -depth, 6, 0, SAND)
    pen.at(0, 0, tilt=rake).block(0.26, -5.1, 0, CONCRETE)
    pen.box(-3, -6, 6, -depth, STEEL)
    pen.write(5.3, -depth - 0.3, "rigid rock", "right")
    return panel, pen


@explorer(_RAKE)
def sketch(*, rake: float) -> Parts:
    """Figures 1 and 2: the two sets of axes, and the pile of the case studies."""
    alt = "A raked pile with a node at each boundary between horizontal slices of soil."
    model, pen = _scene("Axes, elements and slices", 1, alt, rake)
    nodes = [pen.at(0, 0, tilt=rake).place(0, -along) for along in range(6)]
    for x, y in nodes:
        pen.line([(-3, y), (6, y)], 0.3)
        pen.disc(x, y, 0.09, INK)
    for turn, name in [(-math.pi / 2, "$k_h$"), (0, "$k_v$")]:
        soil = pen.at(*nodes[3], tilt=turn)
        soil.spring(0, -1, 0.26, BLUE)
        soil.line([(-0.2, -1), (0.2, -1)], LINK, BLUE)
        soil.write(-0.42, -0.7, name, color=BLUE)
    for axes, mark, colour in [
        (pen.at(-2, -0.3), "", INK),
        (pen.at(1.5, 0.5, tilt=rake), "′", RED),
    ]:
        _arrow(axes, (0.8, 0), f"x{mark}", colour)
        _arrow(axes, (0, -0.8), f"z{mark}", colour)
    pen.write(-2.3, 0.7, "y is out of the page", "left")

    alt = "A raked pile through one layer to rock, with axial and normal arrows at its head."
    case, pen = _scene("The pile of the case studies", 2, alt, rake)
    raked, toe = pen.at(0, 0, tilt=rake), nodes[-1][1]
    _arrow(raked, (1.1, 0), "$H_B$", RED)
    _arrow(raked, (0, 0.9), "$V$", RED)
    pen.line([(0, 0), (0, toe)], 0.8, INK, ":")
    pen.line([(2 * math.sin(turn), -2 * math.cos(turn)) for turn in np.linspace(0, rake, 12)])
    pen.write(-0.2, -2, "γ", "right")
    raked.write(0.5, -2.2, "length L, diameter d₀", "left")
    pen.write(2, 0.6, "$H_N$: out of the page", "left")
    pen.span((-2.2, 0), (-2.2, toe))
    pen.write(-2.1, 0.75 * toe, "L cos γ", "left")
    return [model, case]


@explorer(
    _RAKE,
    Slider("slenderness", "Slenderness L/d₀", 5, 100, 25, whole=True),
    Slider("modulus", "Pile modulus", 5e9, 210e9, _PAPER.modulus, u.MODULUS, log=True),
    DAMPING,
    Slider("highest", "Greatest a₀", 0.1, 2, 1),
    CUTOFF,
    Choice("axes", "Axes", ("pile", "global")),
    Choice("head", "Head", ("free", "fixed")),
    _RULE,
    presets={"Figure 3": {"slenderness": 25}, "Figure 4": {"slenderness": 50}},
)
def compliances(
    *,
    rake: float,
    slenderness: int,
    modulus: float,
    damping_ratio: float,
    highest: float,
    cutoff: float,
    axes: str,
    head: str,
    soil_springs: str,
) -> Parts:
    """Figures 3 and 4: the compliances of a raked pile over those of a vertical one."""
    pile = replace(_PAPER, length=slenderness * 2 * _PAPER.radius, modulus=modulus)
    soil = replace(ettouney.SOIL, damping_ratio=damping_ratio)
    reading = ettouney.Reading(
        axes=axes, head=head, soil_springs=soil_springs, low_frequency_cutoff=cutoff
    )
    a0 = highest * np.linspace(0.01, 1, 60)
    figure = {25: 3, 50: 4}.get(slenderness) if axes == "pile" else None
    words = ("along the pile", "across the pile") if axes == "pile" else ("vertical", "horizontal")
    panels = [
        Panel(
            name.capitalize(),
            paper=f"after Ettouney and Janover's Fig. {figure}{letter}" if figure else "",
            x="frequency a₀",
            y=rf"$\bar{{{symbol[0]}}}{symbol[1:]}$",
            alt=f"A ratio of compliances ({name}) against frequency, at two angles of rake.",
            height=2.4,
        )
        for letter, name, symbol in zip(
            "abcd",
            (words[0], f"{words[1]}, in plane", "out of plane", "coupling"),
            ("V", "H_B", "H_N", "C_{VH}"),
            strict=True,
        )
    ]
    for degrees, colour in [(math.degrees(rake) / 2, BLUE), (math.degrees(rake), RED)]:
        for measure, dashes, sign in [("modulus", "-", 1), ("real part", ":", -1)]:
            found = ettouney.ratios(
                pile, degrees, replace(reading, measure=measure), soil=soil, a0=a0
            )
            for panel, curve in zip(panels, (*found[:3], sign * found.coupling), strict=True):
                label = f"{degrees:.3g}°, {'amplitude' if measure == 'modulus' else measure}"
                panel.axes.plot(a0, curve.round(9), color=colour, linestyle=dashes, label=label)
    for panel in panels:
        panel.axes.ticklabel_format(axis="y", useOffset=False)
        panel.axes.set_xlim(left=0)
    if axes == "global":
        return [*panels]
    factor = ettouney.flexibility_factor(pile, soil)
    return [*panels, f"The pile's flexibility factor is {factor:.3e}.".replace("e-0", "e-")]


_SITE = (
    Choice("section", "Section", ("square concrete", "round concrete", "steel tube, wall d/40")),
    Slider("width", "Width or diameter", 0.25, 1.5, 0.35, u.LENGTH),
    Slider("length", "Pile length", 8, 40, 18, u.LENGTH),
    Slider("free_length", "Free length", 0, 5, 0, u.LENGTH),
    replace(_RAKE, default=math.atan(1 / 5)),
    Slider("thickness", "Upper layer's depth", 1, 30, 6, u.LENGTH),
    Slider("upper", "Upper layer's Vs", 40, 400, 120, u.VELOCITY),
    Slider("lower", "Lower layer's Vs", 40, 800, 250, u.VELOCITY),
    DAMPING,
    CUTOFF,
    _RULE,
    Choice("head", "Head", ("fixed", "free")),
)


def _solve(
    omega: Any,
    *,
    section: str,
    width: float,
    length: float,
    thickness: float,
    upper: float,
    lower: float,
    damping_ratio: float,
    cutoff: float,
    **options: Any,
) -> impedance.HeadImpedance:
    own = {"modulus": 35e9, "density": 2400, "poisson_ratio": 0.2, "damping_ratio": 0.02}
    if section.startswith("square"):
        pile = impedance.Beam.square(length=length, width=width, **own)
    elif section.startswith("round"):
        pile = impedance.Beam.circular(length=length, diameter=width, **own)
    else:
        own = {"modulus": 210e9, "density": 7850, "poisson_ratio": 0.3, "damping_ratio": 0.01}
        pile = impedance.Beam.circular(length=length, diameter=width, wall=width / 40, **own)
    layers = [
        impedance.Layer(
            thickness=h,
            shear_wave_speed=v,
            density=rho,
            poisson_ratio=nu,
            damping_ratio=damping_ratio,
        )
        for h, v, rho, nu in [(thickness, upper, 1800, 0.45), (100, lower, 2000, 0.35)]
    ]
    return impedance.head_impedance(
        pile, layers, angular_frequency=omega, low_frequency_cutoff=cutoff, **options
    )


@explorer(*_SITE, FREQUENCY, Choice("axes", "Axes", ("global", "pile")), UNITS)
def springs(*, omega: float, head: str, axes: str, units: str, **site: Any) -> Parts:
    """Springs and dashpots at an operating frequency, for a pile in two layers."""
    found = _solve(omega, **site).springs(axes=axes, head=head)
    force, length, rows = u.FORCE[units], u.LENGTH[units], []
    for _, row, column, spring, _, dashpot, _ in found.rows():
        turns = row.startswith("r") + column.startswith("r")
        size = force.size * length.size ** (turns - 1)
        load = force.label + (f"·{length.label}" if turns == 2 else "")
        per = "rad" if turns else length.label
        k, c = spring / size, dashpot / size
        rows.append([f"{row}, {column}", k, f"{load}/{per}", c, f"{load}·s/{per}"])
    return [Table(["entry", "spring", "unit", "dashpot", "unit"], rows, prose=(0, 2, 4), digits=3)]


@explorer(
    Slider("mass", "Mass on the pile", 1e3, 1e5, 2e4, u.MASS, log=True),
    Slider("force", "Force amplitude", 100, 5e4, 5e3, u.FORCE, log=True),
    Choice("load", "Force", ("constant", "unbalance, as given at 25 Hz")),
    *_SITE,
    UNITS,
)
def machine(*, mass: float, force: float, load: str, head: str, units: str, **site: Any) -> Parts:
    """The amplitude of a point mass on a raked pile, beside that on a vertical one."""
    hertz, unit = np.geomspace(0.5, 50, 140), u.SMALL_LENGTH[units]
    size = force * (hertz / 25) ** (0 if load == "constant" else 2)
    raked, plumb = (_solve(2 * np.pi * hertz, **site | {"rake": r}) for r in (site["rake"], 0))
    panels = []
    for name, pushed in [("Vertical", 2), ("Horizontal", 0)]:
        panel = Panel(
            f"{name} force",
            x="frequency, Hz",
            y=unit.title("amplitude"),
            alt=f"Resonance curves of the mass under a {name.lower()} force.",
        )
        forces = np.outer(size, np.eye(3)[pushed])
        for pile, motion, label in [
            (raked, 2, "raked, down"),
            (raked, 0, "raked, sideways"),
            (plumb, pushed, "vertical pile"),
        ]:
            moved = pile.machine_response(mass=mass, force=forces, head=head)
            panel.axes.plot(hertz, unit(abs(moved[:, motion])), label=label)
        panel.axes.axvline(25, color=GREY, linewidth=0.8, linestyle="-", label="25 Hz")
        panel.axes.set(xlim=(0, None), ylim=(0, None))
        panels.append(panel)
    return panels
