"""What the methods make of the synthetic site: friction, bearing, their sum, and a blow count."""

from dataclasses import replace

import numpy as np

from piletools import driveability
from piletools.driveability import Ground, Outline, UnitResistance
from piletools.units import mm

from ..kit import BLUE, GREY, UNITS, Choice, DepthPanel, Parts, Slider, Table, explorer
from ..kit import units as u
from . import _formulas
from ._site import DIAMETER, METHODS, TARGET, WALL, bored, interpreted, synthetic_study

_METHOD = Choice("method", "Method", tuple(METHODS))
_DIAMETER = Slider("diameter", "Diameter", 0.4, 3, DIAMETER, u.LENGTH)
_LARGE_FORCE = u.kind("MN", 1e6, "kip", u.FORCE["US"].size)
_REALISATIONS = 21


def _cautions(unit: UnitResistance) -> list[str]:
    return [f"Caution: {caution}." for caution in unit.cautions]


@explorer(Slider("depth", "Depth of toe", 5, 35, TARGET, u.LENGTH), _DIAMETER, UNITS)
def friction(*, depth: float, diameter: float, units: str) -> Parts:
    """The friction down the outside of an open pipe, now and when its toe passed."""
    pipe = Outline.pipe(diameter=diameter, wall=WALL, toe="open")
    panels, cautions = [], []
    for method, when in zip(METHODS, ("during driving", "long-term"), strict=True):
        profile = interpreted(method, setup=1)  # so each is as predicted
        panel = DepthPanel(
            f"{method}: {when}",
            "friction on the outside",
            u.SOIL_STRESS,
            units,
            y="depth",
            alt="The friction equals its fresh value at the toe, and is much less higher up.",
        )
        fresh, left = _formulas.friction(method, profile, pipe, depth)
        down = profile.slices.middles
        above = down <= depth
        for values, label, colour in [
            (fresh, "as the toe passed", GREY),
            (left, "what is left", BLUE),
        ]:
            style = {"color": colour, "linestyle": "-", "linewidth": 1}
            panel.line(values[above], down[above], label=label, **style)
        panels.append(panel)
        cautions += _cautions(profile.unit_resistance(pipe))
    widest = max(panel.axes.get_xlim()[1] for panel in panels)
    for panel in panels:
        panel.axes.set_xlim(0, widest)
    return [*cautions, *panels]


@explorer(_METHOD, _DIAMETER, Slider("reach", "Reach, in diameters", 0.1, 3, 1.5), UNITS)
def toe(*, method: str, diameter: float, reach: float, units: str) -> Parts:
    """The resistance under the toe of an open pipe, reading by reading and averaged."""
    pipe, down = Outline.pipe(diameter=diameter, wall=WALL, toe="open"), np.linspace(0, 31, 600)
    unit = _formulas.with_bearing(method, interpreted(method, toe_reach=reach), pipe)
    panel = DepthPanel(
        f"{method}: under the {'wall' if method == 'Alm and Hamre' else 'whole base'}",
        "unit toe resistance",
        u.HIGH_STRESS,
        units,
        alt="The mean rises before the dense sand, and dips only partly in the thin clay.",
    )
    local = np.asarray(replace(unit, reach=0).bearing(down))
    panel.line(local, down, label="each reading", color=GREY, linewidth=0.8)
    panel.line(np.asarray(unit.bearing(down)), down, label="mean", color=BLUE, linestyle="-")
    return [*_cautions(unit), panel]


@explorer(
    _DIAMETER,
    Slider("wall", "Wall", 10 * mm, 80 * mm, WALL, u.SMALL_LENGTH),
    Choice("toe", "Toe", ("open", "closed")),
    Slider("setup", "Set-up factor in clay", 1, 5, 2),
    UNITS,
)
def methods(*, diameter: float, wall: float, toe: str, setup: float, units: str) -> Parts:
    """Three methods on the same ground and pile, during driving and in the long term."""
    profiles: dict[str, Ground] = {m: interpreted(m, setup=setup, only_clay=True) for m in METHODS}
    profiles["API"] = bored(setup)
    alt = "Three lines that rise in the dense sand, and lie well apart."
    during = DepthPanel("During driving", "resistance", _LARGE_FORCE, units, alt=alt)
    after = DepthPanel("In the long term", "resistance", _LARGE_FORCE, units, alt=alt)
    down, force, rows = np.linspace(0, TARGET, 61), _LARGE_FORCE[units], []
    for name, profile in profiles.items():
        study = synthetic_study(profile, diameter=diameter, wall=wall, toe=toe)
        soil, long_term = study.resistance(down), np.asarray(study.long_term_resistance(down))
        shaft = soil.shaft.sum(axis=1)
        during.line(shaft + soil.toe, down, label=name)
        after.line(long_term, down, label=name)
        ends = shaft[-1], soil.toe[-1], shaft[-1] + soil.toe[-1], long_term[-1]
        rows.append([name, *(f"{force(value):,.{int(units == 'SI')}f}" for value in ends)])
    during.axes.set_xlim(after.axes.get_xlim())
    titles = map(force.title, ("shaft, driving", "toe", "total, driving", "total, long-term"))
    return [during, after, Table([f"at {u.LENGTH[units].text(TARGET, 0)}", *titles], rows)]


@explorer(_METHOD, Slider("stroke", "Stroke", 0.6, 2, 1.5, u.LENGTH), UNITS)
def blow_count(*, method: str, stroke: float, units: str) -> Parts:
    """The blow count of the open pipe, with its band."""
    study = synthetic_study(interpreted(method), stroke=stroke)
    found = driveability.bands(study, realisations=_REALISATIONS)
    alt = "A band that is narrow in the upper layers, and wide in the dense sand."
    force = DepthPanel("Resistance to driving", "resistance", _LARGE_FORCE, units, alt=alt)
    span = 0, 1.05 * study.refusal
    count = DepthPanel("Blow count", "blow count", u.BLOW_COUNT, units, alt=alt, span=span)
    for panel, band in [(force, found.resistance), (count, found.blows_per_metre)]:
        panel.steps(band.best, found.depths, label="median")
        panel.band(band.low, band.high, found.depths, label="10% to 90%", color=BLUE)
    count.limit(study.refusal)
    refused = round(found.refusal_chance * _REALISATIONS)
    return [force, count, f"Of {_REALISATIONS} random piles, {refused or 'none'} refused."]
