"""Poskitt's Tables 1 and 2, whole and as curves."""

from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np

from piletools import whip

from ...published import poskitt
from ..kit import GREY, UNITS, Beside, Choice, Panel, Parts, Slider, Table, explorer
from ..kit import units as u
from . import _controls as paper
from ._formulas import magnification

_IMPULSE = replace(paper.IMPULSE, default=poskitt.table_impulse())
_IMPULSES = {
    "the tables' impulse (inferred)": {"impulse": _IMPULSE.default},
    "the impulse of Poskitt's Figure 2": {"impulse": paper.IMPULSE.default},
}
_METHOD = Choice("method", "Solved by", ("Poskitt's formula", "the converged beam"))
_RATIO = "magnification"


def _rigidity(mass: int) -> Slider:
    default = poskitt.section(mass).flexural_rigidity
    return replace(
        paper.RIGIDITY, name=f"rigidity_{mass}", label=f"EI of UC {mass}", high=2e8, default=default
    )


def _cell(printed: str, pile: whip.StickUp, impulse: float, method: str) -> Beside:
    """One magnification beside the printed one. A pile that fails says so, and spares the rest."""
    if pile.buckling_margin <= 1 + 1e-9:
        return Beside(printed, "buckles")
    if method == _METHOD.default:
        return Beside(printed, magnification(pile, impulse))
    pulse = whip.Pulse.trapezoid(impulse=impulse, duration=paper.DURATION.default)
    try:
        return Beside(printed, whip.response(pile, pulse).magnification)
    except whip.Collapse:
        return Beside(printed, "collapses")


@explorer(
    _IMPULSE,
    *map(_rigidity, (158, 283, 97)),
    paper.RAKE,
    paper.DIRECTION,
    _METHOD,
    UNITS,
    presets=_IMPULSES,
)
def table_1(
    *,
    units: str,
    impulse: float,
    method: str,
    rake: float,
    blow_direction: str,
    **rigidities: float,
) -> Parts:
    """Table 1: the magnification of 19 cantilevers."""
    mass, length = u.MASS[units], u.LENGTH[units]
    rows = []
    for case in poskitt.cases():
        pile, _ = paper.describe(
            flexural_rigidity=rigidities[f"rigidity_{case.mass_per_length:g}"],
            mass_per_length=case.mass_per_length,
            length=case.length,
            hammer_mass=case.hammer_mass,
            rake=rake,
            blow_direction=blow_direction,
        )
        share = case.arguments["impulse"] / _IMPULSE.default  # 1, but for the "Fig 7" rows
        rows.append(
            [
                f"{case.mass_per_length:g}",
                f"{mass(case.hammer_mass):,.0f}",
                f"{length(case.length):.3g}",
                _cell(f"{case.printed:.2f}", pile, share * impulse, method),
                f"{case.cugley:.2f}",
                case.source,
            ]
        )
    header = ["310 UC", mass.title("W"), length.title("L"), _RATIO, "Cugley's n", "in Cugley"]
    return [Table(header, rows, prose=())]


def _table_2() -> list[tuple[float, str, str]]:
    """The hammer's mass, the support and the printed value, for each cell."""
    row = poskitt.ledger().row
    return [
        (hammer, support, row("Table 2", f"W = {hammer} kg", support).printed)
        for hammer in (0, 2000, 4000)
        for support in ("leaders", "cantilever")
    ]


@explorer(
    _IMPULSE,
    paper.RIGIDITY,
    paper.MASS,
    paper.LENGTH,
    paper.RAKE,
    paper.DIRECTION,
    _METHOD,
    UNITS,
    presets=_IMPULSES,
)
def table_2(*, units: str, impulse: float, method: str, **values: Any) -> Parts:
    """Table 2: the magnification in leaders and as a cantilever, under three hammers."""
    mass, (pile, _) = u.MASS[units], paper.describe(**values)
    rows: dict[float, list[object]] = {}
    for hammer, support, printed in _table_2():
        cell = _cell(printed, replace(pile, hammer_mass=hammer, support=support), impulse, method)
        rows.setdefault(hammer, [f"{mass(hammer):,.0f}"]).append(cell)
    return [Table([mass.title("W"), "in leaders", "cantilever"], list(rows.values()), prose=())]


def _printed() -> list[tuple[dict[str, float], float]]:
    """The inputs and the printed magnification of every cell of both tables."""
    first = poskitt.cases()[0].arguments
    return [(case.arguments, case.printed) for case in poskitt.cases()] + [
        (first | {"hammer_mass": hammer}, float(printed))
        for hammer, support, printed in _table_2()
        if support == "leaders"
    ]


_ROWS = {
    f"{row.source}: {row.mass_per_length:g} kg/m, W = {row.hammer_mass:g} kg": row.arguments
    for row in poskitt.cases()
    if row.source != "Table 2"
}


@explorer(
    paper.RIGIDITY,
    paper.MASS,
    paper.LENGTH,
    paper.HAMMER,
    paper.RAKE,
    _IMPULSE,
    UNITS,
    presets=_ROWS,
)
def tables(*, units: str, impulse: float, rake: float, **values: float) -> Parts:
    """Tables 1 and 2 as curves: eq. 15 against stick-up and hammer mass, free and in leaders."""
    pile, _ = paper.describe(rake=rake, **values)
    ours = values | {"impulse": impulse}

    def against(name: str, label: str, unit: u.Unit, sweep: Any) -> Panel:
        alt = f"Magnification against {label}. In leaders it is nearly level."
        panel = Panel(f"Against {label}", x=unit.title(label), y=_RATIO, alt=alt)
        for support in paper.SUPPORT.options:
            held = replace(pile, support=support)
            safe = _clear_of_buckling(held, name, sweep)
            curve = magnification(held, impulse, **{name: safe}) if safe.size else safe
            panel.axes.plot(unit(safe), curve, label=support)
        dots = [
            (unit(row[name]), printed)
            for row, printed in _printed()
            if rake == 0 and all(np.isclose(row[key], ours[key]) for key in row if key != name)
        ]
        if dots:
            panel.axes.plot(*np.transpose(dots), "ko", markersize=3.5, label="printed")
        panel.axes.axvline(unit(values[name]), color=GREY, linewidth=0.8)
        panel.axes.set_xmargin(0.03)
        return panel

    lengths = np.linspace(3, max(32, 1.2 * pile.length), 40)
    masses = np.linspace(0, max(5e3, 1.5 * pile.hammer_mass), 40)
    return [
        against("length", "stick-up", u.LENGTH[units], lengths),
        against("hammer_mass", "hammer mass", u.MASS[units], masses),
        " ".join(_verdict(replace(pile, support=one), impulse) for one in paper.SUPPORT.options),
    ]


def _clear_of_buckling(pile: whip.StickUp, name: str, rising: Any) -> Any:
    """The values of a length or a mass that keep the margin, which falls as either grows."""

    def near(value: Any) -> bool:
        return replace(pile, **{name: value}).buckling_margin <= whip.NEAR_BUCKLING

    return rising[: bisect_left(rising, True, key=near)]


def _verdict(pile: whip.StickUp, impulse: float) -> str:
    start = "As a cantilever" if pile.support == "cantilever" else "In leaders"
    try:
        ratio = magnification(pile, impulse)
    except ValueError as error:
        return f"{start}, {error}."
    weights = f"the weights are {1 / pile.buckling_margin:.0%} of those that buckle the pile"
    return f"{start}, the magnification is {ratio:.2f}, and {weights}."
