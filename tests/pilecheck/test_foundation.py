"""Many piles in one log, and several cases side by side."""

import csv
import html
import io
import json
import logging
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import pilecheck
from pilecheck.__main__ import main
from pilecheck.judging import solved
from pilecheck.judging.job import Job
from pilecheck.reading.log import ONE_PILE
from piletools import wave
from piletools.units import ft, g, inch, kip

from .jobs import CONCRETE, DIESEL, WHIP, case, model, run
from .test_logs import load, workbook

HEAD = "pile,depth (ft),blows/ft,stroke (ft),remarks\n"
DEPTHS = (62, 63, 64, 65)
PILES = {
    "1": (72, 77, 82, 88),
    "2": (30, 31, 32, 33),  # too few to prove the resistance
    "3": (72, 77, "8o", 88),  # a slip
    "4": (70, 78, 84, 95),
}


def long_table(piles):
    rows = (
        f"{name},{depth},{count},3.25,\n"
        for name, counts in piles.items()
        for depth, count in zip(DEPTHS, counts, strict=True)
    )
    return HEAD + "".join(rows)


def verdicts(result):
    return [(pile.name, pile.verdict) for pile in result.piles]


def test_the_table_is_worst_first_and_a_bad_row_hides_no_other_pile():
    result = run(WHIP, log=long_table(PILES))
    assert verdicts(result) == [
        ("2", "not acceptable"),
        ("3", "not fully checked"),
        ("1", "acceptable"),
        ("4", "acceptable"),
    ]
    weak, bad, sound, _ = result.piles
    assert "where at least 350 kip is needed" in weak.reason and "row 12" in bad.reason
    assert (sound.depth, sound.blows_per_metre) == pytest.approx((65 * ft, 88 / ft))
    assert (result.verdict, result.failed) == ("not acceptable", True)
    assert result["log_resistance"].value == weak.resistance < 350 * kip < sound.resistance
    assert result.pile("1").verdict == "acceptable"
    with pytest.raises(pilecheck.CaseError, match="row 12"):
        result.pile("3")
    data = json.loads(result.to_json())
    assert [(pile["name"], pile["verdict"]) for pile in data["piles"]] == verdicts(result)


def test_a_pile_that_cannot_be_judged_keeps_the_whole_from_passing():
    table = long_table({"1": PILES["1"]}) + "2,650,88,3.25,\n"
    result = run(WHIP, log=table)
    assert verdicts(result) == [("2", "not fully checked"), ("1", "acceptable")]
    assert result.verdict == "not fully checked" and run(WHIP, log=table, strict=True).failed
    broken = run(WHIP, log=table + "3,,,,pile broken\n")
    assert verdicts(broken)[0] == ("3", "not acceptable") and broken.failed
    with pytest.raises(pilecheck.CaseError, match="more than the pile's length"):
        run(log=HEAD + "1,650,88,3.25,\n2,650,88,3.25,\n")


def test_a_pile_that_reaches_a_layer_with_no_data_hides_no_other():
    soil = "name,base (ft),n60\nmedium dense sand,75,25\ngranite,99,"
    changes = {"soil.method": "spt", "soil.water_table": "5 ft", "driving.penetration": "50 ft"}
    deep, shallow = sorted(
        run(changes, soil=soil, log=HEAD + "1,70,88,3.25,\n2,50,88,3.25,").piles,
        key=lambda pile: pile.name,
    )
    assert "granite" in deep.error and not shallow.error and shallow.resistance


def test_every_layout_gives_the_same_table():
    piles = {name: PILES[name] for name in "124"}
    lines = [",".join(map(str, row)) for row in zip(DEPTHS, *piles.values(), strict=True)]
    sheets = {
        f"Pile {name}": "depth (ft),blows/ft|"
        + "|".join(f"{depth},{count}" for depth, count in zip(DEPTHS, counts, strict=True))
        for name, counts in piles.items()
    }
    layouts = [
        long_table(piles),
        "\n".join([",Pile 1,Pile 2,Pile 4", "depth (ft),bpf,bpf,bpf", *lines]),
        workbook(sheets),
        "pile,depth (ft),set (in/10 blows)\n"
        + "".join(f"{name},65,{120 / counts[-1]}\n" for name, counts in piles.items()),
    ]
    first, *rest = (run({"log.stroke": "3.25 ft"}, log=log).piles for log in layouts)
    for table in rest:
        assert [(one.name, one.verdict) for one in table] == [(a.name, a.verdict) for a in first]
        assert [one.resistance for one in table] == pytest.approx([a.resistance for a in first])


