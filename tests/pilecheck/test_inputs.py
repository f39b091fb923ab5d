"""Each default, factor and threshold by which a case becomes a model, against sums done by hand.

No blow is solved here.
"""

import math

import numpy as np
import pytest
from pytest import approx

import pilecheck
from pilecheck.judging import soil, whip
from pilecheck.judging.worksheet import Worksheet
from piletools import diesel, driveability
from piletools.catalogue import PRACTICAL_REFUSAL
from piletools.units import MPa, ft, g, inch, kip, ksi, lb
from tests.pilecheck.jobs import (
    CONCRETE,
    DIESEL,
    LOW_PORTS,
    TIMBER,
    built,
    case,
    logged,
    model,
    warned,
)

KSF = kip / ft**2
NO_CUSHION = {"hammer_cushion.stiffness": None, "hammer_cushion.material": "none"}
BY_ENERGY = {"hammer.stroke": None, "hammer.energy": "32.5 kip-ft"}
VULCAN = {"hammer.model": "Vulcan 014", "hammer.type": None, "hammer.ram": None}
DELMAG = {"hammer.model": "Delmag D19-32", "hammer.type": None, "hammer.ram": None}
NO_SHAPE = dict.fromkeys(["pile.diameter", "pile.wall", "pile.toe"])
H_PILE = NO_SHAPE | {"pile.shape": "H", "pile.depth": "0.3 m", "pile.width": "0.25 m"}
H_PILE |= {"pile.flange": "20 mm", "pile.web": "10 mm"}
OCTAGON = NO_SHAPE | {"pile.shape": "octagon", "pile.width": "0.6 m"}
PIPE_AREA = math.pi * 13.5 * 0.5 * inch**2


@pytest.mark.parametrize(
    ("changes", "efficiency", "doubted", "casing"),
    [
        ({}, 0.67, None, 10e3 * lb),
        ({"hammer.type": "steam"} | BY_ENERGY, 0.67, 0.5, 10e3 * lb),
        ({"hammer.type": "hydraulic"}, 0.95, 0.8, 10e3 * lb),
        ({"hammer.type": "hydraulic", "hammer.efficiency": 0.9}, 0.9, None, 10e3 * lb),
        ({"hammer.type": "drop"}, 0.75, 0.5, 1),
        (DIESEL, 0.8, None, 6600 * lb),
        ({"hammer.total": "15 kip"}, 0.67, None, 3500 * lb),
    ],
)
def test_each_hammer_has_its_efficiency_its_doubt_and_its_casing(
    changes, efficiency, doubted, casing
):
    job, found = built(changes)
    doubt = found.doubts.get("hammer.efficiency")
    assert (job.system.hammer.efficiency, doubt and doubt.other) == (efficiency, doubted)
    assert job.system.assembly_mass == approx(casing)


def test_an_energy_gives_the_stroke_and_a_pad_the_stiffness():
    assert model(BY_ENERGY).system.hammer.stroke == approx(3.25 * ft)
    pad = {"hammer_cushion.stiffness": None, "hammer_cushion.modulus": "2 GPa"}
    pad |= {"hammer_cushion.thickness": "0.1 m", "hammer_cushion.diameter": "0.4 m"}
    cushion = model(pad).system.hammer_cushion
    assert (cushion.stiffness, cushion.restitution) == approx((2e9 * math.pi * 0.04 / 0.1, 0.8))
    lower = model({"pile_cushion.modulus": "0.2 GPa", "pile_cushion.thickness": "0.1 m"})
    assert lower.system.pile_cushion.stiffness == approx(2e9 * math.pi * (7 * inch) ** 2)
    assert lower.system.pile_cushion.restitution == 0.5


def test_a_diesel_has_its_cushion_its_chamber_and_its_share():
    job, found = built(DIESEL | {"hammer_cushion.stiffness": None, "hammer.bore": "0.4 m"})
    assert job.system.hammer_cushion.stiffness == approx(60_000 * 6.6 / 4 * kip / inch)
    assert job.diesel.chamber.area == approx(math.pi * 0.2**2) and not found.doubts
    assert (job.proof_share, model(LOW_PORTS).shortest_stroke) == approx((0.9, 11 * ft / 3))
    assert (model().proof_share, model().shortest_stroke) == (1, 0)
    tall = model(DIESEL | {"hammer.ports": "0.7 m", "pile.rake": "20 deg"})
    assert tall.shortest_stroke == approx(2 * tall.diesel.least_stroke / math.cos(math.radians(20)))


