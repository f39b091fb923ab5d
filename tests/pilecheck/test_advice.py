"""Advice agrees with the verdict, and each sentence could stand in a letter."""

import math
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pilecheck.judging import design, whip
from pilecheck.judging.criterion import criterion
from pilecheck.judging.worksheet import Worksheet, quietly
from pilecheck.reading import units as m
from pilecheck.reporting import acceptance, summary
from pilecheck.reporting.comparison import Candidate, Comparison
from piletools.units import ft
from tests.pilecheck.jobs import DIESEL, HEAD, LOG, WHIP, case, logged, model, run, warned


def early(changes, log=None):
    """The warnings of blows that are struck before whip is judged."""
    with quietly():
        if log:
            found = whip.logged(*logged(log, WHIP | changes))
        else:
            found = whip.planned(model(WHIP | changes))
    return [one for one in found.warnings if "whip is judged only" in one]


def test_blows_with_more_stick_up_than_is_stated_get_a_warning_whose_cure_works():
    (warning,) = early({"whip.stick_up": "20 ft"})
    assert "only from 50 ft" in warning
    first, cure = re.search(r'pile from (\S+) ft.*stick_up = "(\S+) ft"', warning).groups()
    assert float(first) + float(cure) == pytest.approx(70, abs=0.05)
    assert not early({"whip.stick_up": f"{cure} ft"})
    (deep,) = early({"whip.stick_up": "20 ft", "whip.fixity": "12 ft"})
    assert 'stick_up = "58 ft"' in deep  # with the fixity, the whole pile
    assert not early({"whip.stick_up": "20 ft", "confirmed": "whip"})


def test_logged_blows_above_those_of_the_plan_get_that_warning_too():
    hole = {"whip.stick_up": "20 ft", "driving.predrilled": "55 ft"}
    assert not early(hole)
    assert not early(hole, HEAD + "64,80,3.25,\n65,88,3.25,")
    (warning,) = early(hole, HEAD + "30,9,3.25,\n31,9,3.25,\n65,88,3.25,")
    assert "the log shows blows on the pile from 29 ft" in warning


@pytest.mark.parametrize("name", ["steel-pipe", "copenhagen", "raked"])
def test_a_starter_s_stick_up_covers_its_blows(results, name):
    assert not warned(results[name], "whip is judged only")


@pytest.mark.parametrize("more", [{}, WHIP])
def test_a_diesel_may_run_at_its_planned_stroke_in_ground_that_is_stronger_than_it_need_be(more):
    job = model(DIESEL | more | {"driving.resistance": "120 kip"})
    with quietly():
        rule, running = criterion(job), job.running_strokes(job.penetration)
    assert running > 1.1 * job.proof.strokes[0]
    assert rule.longest_stroke > running - 0.01 * ft and rule.stops_at is None
    assert max(rule.strokes) <= 1.1 * job.proof.strokes[0]


@given(st.floats(20, 4000), st.floats(0.25, 0.8), st.floats(1, 300))
def test_the_design_s_sum_adds_up_as_it_is_printed(load, factor, friction):
    changes = {"units": "SI", "driving.resistance": None, "design.load": f"{load:.1f} kN"}
    changes |= {"design.resistance_factor": round(factor, 2), "design.scour": "3 m"}
    job = model(changes | {"design.discounted": f"{friction:.2f} kN"})
    line = design.planned(job).notes[0].replace(",", "")
    load, factor, friction, total = re.findall(r"\d[\d.]*", line)
    decimals = len(total.partition(".")[2])
    assert round(float(load) / float(factor) + float(friction), decimals) == float(total)


def test_a_value_and_its_limit_are_told_apart():
    sheet = Worksheet(case({"units": "SI"}).contents)
    short = summary.finding(sheet.judge("log_depth", 15.76, 15.8, "note"), "SI")
    assert "is 15.76 m, where at least 15.80 m is needed" in short
    met = sheet.judge("log_depth", 14.25 + 1e-9, 14.25, "note")
    assert summary.cells(met, "SI")[:2] == ["14.3 m", "min 14.3 m"]
    assert sheet.show(14.25) == "14.3 m"
    assert sheet.apart(98.38, 98.43, m.COUNT) == ("98.38 blows/m", "98.43 blows/m")


def test_a_flag_and_a_failure_with_no_number_read_as_what_they_are():
    sheet = Worksheet(case().contents)
    flagged = summary.finding(sheet.compare("log", 2, 1.5, "note"), "SI")
    assert "allowed" not in flagged and "does not fail the pile" in flagged
    sheet.fail("log_fall", "the log records damage")
    assert summary.cells(sheet.found.checks["log_fall"], "SI") == ["-", "-", "-", "FAIL"]
    assert "has no bound" in summary.finding(sheet.judge("fatigue", math.inf, 1, "note"), "SI")


def test_a_plan_may_state_the_limits_of_its_logs():
    plan = run({"limits.least_penetration": "60 ft", "limits.count_fall": 3})
    assert plan.warnings == run().warnings and not plan.unread
    assert any("penetration of 60 ft" in note for note in plan.notes)
    assert warned(run({"limits.least_penetration": "66 ft"}), "the plan stops at 65 ft")


def test_a_comparison_s_headline_says_that_a_count_is_too_few():
    easy = run({"driving.resistance": "100 kip"})
    assert warned(easy, "limits.least_count: the count to be reached is only")
    cases = [Candidate("easy", easy), Candidate("usual", replace(run(), warnings=()))]
    headline = repr(Comparison(cases)).partition("\n\n")[0]
    assert "easy (but with too few blows" in headline and "usual (" not in headline


@pytest.mark.parametrize(
    ("value", "limit", "shown"),
    [
        (1272.4, 1096.2, ["1,272 kN", "min 1,096 kN"]),
        (941.3, 1096.2, ["941 kN", "min 1,096 kN"]),
        (1094.9, 1095.1, ["1,094.9 kN", "min 1,095.1 kN"]),
        (999.7, 1000.2, ["999.7 kN", "min 1,000 kN"]),
    ],
)
def test_a_force_keeps_its_whole_units_and_is_told_from_its_limit(value, limit, shown):
    check = Worksheet(case().contents).judge("log_resistance", 1e3 * value, 1e3 * limit, "")
    assert summary.cells(check, "SI")[:2] == shown


def test_the_acceptance_table_never_shows_a_failed_pile_at_its_limit():
    proved = run(log=LOG)["log_resistance"].value
    result = run({"driving.resistance": f"{proved + 20} N"}, log=LOG)
    (row,) = acceptance.table(result, result.piles).rows
    value, limit, _, verdict = summary.cells(result["log_resistance"], "US")
    assert verdict == "FAIL" and f"{row[5]} kip" == value != limit.removeprefix("min ")