ROWS = st.tuples(
    st.sampled_from([0, 8, 40, 75, 90, 130, "7x"]),
    st.sampled_from(["", 2.4, 3, 3.25]),
    st.sampled_from(["", "", "", "", "rain", "pile broken", "restrike"]),
)
LOGS = st.tuples(st.sampled_from([40, 63, 64, 69]), st.lists(ROWS, min_size=1, max_size=3))
SOUND = (63, [(75, 3, ""), (80, 3, ""), (90, 3, "")])


@settings(max_examples=4)
@given(st.just(WHIP), st.lists(LOGS, min_size=2, max_size=3))
@example(CONCRETE, [(64, [(8, 2.4, ""), (130, 3, "")])])
@example(DIESEL, [(64, [(30, 7, ""), (40, "", "")]), (65, [(75, "", "")])])
def test_each_pile_gets_what_it_would_get_alone(changes, logs):
    tables = {
        f"P{number}": "".join(
            f"P{number},{top + n},{count},{stroke},{remark}\n"
            for n, (count, stroke, remark) in enumerate(rows)
        )
        for number, (top, rows) in enumerate([*logs, SOUND])
    }
    together = run(changes, log=HEAD + "".join(tables.values()))
    assert {pile.name for pile in together.piles} == tables.keys()
    for pile in together.piles:
        if pile.error:
            assert pile.verdict != "acceptable"
            with pytest.raises(pilecheck.CaseError):
                run(changes, log=HEAD + tables[pile.name])
            continue
        alone = run(changes, log=HEAD + tables[pile.name])
        assert pile.verdict == alone.verdict
        assert [one.verdict for one in pile.checks] == [one.verdict for one in alone.checks]
        values = [one.value for one in alone.checks]
        assert [one.value for one in pile.checks] == pytest.approx(values)


def test_more_piles_call_the_solver_no_more_often_and_progress_is_logged(monkeypatch, caplog):
    calls = []
    for name in ("strike", "proved"):
        real = getattr(Job, name)
        monkeypatch.setattr(Job, name, lambda *a, f=real, **k: calls.append(1) or f(*a, **k))
    counts = []
    for number in (2, 12):
        calls.clear()
        piles = {n: [70 + n + step for step in range(4)] for n in range(number)}
        with caplog.at_level(logging.INFO, "piletools"):
            pilecheck.run(case(log=long_table(piles)))
        counts.append(len(calls))
    assert counts[1] <= counts[0] + 1 and "Judging pile 12 of 12" in caplog.messages


@pytest.mark.parametrize(("changes", "stroke"), [({}, 3.1), (CONCRETE, 1.3), (DIESEL, 7.3)])
def test_the_ladder_agrees_with_the_full_search(changes, stroke):
    job, counts = model(changes), np.array([3, 10, 40, 120, 400]) / ft
    depths, strokes = np.array([20, 40, 55, 65, 65]) * ft, np.full(5, stroke * ft)
    full = job.proved(depths, strokes, counts)
    assert solved.met(job, depths, strokes, counts) == pytest.approx(full, rel=0.03)


@pytest.mark.parametrize("changes", [{}, CONCRETE, DIESEL])
def test_the_least_count_meets_a_resistance_within_a_rung_of_that_which_stands(changes):
    job, depths = model(changes), np.array([20.0, 65]) * ft
    met = solved.met(job, depths, np.full(2, job.system.hammer.stroke), np.ones(2))
    soil = job.resistance(depths, 1.13 * met)
    assert not wave.sinks(job.system, job.mesh, soil, conventions=job.conventions).any()


