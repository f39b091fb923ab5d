"""The diesel in the check, against GRLWEAP's Example 6 and the solver called directly."""

import pytest

import pilecheck
from pilebook.published.diesel_cases import EXAMPLE_6
from piletools import diesel, wave
from piletools.units import ft, kip
from tests.pilecheck.jobs import (
    CONCRETE,
    DIESEL,
    case,
    failures,
    logged,
    model,
    run,
    solved,
    warned,
)

LEAST = """format = 1
units = "US"
[hammer]
type = "diesel"
ram = "4.09 kip"
energy = "42 kip-ft"
helmet = "2.05 kip"
[pile]
material = "steel"
shape = "pipe"
diameter = "14 in"
wall = "0.375 in"
length = "66 ft"
strength = "45 ksi"
"""
SIX = {
    "hammer_cushion.material": "blue nylon",
    "hammer_cushion.area": "398 in2",
    "hammer_cushion.thickness": "2 in",
    "pile.modulus": "30000 ksi",
    "pile.density": "492 pcf",
    "soil.shaft_damping": "0.05 s/ft",
    "soil.toe_quake": "0.12 in",
    "driving.penetration": "52.5 ft",
    "driving.resistance": "350 kip",
    "driving.shaft_fraction": 0.3,
    "driving.shaft_distribution": "triangular",
}


def six(changes=None, log=None):
    text = LEAST + '[log]\nfile = "log.csv"\n' * bool(log)
    least = pilecheck.loads(text, files={"log.csv": (log or "").encode()})
    return solved(least.changed(SIX | (changes or {})))


def proved(heading, cell):
    return six(log=f"depth (ft),blows/ft,{heading}\n52.5,99,{cell}")


def test_four_keys_are_enough_and_the_rest_is_labelled():
    result = pilecheck.run(pilecheck.loads(LEAST))
    sources = {default.key: default.source for default in result.defaults}
    for key in ("hammer_cushion.stiffness", "hammer.bore", "hammer.peak_pressure"):
        assert sources[key].startswith("assumed")
    assert 25 < result["head_stress"].value / (kip / (ft / 12) ** 2) < 45
    assert "slowed by the air" in result.to_html()


@pytest.mark.parametrize("pile", [{}, {"pile.modulus": None, "pile.density": None}])
def test_example_6_is_within_a_tenth_with_a_tenth_held_back(pile):
    result = six(pile, log="depth (ft),blows/ft\n52.5,99")
    found = result["log_resistance"]
    assert found.value == pytest.approx(400 * kip, rel=0.1)
    assert found.value == pytest.approx(0.9 * EXAMPLE_6.proved(), rel=0.015)
    assert found.verdict == "fail" and "only with the stroke" in repr(result).split("\n")[3]
    assert result.failed and warned(result, "gives no stroke")
    assert result.working("log")["stroke"][-1] < 0.9 * 10.3 * ft
    assert "15%" in result["bearing"].note and "15%" in repr(result)


def test_the_proof_the_criterion_and_the_log_hold_back_alike():
    held, whole = six(), six({"driving.proof_share": 1, "driving.resistance": f"{350 / 0.9} kip"})
    assert held["bearing"].value == pytest.approx(whole["bearing"].value)
    rule = held.criterion
    assert rule.blows_per_metre == pytest.approx(whole.criterion.blows_per_metre)
    assert rule.resistance == pytest.approx(350 * kip)
    assert 60 * rule.blow_rates[1] == pytest.approx(diesel.blow_rate(rule.strokes[1]))
    logged = six(
        log=f"depth (ft),blows/m,stroke (m)\n52.5,{rule.blows_per_metre[1]},{rule.strokes[1]}"
    )
    assert logged["log_resistance"].value == pytest.approx(350 * kip, rel=0.005)


@pytest.mark.parametrize(
    "heading", ["BPM", "Blows/min", "blows per minute", "Blow rate (bpm)", "Blows (bpm)"]
)
def test_a_blow_rate_stands_for_its_stroke(heading):
    _, log = logged(f"depth (ft),blows/ft,{heading}\n65,99,45", DIESEL)
    assert log.driven.strokes.max() / ft == pytest.approx(4.01 * (60 / 45) ** 2 - 0.3)


@pytest.mark.parametrize("heading", ["Ram Ht. (in)", "Ram height (in)", "Lift (in)", "Throw (in)"])
def test_the_height_of_the_ram_is_its_stroke(heading):
    (row,) = case(log=f"depth (ft),blows/ft,{heading}\n65,88,18").contents.log
    assert row.values["stroke"] == pytest.approx(1.5 * ft)


