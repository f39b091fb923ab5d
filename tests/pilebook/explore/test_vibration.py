"""The tables and curves of the two vibration chapters, in the units that they claim."""

import numpy as np
import pytest

from pilebook.explore import battered_piles, soil_reactions
from piletools import impedance

SIZES = {"kN": 1e3, "kip": 4448.2216, "m": 1, "ft": 0.3048, "rad": 1, "s": 1}


def in_si(table):
    """Each row's spring and dashpot, converted by reading the unit beside it."""

    def size(unit):
        above, below = unit.split("/")
        return np.prod([SIZES[one] for one in above.split("·")]) / SIZES[below]

    return {name: (k * size(per), c * size(rate)) for name, k, per, c, rate in table.rows}


@pytest.mark.parametrize(("units", "length"), [("SI", 1), ("US", 0.3048)])
def test_a_unit_length_of_a_large_fast_pile_has_the_dashpots_of_plane_waves(units, length):
    soil = {"speed": 30, "density": 2000, "poisson_ratio": 1 / 3, "damping_ratio": 0}
    view = soil_reactions.per_length.view(diameter=3, omega=200 * np.pi, units=units, **soil)
    found = in_si(view.parts[0])
    sliding = 2000 * 30 * np.pi * 3 * length  # ρVs, over the pile's surface
    expected = sliding * np.array([1, (1 + 2) / 2, 1.5**2 / 2, 1.5**2])
    assert [dashpot for _, dashpot in found.values()] == pytest.approx(expected, rel=0.01)
    assert found["vertical"][0] == pytest.approx(np.pi * 2000 * 30**2 * length, rel=0.01)


@pytest.mark.parametrize("poisson_ratio", [0, 0.4, 0.5])
def test_the_figures_low_frequency_correction_is_that_of_piletools(poisson_ratio):
    soil = {"poisson_ratio": poisson_ratio, "damping_ratio": 0.1}
    panels = soil_reactions.low_frequency.view(cutoff=0.25, **soil).parts
    for panel, name in zip(panels, ("vertical", "horizontal"), strict=True):
        (a0, real), _, (_, imaginary), _ = (line.get_data() for line in panel.axes.lines)
        expected = impedance.plane_strain_reactions(a0, **soil, low_frequency_cutoff=0.25)
        assert real + 1j * imaginary == pytest.approx(getattr(expected, name))


def test_the_heads_springs_are_the_same_in_either_units():
    si, us = (in_si(battered_piles.springs.view(units=one).parts[0]) for one in ("SI", "US"))
    assert len(si) == 12
    for entry, pair in si.items():
        assert us[entry] == pytest.approx(pair)


@pytest.mark.parametrize(("load", "share"), [("constant", 1), ("unbalance, as given at 25 Hz", 4)])
def test_the_machine_on_a_vertical_pile_is_a_mass_on_the_tables_spring(load, share):
    table = battered_piles.springs.view(rake=0, omega=100 * np.pi).parts[0]
    spring, dashpot = in_si(table)["z, z"]
    panel, _ = battered_piles.machine.view(mass=1e4, force=2e3, load=load).parts
    hertz, millimetres = panel.axes.lines[2].get_xydata()[-1]
    omega = 2 * np.pi * hertz
    metres = share * 2e3 / abs(spring - 1e4 * omega**2 + 1j * omega * dashpot)
    assert hertz == 50 and millimetres == pytest.approx(1e3 * metres)