def test_the_ladder_is_exact_where_resistance_times_set_is_constant():
    energy, counts = np.array([1e3, 4e4, 4e4, 9e5]), np.array([1.4, 7, 400, 1000])

    def sets(rows, totals):
        return 0.75 * energy[rows] / totals

    found = wave.rough_capacity(sets, blows_per_metre=counts, energy=energy)
    assert found == pytest.approx(0.75 * energy * counts)
    with pytest.raises(ValueError, match="energy"):
        wave.rough_capacity(sets, blows_per_metre=10, energy=0)


def test_what_piles_share_is_said_once_and_no_remark_hides_behind_another():
    table = "pile,depth (ft),blows/ft,remarks\n"
    table += "1,65,88,dent of 2 mm\n2,65,90,dent of 90 mm\n3,65,92,dent of 2 mm\n"
    result = run(log=table)
    strokes = [one[:7] for one in result.warnings if "gives no stroke" in one]
    assert strokes == ["Pile 1:", "Pile 2:", "Pile 3:"]  # whose figures differ
    small, large, clearance = result.questions
    assert small.startswith("Piles 1 and 3") and re.match('Pile 2: .*"dent of 90 mm"', large)
    cleared = re.findall(r'# "(.*)",', clearance)
    assert "cleared = [<br>  # &quot;dent of 2 mm&quot;," in result.to_html()
    assert not run({"log.cleared": cleared}, log=table).questions


def test_hiley_takes_the_measured_compression_as_the_rebound_of_the_pile():
    table = "pile,depth (ft),stroke (ft),set (in/10 blows),temporary compression (in)\n"
    result = run(
        {"hammer.efficiency": 0.67, "hammer_cushion.restitution": 0.8}, log=table + "7,65,3,1.4,0.6"
    )
    (pile,) = result.piles
    ram, rest = 10, 1.5 + model().pile.mass * g / kip
    energy = 0.67 * ram * 36 * (ram + 0.8**2 * rest) / (ram + rest)  # kip in
    resistance = pile.hiley / kip
    assert resistance * (0.14 + (0.6 + resistance / 7000) / 2) == pytest.approx(energy)
    assert pile.permanent_set == pytest.approx(0.14 * inch)
    assert f"Hiley's formula gives {resistance:.0f} kip" in repr(result)


DROP_HAMMER = """format = 1
hammer = { type = "drop", ram = "4 t", stroke = "400 mm", helmet = "300 kg" }
hammer_cushion = { material = "oak boards", thickness = "150 mm", diameter = "350 mm" }
pile_cushion = { material = "plywood", thickness = "50 mm" }
driving = { penetration = "13 m", resistance = "900 kN", shaft_fraction = 0.3 }
soil = { shaft_damping = "0.16 s/m" }
log = { file = "sets.csv" }
[pile]
material = "concrete"
shape = "square"
width = "250 mm"
length = "14 m"
strength = "50 MPa"
"""


def test_both_values_beside_a_final_set_rest_on_the_same_efficiency():
    sets = b"Pile No,Driven length (m),Drop (mm),Set (mm/10 blows),Temp. compression (mm)\n"
    sets += b"42,12.6,400,22,9"
    result = pilecheck.run(pilecheck.loads(DROP_HAMMER, files={"sets.csv": sets}))
    (pile,) = result.piles
    # By hand: 8.46 kJ after impact, over 2.2 + (9 + 6.5)/2 mm, the cushions giving 6.5 mm.
    assert (pile.name, pile.hiley) == ("42", pytest.approx(850e3, rel=0.01))
    assert pile.blows_per_metre > result.criterion.blows_per_metre[0] and pile.resistance > 900e3
    assert "with hammer.efficiency at 0.5" in pile.reason and pile.verdict == "not acceptable"


def test_a_blow_against_the_logged_resistance_gives_the_logged_count():
    job, pile = model(), run(WHIP, log=long_table(PILES)).piles[0]
    soil = job.resistance(65 * ft, pile.resistance)
    blow = wave.blows(job.system, job.mesh, soil, conventions="grlweap")
    assert blow.blows_per_metre * ft == pytest.approx(33, rel=0.01)


def test_a_fall_in_the_count_is_in_the_reason_though_it_fails_nothing():
    result = run(log=long_table({"8": PILES["1"], "9": (72, 25, 60, 88)}))
    reasons = {pile.name: pile.reason for pile in result.piles}
    assert (
        "from 72 blows/ft at 62 ft to 25 blows/ft" in reasons["9"] and "falls" not in reasons["8"]
    )


