"""The explorers of "Soil reactions": a slice of soil around a vibrating cylinder."""

from dataclasses import replace
from typing import Any

import numpy as np

from piletools import impedance

from ..published import ettouney
from ._papers.ettouney import CUTOFF, DAMPING, DENSITY, FREQUENCY, POISSON
from .kit import BLUE, GREY, ORANGE, RED, UNITS, Panel, Parts, Slider, Table, explorer, formula
from .kit import units as u
from .kit.pen import CONCRETE, Pen

__all__ = ["low_frequency", "per_length", "reactions", "sketch"]

_MOTIONS = ("vertical", "horizontal", "rocking", "torsion")


@formula("four reactions")
def _slice(a0: Any, nu: float, zeta: float) -> tuple[Any, ...]:
    soil = impedance.plane_strain_reactions(a0, poisson_ratio=nu, damping_ratio=zeta)
    return tuple(getattr(soil, name) for name in _MOTIONS)


def _reactions(
    a0: Any, *, poisson_ratio: float, damping_ratio: float, cutoff: float = 0
) -> dict[str, Any]:
    """The reader's reactions, with the chapter's correction below the cutoff."""
    nu = min(poisson_ratio, 0.5 - 1e-12)  # at 0.5 itself, the ratio of wave speeds is infinite
    found = dict(zip(_MOTIONS, _slice(a0, nu, damping_ratio), strict=True))
    if cutoff:
        for name, held in zip(_MOTIONS[:2], _slice(cutoff, nu, damping_ratio), strict=False):
            at_rest = 2 * damping_ratio * max(held.real, 0)
            damping = np.interp(a0, [0, cutoff], [at_rest, held.imag])
            found[name] = np.where(a0 < cutoff, held.real + 1j * damping, found[name])[()]
    return found


@explorer(Slider("a0", "Frequency a₀", 0.1, 2, 1))
def sketch(*, a0: float) -> Parts:
    """The soil as a stack of slices, and the four ways in which the pile can move one."""
    from scipy.special import kv

    side = Panel(
        "A stack of slices",
        alt="A pile passes through thin slices of soil. In one, a wave spreads out and fades.",
        height=2.5,
    )
    r = np.linspace(1, 14, 120)
    wave = -0.9 * (kv(0, 1j * a0 * r) / kv(0, 1j * a0)).real
    for sign in (-1, 1):
        side.axes.fill_between(sign * r, wave - 0.5, wave + 0.5, color=ORANGE, alpha=0.5, lw=0)
        side.axes.plot(sign * r, wave, color=RED, linestyle="-", linewidth=0.8)
        side.axes.hlines([-4.5, -3, -1.5, 1.5, 3], sign, 14 * sign, color=GREY, linewidth=0.6)
    pen = Pen(side.axes)
    pen.block(2, -5, 4.2, CONCRETE)
    pen.arrow((0, 0.3), (0, -1.7))
    pen.write(1.6, 3.7, "pile, radius r₀", "left")
    pen.write(1.6, 2.2, "soil: G, ρ, ν, ζ", "left")
    pen.write(-1.6, -2.3, "outgoing wave", "right")
    side.axes.set(xlim=(-14, 14), ylim=(-5.2, 4.6))

    four = Panel(
        "The four motions",
        alt="From the side, the pile moves down or rocks. From above, it moves across or twists.",
        height=2.5,
    )
    pen = Pen(four.axes)
    for x, y, name in zip((0, 0, 3, 3), (2.6, 0, 2.6, 0), _MOTIONS, strict=True):
        pen.write(x, y - 1.05, name)
        if y:
            pen.at(x, y).block(1.4, -0.4, 0.4, CONCRETE)
        else:
            pen.disc(x, y, 0.7, CONCRETE)
    for start, end, bend in [
        ((0, 3.2), (0, 1.85), 0),
        ((0, 0), (1.3, 0), 0),
        ((2.1, 2), (2.1, 3.2), 0),
        ((3.9, 3.2), (3.9, 2), 0),
        ((3.8, -0.5), (3.5, 0.85), 0.4),
    ]:
        pen.motion(start, end, RED, bend)
    pen.write(-1.1, 2.6, "side", "right")
    pen.write(-1.1, 0, "plan", "right")
    four.axes.set(xlim=(-2.4, 4.8), ylim=(-1.5, 3.5))
    return [side, four]