def test_a_bare_ram_is_a_steel_bar_six_diameters_long():
    job, found = built(NO_CUSHION)
    (bar,) = job.system.hammer.ram_sections
    assert bar.length == approx(6 * math.sqrt(4 * bar.area / math.pi))
    assert found.doubts["hammer.ram_length"].other == approx(2 / 3 * bar.length)
    assert not built(NO_CUSHION | {"hammer.ram_length": "2 m"})[1].doubts


def test_a_follower_has_the_impedance_of_the_pile():
    job = model(CONCRETE | {"follower.length": "4 m"})
    assert job.system.follower.impedance == approx(job.pile.head.impedance)


@pytest.mark.parametrize(
    ("base", "key", "quiet", "doubted", "says"),
    [
        ({}, "hammer.efficiency", 0.8, 0.81, "usually taken at 0.67"),
        (DIESEL, "hammer.stroke", "2.41 m", "2.39 m", "is short"),
        (DELMAG, "hammer.stroke", "9.6 ft", "9.5 ft", "is short"),
        (BY_ENERGY, "hammer.energy", "81 kip-ft", "83 kip-ft", "as a diesel's does"),
        ({}, "name", "Dock 19", "Rig: D19-42", "the job speaks of"),
        ({}, "pile.strength", "180 MPa", "179 MPa", "implausible for steel"),
        ({}, "pile.density", "8500 kg/m3", "8510 kg/m3", "implausible for steel"),
        (CONCRETE, "pile.modulus", "15 GPa", "14.9 GPa", "implausible for concrete"),
        (TIMBER, "pile.strength", "40 MPa", "41 MPa", "implausible for timber"),
        ({}, "limits.tension", "45 ksi", "46 ksi", "above the pile's strength"),
        ({}, "soil.toe_damping", "0.2 s/m", "0 s/m", "proves far more"),
        ({}, "soil.shaft_damping", "0.2 s/m", "0 s/m", "proves far more"),
    ],
)
def test_each_warning_starts_at_its_threshold(base, key, quiet, doubted, says):
    for value in (quiet, doubted):
        _, found = built(base | {key: value})
        assert warned(found, says) == (value == doubted)


@pytest.mark.parametrize(
    ("base", "key", "taken", "refused"),
    [
        (VULCAN, "hammer.stroke", "3.05 ft", "3.07 ft"),
        ({}, "hammer.total", "10 kip", "9.9 kip"),
        ({}, "pile.wall", "7 in", "7.01 in"),
        ({}, "pile.length", "300 m", "301 m"),
        ({}, "pile.length", "65 ft", "64.9 ft"),
        ({"pile.length": "99 ft"}, "driving.penetration", "90 ft", "90.1 ft"),
        (
            {"pile.length": "199 ft", "pile.rake": "3H:4V"},
            "driving.penetration",
            "112 ft",
            "113 ft",
        ),
        ({}, "driving.predrilled", "65 ft", "65.1 ft"),
        ({}, "driving.step", "0.0651 ft", "0.0649 ft"),
        ({}, "pile.sections", [{"length": "21.340 m"}], [{"length": "21.342 m"}]),
        (
            {"pile.length": "30 m"},
            "pile.sections",
            *([{"length": f"{30 / n} m"}] * n for n in (30, 31)),
        ),
        ({}, "driving.strokes", *([{"from": "0 m", "stroke": h}] for h in ("3.253 ft", "3.26 ft"))),
        (
            {},
            "driving.strokes",
            *(
                [{"from": z, "stroke": "1 ft"} for z in zs]
                for zs in (["0 m", "1 m"], ["1 m", "1 m"])
            ),
        ),
    ],
)
def test_each_refusal_starts_at_its_threshold(base, key, taken, refused):
    model(base | {key: taken})
    with pytest.raises(pilecheck.CaseError):
        model(base | {key: refused})