def test_names_stay_text_and_the_first_page_is_what_is_signed():
    name = "=1+<b>;@x"
    result = run(log=long_table({"1": PILES["1"], "2": PILES["2"], f'"{name}"': PILES["4"]}))
    head, *rows = csv.reader(io.StringIO(result.to_csv()))
    assert head[1:4] == ["pile", "verdict", "depth, ft"]
    assert [row[1] for row in rows] == ["2", "'=1+<b>;'@x", "1"]
    page = result.to_html()
    front, appendix = html.unescape(page).split('<div class="appendix">')
    assert "<b>" not in page and front.count("<img") == 1
    order = [name, "Not acceptable: pile 2.", "Driving criterion", "All the logs", "Checked by"]
    assert sorted(order, key=front.index) == order
    assert appendix.index("Acceptance table") < appendix.index("<img") < appendix.index("Inputs")


@pytest.mark.parametrize(
    ("table", "asked"),
    [
        ("depth (m),set (mm/10 blows)|12.4,60|12.5,45|12.6,22", True),
        ("depth (ft),blows/ft|49.6,24|49.9,29|50.4,37", True),
        ("depth (ft),blows/ft|48,24|50,29", True),
        ("Pile No. 7|depth (ft),blows/ft|49.6,24|49.9,29|50.4,37", False),
        ("depth (ft),blows/ft|49,24|50,29|50.4,37", False),
        ("depth (ft),blows/ft|20,4|43,29|50.4,37", False),
        ("depth (m),blows/m|19,100|19.25,110|19.5,120", False),
    ],
)
def test_rows_that_may_be_a_list_of_piles_are_asked_about(table, asked):
    questions = load(table).contents.notes.questions
    assert any(ONE_PILE in one for one in questions) == asked
    assert not load(table, f'cleared = ["{ONE_PILE}"]').contents.notes.questions


def test_the_starter_foundation_agrees_with_its_own_criterion(tmp_path, capsys):
    assert main(["example", str(tmp_path), "--name", "foundation"]) == 0
    capsys.readouterr()
    assert main(["check", str(tmp_path / "foundation.toml"), "--json"]) == 1
    data = json.loads(capsys.readouterr().out)
    needed = data["criterion"]["blows_per_metre"][0]
    assert len(data["piles"]) == 12 and data["piles"][0]["name"] == "P7"
    for pile in data["piles"]:
        assert (pile["verdict"] == "acceptable") == (pile["blows_per_metre"] >= needed)


def write(name, changes=None, **tables):
    made = case(changes, **tables)
    for file, data in made.files.items():
        Path(file).write_bytes(data)
    Path(f"{name}.toml").write_text(made.text, encoding="utf-8")
    return f"{name}.toml"


def test_a_bad_row_is_bad_input_and_the_others_are_still_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["check", write("a", log=long_table(PILES)), "--csv", "out.csv"]) == 2
    assert "Of 4 piles" in capsys.readouterr().out
    assert len(Path("out.csv").read_text(encoding="utf-8").splitlines()) == 5


def test_cases_side_by_side(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    least = {"limits.least_count": "36 blows/ft", "driving.resistance": "350 kip"}
    rams = {"light": "4 kip", "right": "10 kip", "heavy": "24 kip"}
    names = [write(name, least | {"hammer.ram": ram}) for name, ram in rams.items()]
    assert main(["check", *names, "--report", "r.html", "--csv", "c.csv"]) == 1
    assert re.search("The count is +too many +within them +too few", capsys.readouterr().out)
    assert "Bearing graphs" in Path("r.html").read_text(encoding="utf-8")
    rows = csv.reader(io.StringIO(Path("c.csv").read_text(encoding="utf-8-sig")))
    assert [row[0] for row in rows] == ["case", *rams]
    assert main(["check", "absent.toml", names[1], "--json"]) == 2
    data = json.loads(capsys.readouterr().out)
    bad, good = data["cases"]
    assert bad["error"] and good["checks"] and data["verdict"] != "acceptable"
    assert main(["check", *names * 7]) == 2 and "limit is 20" in capsys.readouterr().err
