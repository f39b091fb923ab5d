"""A record is read the same in any layout, and a wrong sign or unit is named."""

import numpy as np
import openpyxl
import pytest

import pilecheck
from piletools import Pile, traces
from piletools.units import ft, g, kip

PILE = Pile.uniform(length=25, area=0.016, modulus=200e9, density=8000)
TIME = np.arange(-30, 600) * 1e-4
FORCE = 2e6 * np.sin(np.pi * np.clip(TIME / 0.006, 0, 1)) ** 2
VELOCITY, STRAIN = FORCE / 640e3, FORCE / 3.2e9
ACCELERATION = np.gradient(VELOCITY, TIME)
USUAL = "Time (ms),Force (kN),Velocity (m/s)"
COLUMNS = [1e3 * TIME, FORCE / 1e3, VELOCITY]


def lines(columns, between=","):
    return "\n".join(between.join(f"{x:.6f}" for x in row) for row in zip(*columns, strict=True))


@pytest.fixture
def read(tmp_path):
    def reading(text, **options):
        (path := tmp_path / "blow.csv").write_text(text, encoding="utf-8")
        return pilecheck.read_trace(path, **{"pile": PILE} | options)

    return reading


def assert_true(trace):
    assert trace.time == pytest.approx(TIME, abs=1e-9)
    assert trace.force == pytest.approx(FORCE, abs=1)
    assert trace.velocity == pytest.approx(VELOCITY, abs=0.01)


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        (USUAL, COLUMNS),
        ("Pile 7, blow 212\nt [s],V [ft/s],F [kips]", [TIME, VELOCITY / ft, FORCE / kip]),
        ("time,strain,acceleration\nms,µε,g", [1e3 * TIME, 1e6 * STRAIN, ACCELERATION / g]),
        ("Time (µs),Force (MN),Accel (m/s²)", [1e6 * TIME, FORCE / 1e6, ACCELERATION]),
    ],
    ids=["SI", "US", "gauges", "mixed"],
)
def test_layouts_and_units(read, heading, columns):
    assert_true(read(f"{heading}\n{lines(columns)}"))


def test_decimal_commas(read):
    assert_true(read(f"{USUAL.replace(',', ';')}\n{lines(COLUMNS, ';').replace('.', ',')}"))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [USUAL.split(","), *np.transpose(COLUMNS).tolist()]:
        book.active.append(row)
    book.save(tmp_path / "blow.xlsx")
    assert_true(pilecheck.read_trace(tmp_path / "blow.xlsx"))


def test_opposite_gauges_are_averaged_and_nothing_is_dropped_in_silence(read):
    heading = "time (s),strain 1 (microstrain),strain 2 (microstrain),v (m/s),energy (kJ)"
    text = lines([TIME, 1.3e6 * STRAIN, 0.7e6 * STRAIN, VELOCITY, TIME])
    with pytest.warns(UserWarning, match=r'mean of "strain 1.*not read: "energy'):
        assert_true(read(f"{heading}\n{text}"))


@pytest.mark.parametrize(
    ("heading", "factors", "words"),
    [
        (USUAL, (1, -1, 1), "make compression positive"),
        (USUAL, (1, 1, -1), "make downward motion positive"),
        (USUAL.replace("kN", "N"), (1, 1, 1), "check the units"),
        (USUAL.replace("kN", "kip"), (1, 1, 1), "check the units"),
        (USUAL.replace("ms", "s"), (1, 1, 1), "step of time"),
        (USUAL.replace("kN", "kPa"), (1, 1, 1), "column B.*not the unit of a force"),
        (USUAL.replace("ms", "min"), (1, 1, 1), 'column A.*"min" is not its unit'),
        ("time,force,velocity", (1, 1, 1), "needs a unit"),
        (f"{USUAL}\ns,kN,m/s", (1, 1, 1), "two units"),
        ("time (ms),strain,velocity (m/s)", (1, 0.3, 1), "strain passes 2%"),
        ("time (ms),force (kN),depth (m)", (1, 1, 1), "no velocity or acceleration"),
        ("time (ms),force (kN),Velocity*Z (kN)", (1, 1, 640), "divide it by the impedance"),
        ("time (ms),force (kN),velocity (kN)", (1, 1, 640), "divide it by the impedance"),
        (f"{USUAL}\n-4,,0", (1, 1, 1), "row 2, column B.*not a number"),
        (f"{USUAL}\n-4,0,0,5", (1, 1, 1), "more cells"),
    ],
)
def test_what_is_wrong_is_named(read, heading, factors, words):
    text = lines([factor * column for factor, column in zip(factors, COLUMNS, strict=True)])
    with pytest.raises(pilecheck.CaseError, match=f"blow.csv.*{words}"):
        read(f"{heading}\n{text}")


