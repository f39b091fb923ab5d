"""A pile is judged by its record and a plan by its prediction, and neither earns a false pass."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from pilecheck.judging import record, topics
from pilecheck.reading.record import PileRecord
from piletools.units import ft
from tests.pilecheck.jobs import (
    CONCRETE,
    DIESEL,
    HEAD,
    LOG,
    SOIL,
    WHIP,
    failures,
    logged,
    run,
    warned,
)

LONG = CONCRETE | {"pile.length": "100 ft", "pile_cushion.thickness": "6 in"}  # prone to tension


def rows(depths, count, stroke):
    return "".join(f"{depth},{count},{stroke},\n" for depth in depths)


@pytest.mark.parametrize(
    ("toe", "flagged"), [("60", {"resistance"}), ("900", {"driveability"})], ids=["weak", "hard"]
)
def test_a_missed_prediction_fails_a_plan_and_not_a_pile(toe, flagged):
    soil = SOIL.replace("2.0,160", f"2.0,{toe}")
    assert flagged <= failures(run(soil=soil))
    result = run(soil=soil, log=HEAD + rows(range(62, 66), 115, 3.25))
    assert not result.failed
    assert {result[name].verdict for name in flagged} == {"flagged"}
    assert any("The plan alone would fail" in note for note in result.notes)


def test_a_warning_of_what_may_happen_is_dropped_once_the_log_shows_what_did():
    short = {"driving.resistance": "365 kip"}
    assert warned(run(short), "only because soil_share")
    assert not warned(run(short, log=LOG), "soil_share")


def test_easy_driving_is_cleared_only_by_a_log_that_covers_it():
    end = rows(range(62, 66), 60, 3)
    assert "tension" in failures(run(LONG))
    whole = run(LONG, log=HEAD + rows(range(2, 62), 30, 1) + end)
    assert whole["tension"].verdict == "pass" and "as logged" in whole["tension"].note
    deep, gap = end, rows([2, 3], 30, 1) + rows([60, 61], 30, 1) + end
    for log in (deep, gap):
        tension = run(LONG, log=HEAD + log)["tension"]
        assert tension.verdict == "fail" and "the log does not cover" in tension.note


def test_a_log_shows_easy_driving_that_the_plan_did_not_foresee():
    firm = "name,base (ft),shaft (ksf),toe (ksf)\ndense sand,90,0.6,150"
    assert run(LONG, soil=firm)["tension"].verdict == "pass"
    log = HEAD + rows(range(20, 24), 2, 3) + rows(range(62, 66), 60, 3)
    tension = run(LONG, soil=firm, log=log)["tension"]
    assert tension.verdict == "fail" and "as logged at 2" in tension.note


def test_a_stroke_above_the_plan_s_is_taken_for_the_driving_that_was_not_logged():
    eased = LONG | {"driving.strokes": [{"from": "0 ft", "stroke": "1 ft"}]}
    for stroke, verdict in [(1, "pass"), (3, "fail")]:
        assert run(eased, log=HEAD + rows([65], 100, stroke))["tension"].verdict == verdict


def test_one_stroke_far_above_the_hammer_s_is_judged_and_can_fail_the_pile():
    usual, high = run(log=LOG), run(log=LOG.replace("77,3.25", "77,13"))
    assert high["head_stress"].value == approx(2 * usual["head_stress"].value)  # as its root
    assert {"head_stress", "compression"} <= failures(high) and warned(high, "longer than")


@pytest.mark.parametrize("written", ["14,42", "8,31.77"], ids=["stroke", "rate"])
def test_of_a_stroke_and_a_rate_the_longer_is_judged_for_stress(written):
    table = "depth (ft),bpf,stroke (ft),bpm\n62,72,8,\n63,77,{}\n64,82,8,\n65,88,8,"
    weak = DIESEL | {"pile.strength": "40 ksi"}
    alone, both = (run(weak, log=table.format(one)) for one in ("14,", written))
    assert both["compression"].value == approx(alone["compression"].value, rel=1e-3)
    assert "compression" in failures(both) and warned(both, "its stroke and its rate disagree")


def test_a_question_of_two_strokes_does_not_hide_the_rows_above_it():
    table = "depth (ft),bpf,stroke (ft),energy (kip-ft)\n64,82,3.25,80\n65,88,3.25,40"
    assert "Rows above it that disagree too: 1" in run(log=table).questions[0]


def test_whip_is_judged_at_the_logged_stroke_where_that_is_shorter():
    raked = WHIP | {"pile.rake": "1H:8V", "whip.stick_up": "30 ft"}
    gentle = run(raked | {"driving.strokes": [{"from": "0 ft", "stroke": "1 ft"}]})
    found = run(raked, log=HEAD + rows(range(39, 66), 60, 1))
    assert found["whip_compression"].value == approx(gentle["whip_compression"].value)


def test_whip_fails_on_a_logged_stroke_that_is_only_a_little_longer():
    raked = WHIP | {"pile.rake": "1H:8V", "whip.stick_up": "30 ft"}
    steady = HEAD + rows(np.arange(39.75, 42, 0.25), 60, 2) + rows(range(42, 66), 60, 2)
    longer = steady.replace("40.5,60,2,", "40.5,60,2.09,")
    assert longer != steady
    stress = run(raked, log=steady)["whip_compression"].value
    tight = raked | {"limits.compression": f"{1.001 * stress / 1e6} MPa"}
    assert run(tight, log=steady)["whip_compression"].verdict == "pass"
    assert run(tight, log=longer)["whip_compression"].verdict == "fail"


@settings(max_examples=3, phases=[Phase.generate], derandomize=True)
@given(st.integers(0, 1000))
def test_the_critical_rows_give_the_stresses_of_all_the_rows(seed):
    random, depths = np.random.default_rng(seed), np.arange(10, 66)
    counts, strokes = random.integers(3, 110, depths.size), random.choice([2, 3], depths.size)
    lines = map("{},{},{},".format, depths, counts, strokes)
    job, log = logged(HEAD + "\n".join(lines), LONG)
    each = depths * ft, strokes * ft
    every = job.strike(*each, job.proved(*each, counts / ft))
    trials, stretches = record.as_driven(job, log)
    assert trials[0].depths.size < depths.size
    assert trials[0].blows.tension.max() == approx(every.tension.max(), rel=0.03)
    assert trials[0].blows.compression.max() == approx(every.compression.max(), rel=0.03)
    assert stretches.blows[stretches.logged].sum() == approx(counts.sum())


def test_the_predicted_log_does_the_predicted_damage():
    changes = CONCRETE | {"fatigue.strength": "3.5 ksi", "driving.step": "1 ft"}
    changes |= {"driving.penetration": "56 ft"}
    job, _ = logged(LOG, changes)
    plan = topics.judge_plan(replace(job, advises=False), ["fatigue"])
    lines = map("{:.6f},{:.6f}".format, job.driving.depths, job.driving.blows_per_metre)
    _, log = logged("depth (m),blows/m\n" + "\n".join(lines), changes)
    found = topics.judge_log(job, PileRecord("", log.rows), ["fatigue"])
    assert found.checks["fatigue"].value == approx(plan.checks["fatigue"].value, rel=0.15)


def test_many_piles_are_judged_against_one_plan_which_none_of_them_changes():
    job, good = logged(LOG)
    _, bad = logged(LOG.replace("65,88", "65,60"))
    plan = topics.judge_plan(job)
    before = copy.deepcopy(replace(plan, steps={}))
    piles = [topics.judge_pile(job, plan, PileRecord("", log.rows)) for log in (good, bad, good)]
    assert [pile.checks["log_resistance"].verdict for pile in piles] == ["pass", "fail", "pass"]
    assert replace(plan, steps={}) == before and piles[0].checks == piles[2].checks
