"""Six ordinary jobs, as they were first written, against sums done by hand."""

import math
from dataclasses import astuple
from functools import cache
from pathlib import Path

import pytest

import pilecheck
from pilecheck.judging import whip
from pilecheck.judging.worksheet import Worksheet
from piletools.units import MPa, ft, g, inch, kip, kN, ksi
from tests.pilecheck.jobs import CONCRETE, case, failures, model, run, warned

KSF = kip / ft**2


def job(name, changes):
    return pilecheck.run(
        pilecheck.load(Path(__file__).parent / "ordinary" / name / "case.toml").changed(changes)
    )


@cache
def written(name):
    return job(name, {})


def end(result, column):
    return result.working("driveability")[column][-1]


def test_the_h_pile_bears_on_its_steel_and_grips_on_its_box():
    result = written("h-pile-to-rock")
    assert end(result, "toe") == pytest.approx(1500 * KSF * 15.5 * inch**2)
    friction = 8 * 0.2 + 27 * 0.5 + 17 * 1.0 + 0.5 * 10
    assert end(result, "shaft") == pytest.approx(friction * 2 * (11.8 + 12) / 12 * kip)
    assert failures(result) == {"resistance", "bearing"} and warned(result, "assumed")
    potential = 4.19 * kip * end(result, "stroke")
    assert 0.4 < end(result, "transferred energy") / potential < 0.65


def test_the_prestressed_pile_gets_a_modulus_and_a_cushion_that_stiffens():
    new, worn = written("prestressed"), job("prestressed", {"pile_cushion.stiffening": 2.5})
    used = job("prestressed", {"pile_cushion.material": "used plywood"})
    assert new.working("head")["wave speed"] == pytest.approx(math.sqrt(4415 * ksi / 2400), 1e-4)
    assert end(new, "toe") == pytest.approx(4 * 180 * kip) and "driveability" in failures(new)
    for name in ("head_stress", "bearing"):
        assert worn[name].value == pytest.approx(used[name].value)
    assert new["tension"].value < worn["tension"].value < used["tension"].value


def test_the_timber_pile_tapers():
    straight, tapered = written("timber"), job("timber", {"pile.toe_diameter": "8 in"})
    assert straight["resistance"].value / kip == pytest.approx(math.pi * (1 + 17.5 + 15))
    assert end(tapered, "toe") / kip == pytest.approx(60 * math.pi / 9)
    shaft = math.pi * (10 * 0.1 * 11 + 25 * 0.7 * 9.25) / 12  # at each layer's mean diameter
    assert end(tapered, "shaft") / kip == pytest.approx(shaft, rel=0.01)
    assert tapered["compression"].value > 1.1 * straight["compression"].value
    assert warned(straight, "winch")
    assert not any("reflect" in note for note in straight.notes)
    (note,) = (note for note in tapered.notes if "reflect" in note)
    assert note.startswith("The pile tapers") and "too short" not in note


def test_a_short_top_section_is_not_called_a_short_pile():
    sections = [{"length": "3 ft", "wall": "0.75 in"}, {"length": "67 ft"}]
    (note,) = (one for one in run({"pile.sections": sections}).notes if "reflect" in one)
    assert note.startswith("A reflection from the foot of the top section returns after 0.4 ms")


def test_the_offshore_pipe_has_three_walls_water_and_a_follower():
    result = written("offshore-pipe")
    assert end(result, "toe") == pytest.approx((20 + 10 * 28 / 38) * MPa * math.pi * 2.42 * 0.08)
    assert warned(result, "steel strikes steel") and warned(result, "ram's shape")
    # The stress is of the order of ρcv, and below it, since the ram and helmet give way too.
    plain = math.sqrt(200e9 * 7850) * math.sqrt(2 * 0.95 * 600e3 / 30e3)
    assert 0.5 < result["head_stress"].value / plain < 1
    more = {"soil.water_depth": "30 m", "follower.length": "15 m", "hammer.ram_length": "5.6 m"}
    followed = job("offshore-pipe", more | {"hammer_cushion.material": "none"})
    assert end(followed, "blow count") == pytest.approx(end(result, "blow count"), rel=0.3)
    assert not warned(followed, "steel strikes") and not followed.unread


def test_the_precast_pile_has_a_joint_and_a_follower():
    whole = written("european-precast")
    assert whole["resistance"].value / kN == pytest.approx(1.2 * (20 + 80 + 450 + 160) + 810)
    assert whole.working("log")["logged"][-1] == pytest.approx(10 / 0.052)
    assert {one.key: one.value for one in whole.defaults}["hammer.efficiency"] == "0.95"
    energy = 0.95 * 5000 * g * 0.4  # of which the cushions and the pile's spring take over half
    assert 0.2 < whole["log_resistance"].value * 0.0052 / energy < 0.5
    lower = {"length": "12 m", "splice": "mechanical", "splice_tension": "200 kN"}
    more = {"pile.sections": [{"length": "12 m"}, lower], "follower.length": "3 m"}
    jointed = job(
        "european-precast", more | {"limits.tension": "12 MPa", "hammer.efficiency": 0.95}
    )
    assert jointed["tension"].limit == pytest.approx(200 * kN / 0.09)
    assert jointed["tension"].verdict == "fail"
    assert 0.8 < jointed["log_resistance"].value / whole["log_resistance"].value < 1