PAIRS = "time (s),strain 1 (microstrain),strain 2 (microstrain),a1 (m/s2),a2 (m/s2)"


def paired(strain=1.0, acceleration=1.0):
    """The second gauge of each pair has a factor, an offset and some noise."""
    noise = 20 + np.random.default_rng(0).standard_normal(TIME.size)
    strains = [1e6 * STRAIN, 1e6 * strain * STRAIN + noise]
    return [TIME, *strains, ACCELERATION.copy(), acceleration * ACCELERATION + noise / 10]


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ((0, 1), 'column C "strain 2.* 0% of column B.*dead'),
        ((1, 0), 'column E "a2.*of column D.*dead'),
        ((-1, 1), "reversed"),
    ],
)
def test_a_dead_or_reversed_gauge_is_refused(read, factors, words):
    with pytest.raises(pilecheck.CaseError, match=words):
        read(f"{PAIRS}\n{lines(paired(*factors))}")


@pytest.mark.parametrize(("factors", "count"), [((0.8, 0.9), 0), ((0.5, 1), 1), ((0.6, 0.6), 2)])
def test_gauges_that_differ_much_are_warned_of(read, factors, count):
    with pytest.warns(UserWarning, match="mean of") as caught:
        read(f"{PAIRS}\n{lines(paired(*factors))}")
    assert str(caught[0].message).count("differ much") == count


@pytest.mark.parametrize(
    ("column", "value"), [(0, 9999), (1, 0), (2, 9999), (2, -9999), (3, 99999), (4, -99999)]
)
def test_a_spike_is_named_by_its_row_and_column(read, column, value):
    columns = [one.copy() for one in paired()]
    columns[column][58] = value
    with pytest.raises(pilecheck.CaseError, match=f"row 60, column {'ABCDE'[column]}.*spike"):
        read(f"{PAIRS}\n{lines(columns)}")


def test_a_spike_that_could_be_a_real_acceleration_is_only_noted(read):
    columns = paired()
    columns[3][200] = 1000
    with pytest.warns(UserWarning, match="row 202, column D.*check that it is real"):
        read(f"{PAIRS}\n{lines(columns)}")


def test_limits_and_what_strain_needs(read):
    with pytest.raises(pilecheck.CaseError, match=r"limit of|not 20 to 50,000"):
        read(USUAL + "\n1,2,3" * 50_001)
    with pytest.raises(pilecheck.CaseError, match="0 samples"):
        read(USUAL)
    with pytest.raises(pilecheck.CaseError, match="pass pile"):
        read(f"time (s),strain,v (m/s)\n{lines([TIME, STRAIN, VELOCITY])}", pile=None)


def test_a_steady_acceleration_gives_a_straight_velocity():
    time = np.geomspace(1e-3, 1e-2, 30)
    assert traces.velocity_from(time, np.full(30, 200)) == pytest.approx(200 * (time - 1e-3))
    with pytest.raises(ValueError, match="one value for each time"):
        traces.velocity_from(time, np.ones(29))
