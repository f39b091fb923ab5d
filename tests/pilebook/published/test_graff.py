"""The numbers behind Graff's words, and what the chapter says of its figures."""

import numpy as np
import pytest

from pilebook.explore import dynamic_formulas
from pilebook.published import graff
from piletools import wave
from piletools.units import kN, mm


def test_the_formulas_side_of_the_objections_by_hand():
    """1,500 kN shortens 30 m of steel by 14.29 mm, the cushion by 1.5 mm and the soil by 2.5 mm."""
    found = graff.objections(graff.steel_pile(), 1500 * kN)
    assert found.static_shortening / mm == pytest.approx(14.286, abs=1e-3)
    assert found.newton_share == pytest.approx((5000 + 0.64 * 4232.5) / 9232.5)
    assert found.hiley_deductions == pytest.approx(0.16504 + 750 * 18.286 / 39_227, abs=1e-4)


def test_a_very_long_pile_is_shortened_by_the_whole_impulse():
    """Once the pulse is inside it, the head has moved the impulse over the impedance."""
    pile = graff.steel_pile(150, 0.03)
    found, momentum = graff.objections(pile, 3000 * kN), 5000 * graff.SYSTEM.hammer.impact_velocity
    assert 1 < found.shortening * pile.head.impedance / momentum < 1.2  # the ram hardly rebounds
    assert 0 < found.useful_share < found.transferred_share < 1


@pytest.mark.parametrize(("count", "damping"), [(60, 0.16), (450, 0.65)])
def test_the_stored_graph_gives_what_a_search_gives(count, damping):
    system, pile = graff.on_concrete(graff.SYSTEM, 20)
    soil = {"embedment": 20, "shaft_fraction": 0.5, "shaft_damping": damping, "segments": 30}
    searched = wave.capacity(system, pile, blows_per_metre=count, conventions="grlweap", **soil)
    assert graff.resistance(system, pile, count, damping) == pytest.approx(searched, rel=0.005)


def test_the_scatter_runs_over_hammer_section_and_length():
    """Gates knows the hammer alone, so its ratio falls as a stiffer pile proves more."""
    gates = graff.scatter()["Gates"]
    assert gates.shape == (3, 3, 3)
    assert (gates[:, 1] < gates[:, 0]).all()


def test_two_steps_of_the_recurrences_by_hand():
    """2 kg at 3 m/s on a spring of 100 N/m and 4 kg, in steps of 0.1 s."""
    table = graff.recurrences(np.array([2.0, 4.0]), np.array([100.0]), 3, 0.1, 2)
    first = [[0.3, 0], [0.3, 0], [30, 0], [-30, 30], [1.5, 0.75]]
    second = [[0.45, 0.075], [0.375, 0], [37.5, 0], [-37.5, 37.5], [-0.375, 1.6875]]
    np.testing.assert_allclose(table[1:], [first, second])


def drift(varied):
    """For each formula, its ratio at the right of a figure over that at the left."""
    panels = dynamic_formulas.trends.view(varied=varied).parts
    lines = [line for panel in panels for line in panel.axes.lines[:-1]]  # the last is level at 1
    curves = {line.get_label(): line.get_ydata() for line in lines}
    return {name: ratios[-1] / ratios[0] for name, ratios in curves.items()}


def test_the_trends_are_those_that_the_chapter_describes():
    longer, heavier, ram = map(drift, ["pile's length", "pile's weight", "ram's weight"])
    assert max(longer[name] for name in ("Hiley", "Janbu", "Danish")) < 0.7
    blind = [heavier[name] for name in ("Engineering News", "Gates", "modified Gates")]
    assert heavier["Eytelwein"] < min(blind) <= max(blind) < 0.5
    assert ram.pop("Eytelwein") > 2
    assert list(ram.values()) == pytest.approx([1] * 6, abs=0.13)  # as the chapter says