def test_the_wharf_pile_is_predrilled_in_water():
    layered = written("wharf")
    assert layered["resistance"].value / kip == pytest.approx(6 * (8 + 24) + 2.25 * 130)
    assert not layered.failed and warned(layered, "within a hole")
    clay = {"name": "clay", "base": "40 ft", "shaft": "0.4 ksf", "toe": "4 ksf"}
    sand = {"name": "sand", "base": "75 ft", "shaft": "1.6 ksf", "toe": "130 ksf"}
    more = {"soil.file": None, "soil.layers": [clay, sand], "driving.predrilled": "20 ft"}
    drilled = job("wharf", more)
    for name in ("resistance", "driveability", "tension"):
        assert drilled[name].value == pytest.approx(layered[name].value, rel=0.01)
    afloat = job("wharf", more | {"soil.water_depth": "25 ft"})
    assert afloat["driveability"].value > drilled["driveability"].value


def test_each_section_is_held_to_its_own_limit():
    weak = [{"length": "60 ft"}, {"length": "10 ft", "strength": "26.5 ksi", "wall": "0.25 in"}]
    result = run({"pile.sections": weak})
    assert result["compression"].limit == pytest.approx(0.9 * 26.5 * ksi)
    assert result["head_stress"].limit == pytest.approx(0.9 * 45 * ksi)
    assert result["compression"].verdict == "fail" and result.criterion.longest_stroke < 3.25 * ft
    assert "Pile sections" in result.to_html()


def test_two_like_sections_are_one_pile():
    two = run({"pile.sections": [{"length": "35 ft"}] * 2})
    for ours, whole in zip(two.checks, run().checks, strict=True):
        assert (ours.value or 0) == pytest.approx(whole.value or 0, rel=1e-3)


def test_an_octagon_and_an_h_match_their_handbook_values():
    bare = dict.fromkeys(["pile.diameter", "pile.wall", "pile.toe", "pile.width"])
    names = ["pile.area", "pile.perimeter", "pile.toe_area", "pile.second_moment"]
    octagon = CONCRETE | bare | {"pile_cushion.area": "477 in2"}
    h = {"pile.depth": "11.8 in", "pile.width": "12 in", "pile.flange": "0.435 in"}
    for base, shape, values in [
        (octagon, {"pile.shape": "octagon", "pile.width": "24 in"}, (477, 79.5, 477, 18160, 1398)),
        (bare, {"pile.shape": "HP12x53"}, (15.5, 47.6, 15.5, 127, 21.1)),
        (bare, {"pile.shape": "H", "pile.web": "0.435 in"} | h, (15.2, 47.6, 15.2, 125, 20.9)),
    ]:
        keys = zip([*names, "pile.section_modulus"], values, ["2", "", "2", "4", "3"], strict=True)
        other = {key: f"{value} in{power}" for key, value, power in keys} | {"pile.shape": "other"}
        ours, theirs = (
            [
                float(job.expected(60 * ft)),
                job.pile.head.area,
                *astuple(whip._section(job, Worksheet(job.case), 5)),
            ]
            for job in (model(base | shape), model(base | other))
        )
        assert ours == pytest.approx(theirs, rel=0.02), shape


def test_a_limit_may_be_a_set():
    result = run({"limits.set": "50 mm/10 blows"})
    assert result["driveability"].limit == result["bearing"].limit == pytest.approx(200)


def test_a_case_may_name_its_own_catalogue():
    mine = b'[hammers]\nMine = { type = "air", ram = "10 kip", stroke = "3.25 ft" }'
    plain = case(dict.fromkeys(["hammer.type", "hammer.ram", "hammer.stroke"]))
    own = pilecheck.loads(
        f'catalogue = "y.toml"\n{plain.text}', files={**plain.files, "y.toml": mine}
    )
    assert pilecheck.run(own.changed({"hammer.model": "mine"}))["bearing"].value == pytest.approx(
        run()["bearing"].value
    )
    with pytest.raises(pilecheck.CaseError, match=r"y.toml: hammers, 'Mine': ram"):
        pilecheck.loads(own.text, files={**own.files, "y.toml": mine.replace(b"kip", b"ton")})


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"pile.sections": [{"length": "30 ft"}]}, "add up to 30 ft"),
        ({"pile.sections": [{"wall": "1 in"}]}, "has no length"),
        ({"pile.sections": [{"length": "70 ft", "web": "1 in"}]}, "does not use it"),
        ({"pile.sections": [{"length": "70 ft", "wall": "9 in"}]}, "entry 1, wall: .* half"),
        ({"pile.sections": [{"length": "70 ft", "splice": "mechanical"}]}, "section's top"),
        ({"pile.shape": "HP 12x50"}, "HP 12x53"),
        ({"follower.mass": "1 t"}, "follower.length: it is missing"),
        ({"driving.predrilled": "66 ft"}, "below the toe"),
        ({"limits.set": "3 mm", "limits.blow_count": "99 bpf"}, "the set gives it"),
        ({"soil.water_depth": "3 m", "soil.water_table": "1 m"}, "water_depth gives it"),
        ({"hammer_cushion.material": "none"}, "there is no cushion"),
    ],
)
def test_a_pile_at_odds_with_itself_is_refused(changes, says):
    with pytest.raises(pilecheck.CaseError, match=says):
        run(changes)
