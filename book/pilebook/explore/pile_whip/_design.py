"""One blow on a stick-up: its swing, its stresses and the allowable length."""

from dataclasses import replace
from typing import Any

import numpy as np

from piletools import whip

from ..kit import BLUE, INK, RED, UNITS, Panel, Parts, Slider, Table, cached, explorer
from ..kit import units as u
from . import _controls as paper
from ._formulas import magnification

_PILE = paper.RIGIDITY, paper.MASS, paper.LENGTH, paper.HAMMER, paper.RAKE


def _compare(results: dict[str, whip.Response], units: str, alt: str) -> list[Panel]:
    """Several responses of one pile: the swing in time, and the peak stress along it."""
    small, length, stress = u.SMALL_LENGTH[units], u.LENGTH[units], u.HIGH_STRESS[units]
    history = Panel("The swing", x="time, s", y=small.title("deflection"), alt=alt)
    profile = Panel(
        "Peak bending stress",
        x=stress.title("stress"),
        y=length.title("height above the foot"),
        alt=f"The peak bending stress along the pile, for: {', '.join(results)}.",
    )
    for name, result in results.items():
        widest = result.deflection[0].argmax()
        history.axes.plot(result.time, small(result.deflection[:, widest]), label=name)
        profile.axes.plot(stress(result.peak_bending), length(result.position), label=name)
    profile.axes.set(xlim=(0, 1.05 * profile.axes.dataLim.x1), ylim=(0, profile.axes.dataLim.y1))
    return [history, profile]


@explorer(*_PILE, paper.SUPPORT, paper.DIRECTION, *paper.BLOW, UNITS)
def swing(*, units: str, **values: Any) -> Parts:
    """One undamped blow: Poskitt's formula, his one shape through the pulse, and the beam."""
    pile, pulse = paper.describe(**values)
    one = whip.response(pile, pulse, terms=1, own_weight=False)
    alt = "The pile swings about its position at rest. The beam's swing carries a ripple."
    history, profile = _compare({"beam": whip.response(pile, pulse), "one shape": one}, units, alt)
    peak = u.SMALL_LENGTH[units](magnification(pile, pulse.impulse) * one.mounted_deflection)
    history.axes.axhline(peak, color=INK, linestyle=":", linewidth=1, label="formula")
    return [history, profile]


@explorer(*_PILE, paper.DAMPING, *paper.BLOW, UNITS)
def directions(*, units: str, **values: Any) -> Parts:
    """A cantilever under a fixed blow, and under one that follows its head."""
    pile, pulse = paper.describe(**values)
    results = {
        f"{name} blow": whip.response(replace(pile, blow_direction=name), pulse)
        for name in paper.DIRECTION.options
    }
    alt = (
        "The fixed blow throws the pile outward. The following blow starts a smaller swing inward."
    )
    history, profile = _compare(results, units, alt)
    history.level(u.SMALL_LENGTH[units](results["fixed blow"].mounted_deflection))
    return [history, profile]


@explorer(*paper.RIG, paper.EITHER, paper.DAMPING, *paper.BLOW, UNITS, presets=paper.SECTIONS)
def stresses(*, units: str, **values: Any) -> Parts:
    """Bending and axial stress along the pile, under one blow."""
    pile, pulse = paper.describe(**values)
    result = whip.response(pile, pulse)
    stress, length = u.HIGH_STRESS[units], u.LENGTH[units]
    panel = Panel(
        "Stress along the pile",
        x=stress.title("stress"),
        y=length.title("height above the foot"),
        width=4.2,
        height=3.1,
        alt="The axial stress is nearly uniform. Bending adds to it, most of all at the foot.",
    )
    for name, curve in [
        ("combined", result.peak_axial + result.peak_bending),
        ("peak bending", result.peak_bending),
        ("peak axial", result.peak_axial),
        ("bending at rest", result.mounted_bending),
    ]:
        panel.axes.plot(stress(curve), length(result.position), label=name)
    panel.axes.set_xlim(0, 1.05 * stress(result.combined_stress))
    panel.axes.set_ylim(0, length(result.position[-1]))
    return [
        panel,
        f"The combined stress is {stress.text(result.combined_stress)}, and the greatest at any "
        f"one instant is {stress.text(result.simultaneous_stress)}. The pile deflects by "
        f"{u.SMALL_LENGTH[units].text(result.max_deflection)}. Its buckling load is "
        f"{u.FORCE[units].text(result.buckling_load)}, and its buckling margin is "
        f"{result.buckling_margin:.1f}.",
        *paper.too_light(pile, pulse),
    ]


@cached
def _allowed(
    support: str, degrees: float, *, stress_limit: float, buckling_margin: float, **values: Any
) -> float:
    pile, pulse = paper.describe(**values)
    raked = replace(pile, rake=np.radians(degrees), support=support)
    return whip.allowable_stick_up(
        raked, pulse, stress_limit=stress_limit, buckling_margin=buckling_margin
    )


@explorer(
    *paper.SECTION,
    paper.RIG_HAMMER,
    paper.EITHER,
    paper.DAMPING,
    *paper.BLOW,
    Slider("stress_limit", "Stress limit", 20e6, 500e6, 270e6, u.HIGH_STRESS),
    Slider("buckling_margin", "Least buckling margin", 1.5, 5, 2),
    UNITS,
    presets=paper.SECTIONS,
)
def allowable(*, units: str, stress_limit: float, buckling_margin: float, **values: Any) -> Parts:
    """The allowable stick-up against rake, free and in leaders."""
    pile, pulse = paper.describe(**values)
    length, degrees = u.LENGTH[units], [0, 1, 3, 6, 20]
    panel = Panel(
        "Allowable stick-up under one blow",
        x="rake, degrees from the vertical",
        y=length.title("stick-up"),
        width=4.2,
        height=3.2,
        alt="The allowable length falls steeply with rake, and is far greater in leaders.",
    )
    limits = {"stress_limit": stress_limit, "buckling_margin": buckling_margin}
    rows, fine = [], np.linspace(0, degrees[-1], 81)
    for support, colour in zip(paper.SUPPORT.options, (BLUE, RED), strict=True):
        lengths = [length(_allowed(support, rake, **limits, **values)) for rake in degrees]
        # Straight chords would lie above the true curve, so join the points as power laws.
        curve = np.exp(np.interp(np.log1p(fine), np.log1p(degrees), np.log(lengths)))
        panel.axes.plot(fine, curve, label=support)
        panel.axes.scatter(degrees, lengths, s=9, color=colour, clip_on=False)
        panel.axes.fill_between(fine, curve, color=colour, alpha=0.1, linewidth=0)
        rows.append([support, *(f"{np.floor(10 * value) / 10:.1f}" for value in lengths)])
    panel.axes.set_ylim(bottom=0)
    table = Table([length.title("stick-up"), *(f"{x:g}°" for x in degrees)], rows)
    return [panel, table, *paper.too_light(pile, pulse)]