@pytest.mark.parametrize(
    ("changes", "modulus", "density", "limits"),
    [
        ({}, 200e9, 7850, [0.9 * 45 * ksi] * 2),
        (TIMBER, 10e9, 800, [1.15 * 2.6 * 8 * MPa] * 2),
        (
            CONCRETE | {"pile.modulus": None},
            57 * math.sqrt(6000) * ksi,
            2400,
            [(0.85 * 6 - 0.9) * ksi, (0.095 * math.sqrt(6) + 0.9) * ksi],
        ),
    ],
)
def test_each_material_has_its_constants_and_limits(changes, modulus, density, limits):
    job, found = built(changes)
    assert (job.pile.head.modulus, job.pile.head.density) == approx((modulus, density))
    assert [job.shape.least_limit("compression"), job.shape.least_limit("tension")] == approx(
        limits
    )
    assert job.refusal == approx(PRACTICAL_REFUSAL) and not found.doubts


@pytest.mark.parametrize(
    ("changes", "inertia", "fibre"),
    [
        ({}, math.pi / 4 * (7**4 - 6.5**4) * inch**4, 7 * inch),
        (TIMBER, math.pi / 4 * (7 * inch) ** 4, 7 * inch),
        (CONCRETE, (18 * inch) ** 4 / 12, 9 * inch),
        (H_PILE, 2 * 0.02 * 0.25**3 / 12, 0.125),
        (OCTAGON, 0.05474 * 0.6**4, 0.3 * 1.0824),
    ],
)
def test_each_shape_bends_as_the_handbooks_say(changes, inertia, fibre):
    job = model(changes)
    section = whip._section(job, Worksheet(job.case), 5)
    assert section.flexural_rigidity / job.pile.head.modulus == approx(inertia, rel=1e-4)
    assert section.section_modulus == approx(inertia / fibre, rel=1e-4)


def test_a_free_length_is_as_weak_and_as_heavy_as_any_section_in_it():
    walls = [("10 ft", "0.5 in"), ("10 ft", "1 in"), ("50 ft", "0.25 in")]
    job = model({"pile.sections": [{"length": n, "wall": t} for n, t in walls]})
    upper, whole = (whip._section(job, Worksheet(job.case), n * ft) for n in (19, 21))
    assert (upper.area, whole.area) == approx((PIPE_AREA, math.pi * 13.75 * 0.25 * inch**2))
    assert upper.mass_per_length == approx(7850 * math.pi * 13 * inch**2)
    assert whole.flexural_rigidity == approx(200e9 * math.pi / 4 * (7**4 - 6.75**4) * inch**4)


def test_a_splice_limits_the_tension_on_both_sides_of_it_alone():
    lower = {
        "length": "30 ft",
        "splice": "mechanical",
        "splice_tension": "100 kip",
        "slack": "1 mm",
    }
    job = model({"pile.sections": [{"length": "40 ft"}, lower | {"strength": "36 ksi"}]})
    joint, below = job.pile.sections[1].joint, job.mesh.middles > 40 * ft
    assert (joint.slack, joint.restitution) == (1e-3, 0.8)
    limits = np.where(below, 0.9 * 36 * ksi, 0.9 * 45 * ksi)
    assert job.limits("compression") == approx(limits) and job.shape.least_limit(
        "tension"
    ) == approx(limits[-1])
    limits[below.argmax() - 1 : below.argmax() + 1] = 100 * kip / PIPE_AREA
    assert job.limits("tension") == approx(limits)


def other(area, perimeter, toe_area):
    sizes = {"pile.area": area, "pile.perimeter": perimeter, "pile.toe_area": toe_area}
    return NO_SHAPE | {"pile.shape": "other"} | sizes


