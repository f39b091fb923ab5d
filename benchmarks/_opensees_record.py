"""A record from OpenSees's own elements. It reads a job as JSON, and prints its histories.

The shaft's springs are curved, and reach their strength at twice the quake. The toe bears on a
lump of soil that it can leave. The dashpots are linear, and nothing has weight.
"""

import json
import sys
from collections.abc import Iterable
from importlib import import_module
from typing import Any

STEP = 4e-5
CURVE = [(0.3, 0.45), (0.9, 0.8), (2.0, 1.0), (1e3, 1.0001)]  # in quakes, and in strengths


class OpenSeesChain:
    """Masses from the ram down, as the tests set them up too. A process can hold only one chain.

    The x axis points down. Node 0 is the ground, and 1 the ram.
    """

    def __init__(self, masses: Iterable[float], *, tolerance: float) -> None:
        self.ops = ops = import_module("openseespylinux.opensees")
        self.tolerance = tolerance
        ops.model("basic", "-ndm", 1, "-ndf", 1)
        ops.node(0, 0.0)
        ops.fix(0, 1)
        for node, mass in enumerate(masses, 1):
            ops.node(node, 0.0, "-mass", mass)

    def link(self, upper: int, lower: int, kind: str, *numbers: Any) -> int:
        """Join two nodes by one of OpenSees's materials, and give the element's tag."""
        tag = len(self.ops.getEleTags()) + 1
        self.ops.uniaxialMaterial(kind, tag, *numbers)
        self.ops.element("zeroLength", tag, upper, lower, "-mat", tag, "-dir", 1)
        return tag

    def cushion(self, upper: int, lower: int, stiffness: float, restitution: float) -> int:
        """It yields at once, and hardens along its loading line."""
        kept = restitution**2
        return self.link(
            upper, lower, "ElasticPPGap", stiffness / kept, -1e-3, -1e-12, kept, "damage"
        )

    def compression(self, tag: int) -> float:
        return -float(self.ops.eleResponse(tag, "material", "1", "stress")[0])

    def analysis(self, kind: str, *integrator: Any) -> None:
        self.ops.constraints("Plain")
        self.ops.numberer("Plain")
        self.ops.system("BandGeneral")
        self.ops.test("NormDispIncr", self.tolerance, 100)
        self.ops.algorithm("Newton")
        self.ops.integrator(*integrator)
        self.ops.analysis(kind)

    def strike(self, velocity: float) -> None:
        """Set the ram moving, ready for steps in time."""
        self.ops.setNodeVel(1, 1, velocity, "-commit")
        self.analysis("Transient", "Newmark", 0.5, 0.25)


def strike(job: dict[str, Any]) -> list[tuple[float, ...]]:
    masses = [*job["masses"], job["masses"][-1] / 2]  # the last is the soil under the toe
    chain = OpenSeesChain(masses, tolerance=1e-9)
    ops, link = chain.ops, chain.link
    for node, spring in enumerate(job["springs"], 1):
        if node > 2:
            link(node, node + 1, "Elastic", spring, 5e-6 * spring)
        elif job["restitution"][node - 1] == 1:
            link(node, node + 1, "ENT", spring)
        else:
            chain.cushion(node, node + 1, spring, job["restitution"][node - 1])
    link(len(masses) - 1, len(masses), "ENT", 2 * job["springs"][-1])
    soils = zip(job["strength"], job["quake"], job["damping"], strict=True)
    for node, (strength, quake, damping) in enumerate(soils, 3):
        if strength:
            points = [one for x, y in CURVE for one in (x * quake, y * strength)]
            spring = ("ElasticPP", strength / quake, quake)
            link(node, 0, *(spring if node == len(masses) else ("MultiLinear", *points)))
            link(node, 0, "Viscous", damping * strength, 1.0)

    chain.strike(job["velocity"])
    gauge, history = job["gauge"], [(0.0, 0.0, 0.0, 0.0)]
    while ops.getTime() < job["duration"]:
        if ops.analyze(1, STEP):
            raise RuntimeError("OpenSees did not converge")
        force = chain.compression(gauge)
        velocity = (ops.nodeVel(gauge, 1) + ops.nodeVel(gauge + 1, 1)) / 2
        history.append((ops.getTime(), force, velocity, ops.nodeDisp(gauge + 1, 1)))
    return list(zip(*history, strict=True))


if __name__ == "__main__":
    print(json.dumps(strike(json.load(sys.stdin))))
