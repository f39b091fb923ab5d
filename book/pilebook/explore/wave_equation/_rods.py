"""The explorers of "The wave equation" that need no soil: the model, its waves and its step."""

from itertools import groupby

import numpy as np

from piletools.units import ft, inch, kip, lbf, ms

from ...published import graff, wave_cases
from ..kit import GREY, RED, THIRD, Panel, Parts, Slider, Table, explorer
from ..kit.pen import CONCRETE, HELMET, LINK, RAM, Pen
from . import _derived


def _friction_slider(pen: Pen, top: float, bottom: float) -> None:
    """Two plates that rub, one hung from above and one fixed below, on the centre line."""
    upper, lower, gap = 0.85 * top + 0.15 * bottom, 0.2 * top + 0.8 * bottom, 0.1
    inset = 0.18 * (top - bottom)
    pen.box(-gap, lower + inset, gap, upper - inset, RED, "none")
    pen.line([(0, top), (0, upper), (-gap, upper), (-gap, lower + inset)], LINK)
    pen.line([(0, bottom), (0, lower), (gap, lower), (gap, upper - inset)], LINK)


def _soil(pen: Pen, height: float) -> None:
    """A dashpot beside a spring on a friction slider, from the pen's origin to a fixed base."""
    pen.line([(-0.35, 0), (0.35, 0)], LINK)
    pen.at(-0.35, 0).dashpot(0, -height, 0.34)
    pen.at(0.35, 0).spring(0, -0.45 * height, 0.3)
    _friction_slider(pen.at(0.35, 0), -0.45 * height, -height)
    pen.support(-height, 1.2)


@explorer(
    Slider("quake", "Quake, mm", 1, 5, 2.5), Slider("restitution", "Restitution e", 0.3, 1, 0.7)
)
def sketch(*, quake: float, restitution: float) -> Parts:
    """Smith's model, and the laws of its cushions and its soil."""
    model = Panel(
        "Smith's model",
        width=THIRD,
        height=3.6,
        alt="Ram, helmet and pile masses joined by springs. Each buried mass, and the toe, is held "
        "by a dashpot beside a spring on a friction slider.",
    )
    model.axes.set(xlim=(-2, 3.2), ylim=(0, 10.1))
    pen = Pen(model.axes)
    for top, height, colour, name in [(10, 0.7, RAM, "ram"), (8.6, 0.35, HELMET, "helmet")]:
        pen.block(1, top - height, top, colour)
        pen.spring(top - height, top - height - 0.7, 0.4)
        pen.write(0.7, top - height / 2, name, "left")
        pen.write(0.7, top - height - 0.35, "cushion", "left")
    for n, top in enumerate(7.55 - 1.8 * np.arange(3)):
        pen.block(0.8, top - 0.6, top, CONCRETE)
        pen.spring(top - 0.6, top - 1.8, 0.4)
        if n:
            pen.line([(0.4, top - 0.1), (1.1, top - 0.1)], LINK)
            _soil(pen.at(1.45, top - 0.1), height=1.3)
    _soil(pen.at(0, 2.15), height=1.8)
    pen.write(0.7, 7.25, "pile segment", "left")
    pen.write(2.15, 4.1, "shaft", "left")
    pen.write(-0.55, 2.15, "toe", "right")
    pen.write(-0.65, 1.2, "dashpot", "right")
    pen.write(0.7, 1.7, "spring", "left")
    pen.write(0.7, 0.85, "friction slider", "left")

    pad = Panel(
        "A cushion",
        x="compression / peak",
        y="force / peak",
        width=THIRD,
        height=3.6,
        left=0.56,
        alt="It loads along one line and unloads along a steeper one.",
    )
    pad.axes.plot([0, 1], [0, 1], label="loading")
    pad.axes.plot([1, 1 - restitution**2], [1, 0], label="unloading")
    soil = Panel(
        "The static soil",
        x="displacement, mm",
        y="force / ultimate",
        width=THIRD,
        height=3.6,
        left=0.62,
        alt="Elastic up to the quake, then plastic. The shaft can reverse; the toe cannot pull.",
    )
    soil.axes.plot([0, quake, 12, 12 - 2 * quake, 0], [0, 1, 1, -1, -1], label="shaft")
    soil.axes.plot([0, quake, 12, 12 - quake, 0], [0, 1, 1, 0, 0], label="toe")
    soil.axes.set_xlim(0, 13)
    return [model, pad, soil]


