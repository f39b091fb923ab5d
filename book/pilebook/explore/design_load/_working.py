"""From the load to the resistance that the hammer must show, and the depth at which it does."""

import numpy as np

from piletools import reliability

from ..kit import GREY, INK, UNITS, Choice, DepthPanel, Panel, Parts, Slider, Table, explorer
from ..kit import units as u
from . import _formulas
from ._job import CLAY_BOTTOM, DEPTHS, LOAD, SCOUR, penetration, shares

_DAY = 86_400
_DRAG_FACTOR = 1.4  # assumed
_LOAD = Slider("load", "Factored load", 600e3, 1200e3, LOAD, u.FORCE)
_SCOUR = Slider("scour", "Scour", 0, CLAY_BOTTOM, SCOUR, u.LENGTH)
_DRIVEN, _CREDITED, _RESTRUCK = "end of driving", "end of driving, set-up credited", "restrike"


def _above(depth: float) -> tuple[float, float]:
    """The friction above a depth, as driven and after set-up. The toe's depth does not alter it."""
    found = shares(depth)
    return float(np.mean(found.driving_above)), float(np.mean(found.long_term_above))


def _chart(units: str) -> DepthPanel:
    alt = "The resistance grows steadily with depth, so a higher requirement is met deeper."
    return DepthPanel("Where it is met", "resistance", u.FORCE, units, alt=alt, width=4.6)


@explorer(
    _LOAD,
    Slider("phi", "Resistance factor φ", 0.4, 0.8, 0.65),
    _SCOUR,
    Slider("settling", "Ground settles above", 0, CLAY_BOTTOM, 0, u.LENGTH),
    Slider("relaxation", "Relaxation", 0, 400e3, 0, u.FORCE),
    Choice("when", "Tested at", (_DRIVEN, _CREDITED, _RESTRUCK)),
    UNITS,
    presets={
        "under a fill": {"scour": 0, "settling": CLAY_BOTTOM},
        "a toe that relaxes": {"relaxation": 200e3},
    },
)
def working(
    *,
    load: float,
    phi: float,
    scour: float,
    settling: float,
    relaxation: float,
    when: str,
    units: str,
) -> Parts:
    """Each line from the factored load to the driving resistance."""
    force, lost, restruck = u.FORCE[units], max(scour, settling), when == _RESTRUCK
    driving, long_term = _above(lost)
    downdrag = _DRAG_FACTOR * (long_term - _above(scour)[1])
    discounted = long_term if restruck else driving
    below = shares(lost)
    gain = max(float(np.mean(below.long_term_below - below.driving_below)), 0)
    credit = gain if when == _CREDITED else 0.0
    to_come = 0.0 if restruck else relaxation
    needed = _formulas.required(load, phi, discounted, downdrag, to_come, credit)
    lines = {
        f"factored load, {force.text(load, 0)}, over φ = {phi:.2f}": load / phi,
        f"+ factored downdrag, {force.text(downdrag, 0)}, over φ": downdrag / phi,
        f"+ friction above {u.LENGTH[units].text(lost, 1)}, when tested": discounted,
        f"+ relaxation to come, {force.text(to_come, 0)}, over φ": to_come / phi,
        "− set-up credited": credit,
        "= resistance to be shown": needed,
    }
    rows = [[name, f"{force(value):,.0f}"] for name, value in lines.items()]

    whole = shares(0)
    met = np.asarray(whole.long_term_below - relaxation if restruck else whole.driving_below)
    depth = penetration(needed, met)
    panel = _chart(units)
    panel.line(met, DEPTHS, label="on a restrike" if restruck else "as driven")
    panel.line(np.asarray(below.long_term_below) - relaxation, DEPTHS, label="in service")
    panel.points(np.array([needed]), np.array([depth]), "to be shown")
    nominal = force((load + downdrag) / phi)
    panel.axes.axvline(nominal, color=GREY, linewidth=1, linestyle="-", label="needed in service")
    panel.axes.set_ylim(u.LENGTH[units](DEPTHS[-1] + 1), u.LENGTH[units](DEPTHS[0] - 1))
    table = Table(["the working", force.title("force")], rows)
    return [table, panel, f"The toe must reach {u.LENGTH[units].text(depth, 1)}."]


@explorer(_LOAD, _SCOUR, Slider("piles", "Piles under the cap", 2, 12, 8, whole=True), UNITS)
def lengths(*, load: float, scour: float, piles: int, units: str) -> Parts:
    """The depth to which each method of proof sends the same pile."""
    force, length, rows = u.FORCE[units], u.LENGTH[units], []
    met = np.asarray(shares(0).driving_below)
    for proof in [name for name in reliability.AASHTO_FACTORS if name != "Engineering News"]:
        phi = reliability.aashto_factor(proof, piles=piles)
        needed = _formulas.required(load, phi, _above(scour)[0])
        reached = needed <= met[-1]
        depth = length(penetration(needed, met) if reached else DEPTHS[-1])
        shown = f"{depth:.1f}" if reached else f"over {depth:.0f}"
        rows.append([proof, f"{phi:.2f}", f"{force(needed):,.0f}", shown])
    header = ["method of proof", "φ", force.title("to be shown"), length.title("depth of toe")]
    return [Table(header, rows)]


@explorer(
    Slider("clay", "A in clay", 0.2, 1, 0.6),
    Slider("sand", "A in sand", 0, 0.5, 0.2),
    Slider("restrike", "Restrike, days", 1, 100, 14, log=True),
)
def setup(*, clay: float, sand: float, restrike: float) -> Parts:
    """Skov and Denver's law of set-up, and what a restrike finds."""
    panel = Panel(
        "Set-up",
        x="time since driving, days",
        y="R/R₀",
        alt="Two straight lines rise against the logarithm of time. That for clay is steeper.",
        width=5.4,
        height=3.0,
    )
    found = []
    for name, rate, start in [("clay", clay, 1), ("sand", sand, 0.5)]:
        days = np.geomspace(start, 100, 40)
        ratio = _formulas.after_setup(days * _DAY, start * _DAY, rate)
        panel.axes.plot(days, ratio, label=f"{name}, A = {rate:.2g}")
        found.append(_formulas.after_setup(restrike * _DAY, start * _DAY, rate))
    panel.axes.axvline(restrike, color=GREY, linewidth=0.8, linestyle="-")
    panel.axes.plot([restrike] * 2, found, "o", color=INK, markersize=4, label="restrike")
    panel.logarithmic("x")
    words = (
        f"After {restrike:.3g} days the ratio is {found[0]:.2f} in clay and {found[1]:.2f} in sand."
    )
    return [panel, words]