@pytest.mark.parametrize(
    ("changes", "quake", "doubted"),
    [
        ({}, 14 / 60 * inch, None),
        ({"pile.toe": "open"}, 0.1 * inch, None),
        (H_PILE, 0.1 * inch, None),
        (H_PILE | {"pile.toe": "closed"}, 0.25 / 60, None),
        (TIMBER | {"pile.toe_diameter": "9 in"}, 9 / 60 * inch, None),
        (other("0.128 m2", "2 m", "0.128 m2"), 0.256 / 60, 0.1 * inch),
        (other("0.127 m2", "2 m", "0.127 m2"), 0.1 * inch, None),
        (other("0.02 m2", "2 m", "0.25 m2"), 0.1 * inch, 0.5 / 60),
    ],
)
def test_the_toe_quake_follows_the_soil_that_is_displaced(changes, quake, doubted):
    job, found = built(changes)
    doubt = found.doubts.get("soil.toe_quake")
    assert job.study.profile.layers[-1].toe_quake == approx(quake)
    assert (doubt.other == approx(doubted) and not doubt.binding) if doubted else not doubt


@pytest.mark.parametrize(
    ("changes", "kips"),
    [
        ({}, math.pi * 14 / 12 * 51.8 + 160 * math.pi * 49 / 144),
        ({"soil.shaft_factor": 0.5}, math.pi * 14 / 12 * 25.9 + 160 * math.pi * 49 / 144),
        ({"pile.toe": "open"}, math.pi * (14 + 6.5) / 12 * 51.8 + 160 * math.pi * 6.75 / 144),
        ({"driving.predrilled": "35 ft"}, math.pi * 14 / 12 * 41.3 + 160 * math.pi * 49 / 144),
        (
            {"pile.coated_length": "40 ft", "pile.coating_factor": 0.2},
            math.pi * 14 / 12 * (2.1 + 41.3) + 160 * math.pi * 49 / 144,
        ),
        ({"pile.rake": "5H:12V"}, math.pi * 14 / 12 * 41.8 * 13 / 12 + 160 * math.pi * 49 / 144),
    ],
)
def test_the_layers_give_their_friction_and_bearing(changes, kips):
    assert model(changes).expected(65 * ft) == approx(kips * kip)


def test_another_resistance_is_shared_as_the_layers_share_theirs():
    job = model({"driving.predrilled": "10 ft"})
    own, scaled = job.resistance(65 * ft, None), job.resistance(65 * ft, 2 * job.expected(65 * ft))
    assert scaled.shaft == approx(2 * own.shaft) and scaled.toe == approx(2 * own.toe)
    assert job.resistance(5 * ft, 1e5).toe == 1e5
    assert [job.ground.name_at(n * ft) for n in (12, 12.01)] == ["loose sand", "soft clay"]


@pytest.mark.parametrize(
    ("changes", "area", "wet"),
    [
        ({"soil.water_table": "5 ft"}, math.pi * (7 * inch) ** 2, 25),
        ({"soil.water_table": "40 ft"}, 0, 0),
        ({"soil.water_depth": "5 ft", "pile.toe": "open"}, PIPE_AREA, 35),
        ({"soil.water_depth": "90 ft", "pile.toe": "open"}, PIPE_AREA, 70),
        ({"soil.water_table": "8 ft", "pile.toe": "open", "pile.rake": "3H:4V"}, PIPE_AREA, 20),
        ({}, 0, 0),
    ],
)
def test_buoyancy_is_the_weight_of_the_water_displaced(changes, area, wet):
    assert model(changes).options(30 * ft)["buoyancy"] == approx(1000 * g * area * wet * ft)


@pytest.mark.parametrize(
    ("changes", "afloat", "cosine"),
    [({}, 0, 1), ({"pile.rake": "3H:4V"}, 0, 0.8), ({"soil.water_depth": "70 ft"}, 1, 1)],
)
def test_the_pile_sinks_until_the_soil_carries_it_and_the_hammer(changes, afloat, cosine):
    job = model(changes, soil="name,base (ft),shaft (ksf),toe (ksf)\nclay,90,0.3,0")
    weight = 21.5 * kip + g * 70 * ft * (
        7850 * PIPE_AREA - afloat * 1e3 * math.pi * (7 * inch) ** 2
    )
    depth = cosine * weight / (0.3 * KSF * math.pi * 14 * inch)
    assert job.sinks([0.999 * depth, 1.001 * depth]).tolist() == [True, False]
    assert depth < job.first_blow(0) < depth + 65 * ft / 199
    assert job.first_blow(10) == 10