@explorer(
    Slider("ratio", "Impedance below / above", 0.001, 1000, 3, log=True),
    presets={"free end": {"ratio": 0.001}, "fixed end": {"ratio": 1000}},
)
def reflection(*, ratio: float) -> Parts:
    """A pulse meets a change of impedance: d'Alembert's solution before, during and after."""
    x = np.linspace(-1, 1, 801)
    back = _derived.reflected(Fi=1, Z1=1, Z2=ratio)
    onward = _derived.transmitted(Fi=1, Z1=1, Z2=ratio)
    panels = []
    for title, centre in [("Before", -0.55), ("During", 0.0), ("After", 0.55)]:
        down, up = (np.cos(np.pi * np.clip((centre - at) / 0.6, -0.5, 0.5)) ** 2 for at in (x, -x))
        panel = Panel(
            title,
            x="force / incident peak",
            y="distance below the change",
            width=THIRD,
            alt=f"The force along the rod {title.lower()} the reflection.",
        )
        panel.axes.plot(np.where(x < 0, down + back * up, onward * down), x)
        panel.axes.axhspan(0, 1, color=GREY, alpha=0.15, linewidth=0)
        panel.axes.set(xlim=(-1.1, 2.1), ylim=(1, -1))
        panels.append(panel)
    return [*panels, f"Of the force, {back:.2f} is reflected and {onward:.2f} passes on."]


@explorer(Slider("ratio", "Mass of rod / mass of ram", 0.2, 4, 1))
def st_venant(*, ratio: float) -> Parts:
    """A rigid ram on a rod with a fixed end, until the second reflection returns."""
    first, second = np.linspace(0, 2, 100), np.linspace(2, 4, 100)
    late = _derived.second_force(second, ratio)
    stress = np.r_[_derived.first_force(first, ratio), late * np.cumprod(late > 0)]
    panel = Panel(
        "Stress under the ram",
        x="time × c / L",
        y="stress / ρcV₀",
        alt="The stress starts at 1, decays, and jumps by 2 when the reflection returns.",
    )
    panel.axes.plot(np.r_[first, second], stress)
    panel.axes.set_ylim(bottom=0)
    return [panel]


def _smiths_inputs() -> Table:
    """His weights and springs, with like neighbours in one row."""
    weights = wave_cases.SMITH_MASSES * 32.17 * ft / lbf
    springs = [f"{one * inch / kip:,.0f}" for one in wave_cases.SMITH_SPRINGS] + ["–"]
    numbered = enumerate(zip(weights, springs, strict=True), start=1)
    rows = []
    for (weight, spring), run in groupby(numbered, key=lambda one: one[1]):
        first, *others = (number for number, _ in run)
        rows.append([f"{first} to {others[-1]}" if others else first, f"{weight:,.0f}", spring])
    return Table(["weight", "W, lb", "K, kip/in"], rows, prose=())


@explorer(
    Slider("step", "Time step, ms", 0.05, 0.4, 0.25), Slider("lines", "Steps", 3, 20, 6, whole=True)
)
def hand_table(*, step: float, lines: int) -> Parts:
    """Smith's own example: its inputs, and the five variables of each weight that has moved."""
    case = wave_cases
    table = _derived.by_hand(
        case.SMITH_MASSES, case.SMITH_SPRINGS, case.SMITH_VELOCITY, step * ms, lines
    )
    columns = {
        "D, in": (inch, 5),
        "C, in": (inch, 5),
        "F, kip": (kip, 1),
        "N, kip": (kip, 1),
        "V, ft/s": (ft, 3),
    }
    rows = []
    for n, line in enumerate(table):
        for m, values in enumerate(line.T[: n + 1], start=1):
            pairs = zip(values, columns.values(), strict=True)
            cells = [f"{value / size:z.{digits}f}" for value, (size, digits) in pairs]
            rows.append([n if m == 1 else "", m, *cells])
    return [_smiths_inputs(), Table(["step", "weight", *columns], rows, prose=())]


@explorer(Slider("share", "Courant number", 0.9, 1.03, 1.005))
def stability(*, share: float) -> Parts:
    """A chain of equal masses, struck by a ram, at a safe step and at one of your choice."""
    masses, springs = np.r_[40, np.ones(80)], np.r_[0.1, np.ones(79)]
    panels = []
    for fraction in (0.6, share):
        steps = round(70 / fraction)
        force = graff.recurrences(masses, springs, 1, fraction, steps)[:, 2, 10]
        panel = Panel(
            f"Courant number {fraction:.3f}",
            x="time / critical step",
            y="force / ZV₀",
            alt="A smooth pulse." if fraction <= 1 else "A zigzag grows until it swamps the pulse.",
        )
        panel.axes.plot(fraction * np.arange(steps + 1), force, linewidth=1)
        panel.axes.set_ylim(-1.5, 1.5)
        panel.level()
        panels.append(panel)
    return panels
