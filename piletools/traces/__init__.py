"""Force and velocity measured near the head of a pile: the Case method and signal matching.

Here `pile` is the part below the gauges. It has been tested on computed records only.
"""

from ._case import CaseMethod, case_method
from ._match import SignalMatch, match
from ._quality import faults
from ._rod import SoilModel
from ._trace import Trace, find_spike, velocity_from

__all__ = [
    "CaseMethod",
    "SignalMatch",
    "SoilModel",
    "Trace",
    "case_method",
    "faults",
    "find_spike",
    "match",
    "velocity_from",
]