def test_a_cushion_stiffens_evenly_to_the_final_depth():
    job = model(CONCRETE | {"pile_cushion.stiffening": 3})
    worn = [job.system_at(n * ft).pile_cushion.stiffness for n in (0, 32.5, 65, 70)]
    assert worn == approx(job.system.pile_cushion.stiffness * np.array([1, 2, 3, 3]))


def test_a_stroke_holds_from_just_past_its_depth():
    plan = [("5 m", "1 ft"), ("10 m", "2 ft"), ("30 m", "3 ft")]
    strokes = [{"from": depth, "stroke": stroke} for depth, stroke in plan]
    job = model({"driving.strokes": strokes, "driving.predrilled": "3 m"})
    assert job.strokes([0, 5, 5.001, 10, 11]) == approx(np.array([3.25, 3.25, 1, 1, 2]) * ft)
    assert job.changes == [5, 10] and {3, 5, 10} <= {*job.study.depths}
    eased = model({"driving.strokes": [{"from": "0 m", "stroke": "1 ft"}, *strokes[1:]]})
    assert (job.longest_stroke, eased.longest_stroke) == approx((3.25 * ft, 2 * ft))
    _, log = logged("depth (ft),bpf,stroke (ft)\n65,88,4")
    assert log.driven.longest.max() == approx(4 * ft)


@pytest.mark.parametrize(
    ("changes", "columns", "cells", "stroke"),
    [
        ({}, "energy (kip-ft)", "20", 2 * ft),
        ({"log.stroke": "1 ft"}, "notes", "", ft),
        ({}, "notes", "", 3.25 * ft),
        (DIESEL, "bpm,stroke (ft)", "45,6", 6 * ft),
        (DIESEL, "bpm,stroke (ft)", "45,9", diesel.stroke_from_rate(45)),
        (DIESEL | {"pile.rake": "3H:4V"}, "bpm", "45", diesel.stroke_from_rate(45 / 0.8**0.5)),
    ],
)
def test_the_stroke_of_a_row_of_the_log(changes, columns, cells, stroke):
    _, log = logged(f"depth (ft),bpf,{columns}\n65,88,{cells}", changes)
    assert log.driven.strokes.max() == approx(stroke)


@pytest.mark.parametrize(
    ("name", "cells", "made"),
    [
        ("medium dense SAND", ",", {"density": "medium dense", "silty": False}),
        ("very dense silty SAND", ",", {"density": "very dense", "silty": True}),
        ("dense clayey SAND", ",", {"density": "dense", "silty": True}),
        ("loose to medium dense SAND", ",9", {"blow_count": 9, "soil": "sand"}),
        ("dense GRAVEL", ",40", {"blow_count": 40, "soil": "gravelly sand"}),
        ("sandy CLAY", "50,9", {"strength": 50e3, "unit_weight": 19e3}),
    ],
)
def test_a_layer_of_a_boring_is_what_its_words_say(name, cells, made):
    boring = f"name,base (m),su (kPa),N60\n{name},30,{cells}".encode()
    sheet = Worksheet(case({"soil.method": "api", "soil.water_table": "0 m"}, soil=boring).contents)
    layer = soil._logged(sheet, model().shape, sheet.case.layers[0])
    assert {field: getattr(layer, field) for field in made} == approx(made)


def test_set_up_divides_the_resistance_and_a_set_is_a_count():
    job = model({"driving.setup": 1.25, "limits.set": "4 mm"})
    assert (job.required, job.refusal) == approx((280 * kip, 250))


def test_a_method_s_error_comes_in_the_case_s_units_and_a_name_as_written():
    sheet = Worksheet(case().contents)
    layer = driveability.Layer(
        name="clay to 3 m", top=0, bottom=10 * ft, shaft_resistance=1e4, toe_resistance=1e5
    )
    said = r"driven to 20 ft, but the last layer, layer 1 \('clay to 3 m'\), ends at 10 ft"
    with pytest.raises(pilecheck.CaseError, match=said), sheet.at("soil"):
        driveability.Profile(layers=(layer,)).depths(target=20 * ft)
