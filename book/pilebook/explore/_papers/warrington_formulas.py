"""Warrington's closed forms, as the reader has derived them or else from piletools."""

from collections.abc import Mapping
from typing import Any

from piletools import impact, units
from piletools.arguments import Floats

from ...published.warrington import CASES, Case
from ..kit import cached, formula


@cached
def _symbols(case: Case) -> dict[str, float]:
    """A case, in the names of the chapters' symbols."""
    head, velocity = case.pile.head, case.system.hammer.impact_velocity
    ram, cushion = case.ram_mass, case.hammer_cushion_stiffness
    return {
        "m1": ram,
        "m2": case.cap_mass,
        "k1": cushion,
        "g": units.g,
        "h": case.stroke,
        "eta": case.efficiency,
        "V0": velocity,
        "L_sys": velocity * (ram / cushion) ** 0.5,
        "A": head.area,
        "E": head.modulus,
        "rho": head.density,
    }


# The book's motion holds only ratios. One with the ram's weight in it needs a real hammer too.
_VULCAN = _symbols(CASES["Table 3", "6 in"])


@formula("ram frequency")
def _ram_frequency(m1: float, k1: float, **others: Any) -> Any:
    return (k1 / m1) ** 0.5


@formula("mass ratio")
def _mass_ratio(m1: float, m2: float, **others: Any) -> Any:
    return m1 / m2


@formula("system length")
def _system_length(L_sys: float, **others: Any) -> Any:
    return L_sys


@formula("low frequency")
def _low(m: Any, k: Any, **others: Any) -> Any:
    return impact.frequency_ratios(mass_ratio=m, stiffness_ratio=k)[0]


@formula("high frequency")
def _high(m: Any, k: Any, **others: Any) -> Any:
    return impact.frequency_ratios(mass_ratio=m, stiffness_ratio=k)[1]


@formula("ram's motion")
def _ram(tau: Floats, m: float, k: float, L_sys: float, **others: Any) -> Floats:
    return L_sys * impact.rigid_history(tau, mass_ratio=m, stiffness_ratio=k).ram_displacement


@formula("cap's motion")
def _cap(tau: Floats, m: float, k: float, L_sys: float, **others: Any) -> Floats:
    return L_sys * impact.rigid_history(tau, mass_ratio=m, stiffness_ratio=k).cap_displacement


@formula("envelopes")
def _envelopes(m: Floats, k: Floats, L_sys: float, **others: Any) -> tuple[Any, ...]:
    found = impact.rigid_peaks(mass_ratio=m, stiffness_ratio=k)
    moved = found.ram_displacement, found.cap_displacement
    return tuple(L_sys * one for one in (*moved, found.ram_acceleration, found.cap_acceleration))


@formula("pile impedance")
def _pile_impedance(impedance: float, **others: Any) -> Any:
    return impedance


@formula("impedance ratio")
def _impedance_ratio(Z: float, m1: float, k1: float, **others: Any) -> Any:
    return Z / (m1 * k1) ** 0.5


@formula("impact velocity")
def _impact_velocity(V0: float, **others: Any) -> Any:
    return V0


@formula("peak force")
def _peak_force(force: float, **others: Any) -> Any:
    return force


@formula("peak stress")
def _peak_stress(stress: Any, **others: Any) -> Any:
    return stress


@formula("allowable stroke")
def _allowable_stroke(stroke: Any, **others: Any) -> Any:
    return stroke


def frequencies(m: Any, k: Any, case: Mapping[str, float] = _VULCAN) -> tuple[Any, Any]:
    """p₁ and p₂."""
    return _low(m, k, **case), _high(m, k, **case)


def motion(tau: Floats, m: float, k: float) -> tuple[Floats, Floats]:
    """The displacements of ram and cap, over the system length."""
    p1, p2 = frequencies(m, k)
    ram, cap = (one(tau, m, k, p1=p1, p2=p2, **_VULCAN) for one in (_ram, _cap))
    return ram / _VULCAN["L_sys"], cap / _VULCAN["L_sys"]


def peaks(m: Floats, k: Floats) -> impact.RigidPeaks:
    """The envelopes of that motion."""
    p1, p2 = frequencies(m, k)
    found = _envelopes(m, k, p1=p1, p2=p2, **_VULCAN)
    return impact.RigidPeaks(*(one / _VULCAN["L_sys"] for one in found))


def _with_coefficient(case: Case, stress: Any) -> dict[str, Any]:
    """The symbols of a case whose blow gives this `stress` in piletools."""
    given: dict[str, Any] = _symbols(case)
    scale = given["V0"] * (given["m1"] * given["k1"]) ** 0.5
    return given | {"c_fp": stress * given["A"] / scale}


def peak_stress(case: Case, stress: Any, share: float = 1) -> Any:
    """The stress at a `share` of the stroke, from piletools' `stress` at the whole of it."""
    given = _with_coefficient(case, stress) | {"h": share * case.stroke}
    return _peak_stress(stress * share**0.5, **given)


def allowable_stroke(case: Case, stress: Any, limit: float) -> Any:
    """The stroke that just reaches a `limit`, from piletools' `stress` at the whole stroke."""
    stroke = case.stroke * (limit / stress) ** 2
    return _allowable_stroke(stroke, sigma_a=limit, **_with_coefficient(case, stress))


def row(key: str, case: Case, solved: Mapping[str, float]) -> Any:
    """One of a case's `solved` results: from the derivation, if it has a closed form there."""
    given = _with_coefficient(case, solved["max_stress"])
    match key:
        case "frequency":
            return _ram_frequency(**given)
        case "mass_ratio":
            return _mass_ratio(**given)
        case "system_length":
            return _system_length(**given)
        case "impedance_ratio":
            return _impedance_ratio(_pile_impedance(solved["pile_impedance"], **given), **given)
        case "p1" | "p2" | "p_ratio":
            p1, p2 = frequencies(solved["mass_ratio"], solved["stiffness_ratio"], given)
            return {"p1": p1, "p2": p2, "p_ratio": p2 / p1}[key]
        case "max_force":
            return _peak_force(solved[key], **given | {"V0": _impact_velocity(**given)})
        case "max_stress":
            return peak_stress(case, solved[key])
    return solved[key]
