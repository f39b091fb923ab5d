"""Repeated blows: where whip builds up, and the pile in motion."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from piletools import whip
from piletools.arguments import Floats
from piletools.display import significant

from ...published import poskitt
from ..kit import BLUE, GREY, INK, RED, UNITS, Animation, Panel, Parts, Slider, cached, explorer
from ..kit import units as u
from . import _controls as paper
from ._drawing import BentPile, site
from ._formulas import following_share, growth_factor

_RATES = 20, 120  # blows a minute
_RATE = Slider("blow_rate", "Blow rate", _RATES[0] / 60, _RATES[1] / 60, 41 / 60, paper.RATE)
_STRENGTH = poskitt.formula(poskitt.rig(), poskitt.FIGURE_2.impulse) - 1


@explorer(Slider("kick", "Strength κ of a fixed blow", 0.05, 1.5, _STRENGTH), paper.DAMPING)
def bands(*, kick: float, damping_ratio: float) -> Parts:
    """The growth of a swing at each blow, from one shape, against the time between blows."""
    panel = Panel(
        "Growth of the swing at each blow",
        x="time between blows, in half periods",
        y="growth factor",
        width=6,
        alt="The fixed blow's factor passes 1 just after each half period, and the following "
        "blow's just before.",
    )
    halves = np.linspace(0.75, 2.45, 1500)
    for name, share, colour in [("fixed", 1, BLUE), ("following", following_share(), RED)]:
        growth = growth_factor(np.pi * halves, damping_ratio, share * kick)
        panel.axes.plot(halves, growth, label=f"{name} blow", linewidth=1.3)
        panel.axes.fill_between(halves, 1, growth, growth > 1, color=colour, alpha=0.3, lw=0)
    panel.axes.axhline(1, color=INK, linestyle="-", linewidth=0.8)
    return [panel]


def _frequency(pile: whip.StickUp, modes: int) -> float:
    """Roughly in proportion to the frequency of the first mode, or else of the higher ones."""
    if modes > 1:
        return pile.length**-2
    swaying = pile.hammer_mass if pile.support == "cantilever" else 0
    mass = swaying + pile.section.mass_per_length * pile.length / 4
    return math.sqrt((1 - 1 / pile.buckling_margin) / (mass * pile.length**3))


@cached
def _growth(pile: whip.StickUp, blow: tuple[float, float], modes: int) -> tuple[Floats, ...]:
    """Grids of blows a minute, of length, and of the growth there.

    The columns run along the bands, so that a few lengths draw them smoothly. Points that lie well
    off the chart are NaN, and are not drawn.
    """
    pulse = whip.Pulse.trapezoid(impulse=blow[0], duration=blow[1])
    trials = (replace(pile, length=x) for x in pile.length * np.geomspace(0.4, 1.4, 12))
    piles = [trial for trial in trials if trial.buckling_margin > whip.NEAR_BUCKLING]
    scales = np.array([_frequency(one, modes) for one in piles])
    slowest, fastest = 0.85 * _RATES[0], _RATES[1] / 0.85
    columns = np.arange(math.log(slowest / scales.max()), math.log(fastest / scales.min()), 0.008)
    rates = np.outer(scales, np.exp(columns))
    growth = np.full(rates.shape, np.nan)
    for row, one in enumerate(piles):
        near = (rates[row] > slowest) & (rates[row] < fastest)
        growth[row, near] = whip.growth_per_blow(
            one, pulse, blow_rate=rates[row, near] / 60, modes=modes
        )
    return rates, np.broadcast_to([[one.length] for one in piles], rates.shape), growth


def _chart(pile: whip.StickUp, blow: tuple[float, float], rate: float, length: u.Unit) -> Panel:
    chart = Panel(
        f"Under a {pile.blow_direction} blow" if pile.support == "cantilever" else "In leaders",
        x="blows a minute",
        y=length.title("stick-up"),
        alt="Curved bands of growth. A longer pile builds up at a slower rate.",
    )
    for modes, colour, name in [(3, "#f0b98f", "modes 1–3"), (1, RED, "mode 1")]:
        rates, lengths, growth = _growth(pile, blow, modes)
        chart.axes.contourf(rates, length(lengths), growth, [1, 1e300], colors=[colour])
        chart.axes.fill([], [], color=colour, linewidth=0, linestyle="-", label=name)
    chart.axes.plot(60 * rate, length(pile.length), "ko", markersize=4, label="this pile")
    chart.axes.set_xlim(*_RATES)
    return chart


def _history(result: whip.Response, struck: Floats, small: u.Unit, title: str) -> Panel:
    alt = "The deflection in time, with a mark at each blow."
    panel = Panel(title, x="time, s", y=small.title("deflection"), alt=alt, width=5.2, height=2.2)
    sway = small(result.deflection[:, result.deflection[0].argmax()])
    panel.axes.plot(result.time, sway, linewidth=1)
    panel.axes.plot(
        struck, np.interp(struck, result.time, sway), "o", ms=4, color=RED, label="blow"
    )
    panel.level(sway[0])
    panel.axes.set_xmargin(0.02)
    return panel


@explorer(
    _RATE,
    Slider("blows", "Blows", 2, 30, 12, whole=True),
    *paper.RIG,
    paper.EITHER,
    paper.DAMPING,
    *paper.BLOW,
    UNITS,
    presets=paper.SECTIONS,
)
def build_up(*, units: str, blow_rate: float, blows: int, **values: Any) -> Parts:
    """The blow rates and stick-ups at which whip builds up, and the motion at one of them."""
    pile, pulse = paper.describe(**values)
    first, stress = whip.response(pile, pulse), u.HIGH_STRESS[units]
    both = pile.blow_direction is None and pile.support == "cantilever"
    blow = values["impulse"], values["duration"]
    charts = [
        _chart(replace(pile, blow_direction=name), blow, blow_rate, u.LENGTH[units])
        for name in (paper.DIRECTION.options if both else [pile.blow_direction])
    ]

    factor = whip.growth_per_blow(pile, pulse, blow_rate=blow_rate)
    found = f"Each blow multiplies the least stable swing by {factor:.2f}."
    try:
        many = whip.response(pile, pulse, blows=blows, blow_rate=blow_rate)
    except ValueError as error:
        return [*charts, f"{found} Then {error}.", *paper.too_light(pile, pulse)]
    title = f"{blows} blows at {60 * blow_rate:.0f} a minute"
    return [
        *charts,
        _history(many, np.arange(blows) / blow_rate, u.SMALL_LENGTH[units], title),
        f"{found} The bending stress reaches {stress.text(first.max_bending_stress)} in one blow, "
        f"and {stress.text(many.max_bending_stress)} in {blows}. The combined stress is then "
        f"{stress.text(many.combined_stress)}"
        + (f", under the {many.blow_direction} blow." if both else "."),
        *paper.too_light(pile, pulse),
    ]


@explorer(
    _RATE,
    paper.RIGIDITY,
    paper.RIG_LENGTH,
    paper.RIG_HAMMER,
    paper.RAKE,
    paper.SUPPORT,
    paper.DIRECTION,
    paper.DAMPING,
    paper.IMPULSE,
)
def motion(*, blow_rate: float, **values: Any) -> Parts:
    """The pile through ten blows, with its deflection exaggerated."""
    pile, pulse = paper.describe(**values)
    blows, frames_to_a_blow = 10, 6
    result = whip.response(pile, pulse, blows=blows, blow_rate=blow_rate)
    times = np.arange(blows * frames_to_a_blow) / frames_to_a_blow / blow_rate
    scale = 0.25 / result.max_deflection
    curves = scale * np.transpose([np.interp(times, result.time, y) for y in result.deflection.T])

    title = f"Ten blows, with the deflection × {significant(scale * pile.length, 2)}"
    alt = "An animation of the pile swaying from side to side. An arrow marks each blow."
    panel, raked = site(title, alt, pile.rake, pile.support, 3)
    raked.line(np.column_stack([curves[0], result.position / pile.length]), 0.8, GREY)
    following = pile.blow_direction == "following" and pile.support == "cantilever"
    drawn = BentPile(raked, curves[0], following)
    clock = panel.axes.text(0.02, 0.1, "", transform=panel.axes.transAxes, size=9, color=INK)

    def show(frame: int) -> None:
        blow, since = divmod(frame, frames_to_a_blow)
        drawn.bend(curves[frame])
        drawn.arrow.set_visible(since == 0)
        clock.set_text(f"blow {blow + 1}")

    show(0)
    return [
        Animation(panel, show, moving=[*drawn.artists, clock], frames=times.size, seconds=9),
        f"The blows are {1 / blow_rate:.2f} s apart and the period is {result.period:.2f} s. "
        "The peak deflection is "
        f"{result.magnification:.2f} times that at rest.",
        *paper.too_light(pile, pulse),
    ]