@explorer(POISSON, DAMPING, Slider("highest", "Greatest a₀", 0.1, 100, 2, log=True))
def reactions(*, highest: float, poisson_ratio: float, damping_ratio: float) -> Parts:
    """The stiffness and the damping of all four motions, against frequency."""
    a0 = highest * np.linspace(0.01, 1, 150) ** 2
    soil = _reactions(a0, poisson_ratio=poisson_ratio, damping_ratio=damping_ratio)
    panels = []
    for title, y, part in [("Stiffness", "real", np.real), ("Damping", "imaginary", np.imag)]:
        alt = f"The {y} part of the four reactions against frequency."
        panels.append(panel := Panel(title, x="frequency a₀", y=f"{y} part of S", alt=alt))
        for name in _MOTIONS:
            panel.axes.plot(a0, part(soil[name]), label=name)
        panel.level()
        panel.axes.set_xlim(left=0)
    return panels


@explorer(CUTOFF, POISSON, DAMPING)
def low_frequency(*, cutoff: float, **soil: float) -> Parts:
    """The two translations with and without the low-frequency correction."""
    a0 = 0.6 * np.linspace(0.002, 1, 150) ** 2
    raw, held = (_reactions(a0, **soil, cutoff=one) for one in (0, cutoff))
    panels = []
    for name in _MOTIONS[:2]:
        alt = "The plain reaction falls towards zero at low frequency; the corrected one does not."
        panels.append(panel := Panel(name.capitalize(), x="frequency a₀", y="reaction S", alt=alt))
        for part, colour, word in [(np.real, BLUE, "real part"), (np.imag, RED, "imaginary part")]:
            for found, dashes, label in [(held, "-", word), (raw, ":", None)]:
                panel.axes.plot(a0, part(found[name]), c=colour, ls=dashes, label=label)
        panel.axes.set(xlim=(0, None), ylim=(0, None))
    return panels


@explorer(
    Slider("diameter", "Pile diameter", 0.2, 3, 2 * ettouney.PILES[25].radius, u.LENGTH),
    Slider("speed", "Shear wave speed", 30, 600, ettouney.SOIL.shear_wave_speed, u.VELOCITY),
    Slider("density", "Soil density", 1200, 2400, ettouney.SOIL.density, DENSITY),
    POISSON,
    DAMPING,
    replace(FREQUENCY, default=10 * np.pi),
    CUTOFF,
    UNITS,
)
def per_length(
    *,
    diameter: float,
    speed: float,
    density: float,
    omega: float,
    cutoff: float,
    units: str,
    **soil: float,
) -> Parts:
    """The springs and dashpots on a unit length of pile, at one frequency."""
    r, modulus = diameter / 2, density * speed**2
    found = _reactions(omega * r / speed, **soil, cutoff=cutoff)
    force, length, rows = u.FORCE[units], u.LENGTH[units], []
    for name in _MOTIONS:
        turns = name in _MOTIONS[2:]
        k = modulus * found[name] * (r**2 if turns else length.size**2) / force.size
        load = f"{force.label}·{length.label}" if turns else force.label
        motion = "rad" if turns else length.label
        spring, dashpot = k.real, k.imag / omega
        rows.append([name, spring, f"{load}/{motion}", dashpot, f"{load}·s/{motion}"])
    header = [f"on each {length.label} of pile", "spring", "unit", "dashpot", "unit"]
    sentence = f"At {omega / (2 * np.pi):.3g} Hz, a₀ is {omega * r / speed:.3f}."
    return [Table(header, rows, prose=(0, 2, 4), digits=3), sentence]
