"""The test's blow in OpenSees, from its own elements. Run as a script, it prints JSON.

Node 1 is the ram, 2 the helmet, and the last the toe. With `spliced`, the pile has dashpots in its
springs, and a splice with slack at its middle.
"""

import json
import math
import sys
from pathlib import Path

SEGMENTS, LENGTH, AREA, MODULUS, DENSITY = 30, 30.0, 0.015, 210e9, 7850.0
RAM, HELMET, CUSHION, RESTITUTION, VELOCITY = 5000.0, 700.0, 1e9, 0.8, math.sqrt(1.6 * 9.80665)
SHAFT, TOE, QUAKE, DAMPING = 6e5 / SEGMENTS, 9e5, 0.0025, 0.3
DASHPOT, SLACK = 0.1 * AREA * math.sqrt(MODULUS * DENSITY), 0.0005
STEP, DURATION = 4e-6, 0.035


def main(gravity, spliced):
    sys.path.insert(0, str(Path(__file__).parents[3]))  # a script sees only its own folder
    from benchmarks._opensees_record import OpenSeesChain

    masses = [RAM, HELMET, *[DENSITY * AREA * LENGTH / SEGMENTS] * SEGMENTS, 0.0]
    chain = OpenSeesChain(masses, tolerance=1e-12)
    ops, link = chain.ops, chain.link
    toe, spring = len(masses), MODULUS * AREA * SEGMENTS / LENGTH

    in_pile = [link(2, 3, "ENT", 2 * spring)]
    for n in range(3, toe - 1):
        if spliced and n == 2 + SEGMENTS // 2:
            in_pile.append(link(n, n + 1, "ENT", spring))
            in_pile.append(link(n, n + 1, "ElasticPPGap", spring, 1e12, SLACK))
        else:
            in_pile.append(link(n, n + 1, "Elastic", spring, DASHPOT * spliced))
    in_pile.append(link(toe - 1, toe, "Elastic", 2 * spring))
    shaft, bearing = (SHAFT / 3, TOE / 9) if spliced else (SHAFT, TOE)  # so that the splice pulls
    for node in range(3, toe):
        link(node, 0, "ElasticPP", shaft / QUAKE, QUAKE)
        link(node, 0, "Viscous", DAMPING * shaft, 1.0)
    link(toe, 0, "ElasticPPGap", bearing / QUAKE, -bearing, -1e-12, 0.0, "damage")

    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, mass in enumerate(masses[1:], 2):
        ops.load(node, mass * gravity)
    # A temporary spring carries the weightless ram down with the helmet, and another seats that.
    ties = link(1, 2, "Elastic", CUSHION), link(2, 3, "Elastic", 1.0)
    chain.analysis("Static", "LoadControl", 0.0)
    assert ops.analyze(1) == 0
    ops.wipeAnalysis()

    chain.cushion(1, 2, CUSHION, RESTITUTION)
    for tie in ties:
        ops.remove("element", tie)
    ops.pattern("Plain", 2, 1)
    ops.load(1, RAM * gravity)
    chain.strike(VELOCITY)

    deepest = push = pull = 0.0
    for _ in range(round(DURATION / STEP)):
        assert ops.analyze(1, STEP) == 0
        forces = [chain.compression(tag) for tag in in_pile]
        deepest = max(deepest, ops.nodeDisp(toe, 1))
        push, pull = max(push, *forces), min(pull, *forces)
    print(json.dumps([deepest, push / AREA, -pull / AREA]))


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2] == "True")