def test_the_rate_of_another_hammer_is_left_alone():
    result = run(log="depth (ft),blows/ft,stroke (ft),bpm\n65,88,3.25,slow")
    assert result["log_resistance"].verdict == "pass"


def test_a_stroke_that_the_fuel_cannot_keep_up_is_not_credited():
    sound, high, higher = (proved("stroke (ft)", stroke) for stroke in (8, 10, 10.2))
    assert not sound.warnings and warned(high, "pre-ignition")
    assert high["log_resistance"].value == higher["log_resistance"].value


def test_a_short_stroke_or_a_fast_rate_proves_too_little():
    assert "log_resistance" in failures(proved("stroke (ft)", 1))
    assert "log_resistance" in failures(proved("bpm", 45))


def test_less_fuel_gives_a_shorter_stroke_and_more_blows():
    full, least = (six({"hammer.fuel_setting": n}) for n in (4, 1))
    assert least.working("bearing")["stroke"] < 0.85 * full.working("bearing")["stroke"]
    assert least["bearing"].value > 1.5 * full["bearing"].value


def test_a_hammer_that_overstrokes_or_stalls_is_said_to():
    assert warned(six({"hammer.peak_pressure": "14 MPa"}), "pass its rated stroke")
    soft = six({"driving.resistance": "12 kip"})
    assert warned(soft, "stalls") and soft["bearing"].verdict == "fail"


def test_fatigue_whip_and_bands_follow_the_running_stroke():
    more = {
        "fatigue.strength": "5 ksi",
        "limits.blow_count": "400 bpf",
        "driving.realisations": 20,
        "hammer.total": "16 kip",
    }
    more |= {"whip.stick_up": "50 ft", "whip.fixity": "5 ft", "whip.support": "leaders"}
    result = run(
        CONCRETE
        | DIESEL
        | more
        | {
            "driving.strokes": [
                {"from": "0 ft", "stroke": "5 ft"},
                {"from": "50 ft", "stroke": "11 ft"},
            ]
        }
    )
    way = result.working("driveability")
    early = way["length in the ground"] <= 50 * ft
    assert way["stroke"][early].max() <= 5 * ft < way["stroke"][-1] < 10 * ft
    assert way["count, 10% band"][-1] < way["blow count"][-1] < way["count, 90% band"][-1]
    assert max(result.working("whip")["stroke tried"]) >= way["stroke"][-1]
    assert result["fatigue"].value > 0 and "scheduled stroke" in result.working("fatigue")
    assert result["whip_compression"].value > 0.9 * result["head_stress"].value


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"hammer.model": "APE D19-42", "hammer.type": "drop"}, "is a diesel hammer"),
        ({"hammer.model": "Kobe K-25", "hammer.type": "air"}, "is a diesel hammer"),
        ({"hammer.model": "Vulcan 014"}, "is not a diesel"),
        ({"hammer.model": "ICE 520"}, "closed-ended"),
        ({"hammer.type": "closed-end diesel"}, "closed-ended"),
        ({"hammer.fuel_setting": 5}, "not a choice"),
    ],
)
def test_a_diesel_is_never_taken_for_another_hammer(changes, says):
    with pytest.raises(pilecheck.CaseError, match=says):
        six(changes)


def test_the_starter_case_passes_with_no_warning():
    result = pilecheck.run(pilecheck.example("diesel"))
    assert not result.failed and not result.warnings and not result.unread


def test_at_one_stroke_a_heavier_helmet_passes_on_the_extra_fuel_that_it_burns():
    def blows(stroke):
        for helmet in ("1.5 kip", "4 kip"):
            job = model(DIESEL | {"hammer.helmet": helmet})
            soil = job.resistance(55 * ft, 280 * kip)
            yield wave.blow(job.system, job.mesh, soil, stroke=stroke, conventions=job.conventions)

    light, heavy = blows(7 * ft)
    gain = heavy.transferred_energy - light.transferred_energy
    assert 0.15 * light.transferred_energy < gain < heavy.energy.gas - light.energy.gas
    assert light.cycle.fuel < heavy.cycle.fuel <= 1
    assert max(abs(light.energy.imbalance), abs(heavy.energy.imbalance)) < 0.005
    light, heavy = blows(None)  # on the same fuel, the stroke falls and the energy stays
    assert heavy.cycle.stroke < 0.95 * light.cycle.stroke
    assert heavy.transferred_energy == pytest.approx(light.transferred_energy, rel=0.02)
