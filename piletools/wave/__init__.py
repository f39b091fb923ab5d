"""Smith's wave-equation analysis of a hammer blow on a pile in soil.

Start with :func:`bearing_graph`, :func:`capacity` or :func:`inspectors_chart`. They rest on
:func:`blows`, which solves any batch. :func:`blow` solves one blow and keeps its histories.
"""

from ._blow import Blow, blow
from ._blows import Blows, blows, sinks
from ._charts import BearingGraph, InspectorsChart, bearing_graph, capacity, inspectors_chart
from ._conventions import GRLWEAP, PLAIN, Conventions
from ._cycle import Cycle
from ._energy import Energy
from ._mesh import Mesh, mesh
from ._resistance import Resistance, distribute
from ._search import logged_capacity, rough_capacity, running_stroke

__all__ = [
    "GRLWEAP",
    "PLAIN",
    "BearingGraph",
    "Blow",
    "Blows",
    "Conventions",
    "Cycle",
    "Energy",
    "InspectorsChart",
    "Mesh",
    "Resistance",
    "bearing_graph",
    "blow",
    "blows",
    "capacity",
    "distribute",
    "inspectors_chart",
    "logged_capacity",
    "mesh",
    "rough_capacity",
    "running_stroke",
    "sinks",
]
