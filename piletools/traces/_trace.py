"""A record of one blow, and the times that every method reads from it."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ..arguments import Floats, Range, check_type, freeze, warn
from ..display import Record, measured
from ..pile import Pile

SMOOTHING = 3e-4  # s, over which noise is averaged before a peak or an echo is looked for
UNLOADING = 0.02  # s after the toe's echo, which a match needs to see
_PAUSE = 0.04  # s, beyond 2L/c, for which the hammer does no work between two blows


def _channel(name: str, values: ArrayLike, limit: float, unit: str, time: ArrayLike) -> Floats:
    checked = Range(-limit, limit, unit).array(name, values)
    if checked.shape != (np.size(time),) or not 20 <= checked.size <= 100_000:
        raise ValueError(
            f"{name} must list one value for each time, from 20 to 100,000 of them; "
            f"got the shape {checked.shape}"
        )
    return checked


def find_spike(time: ArrayLike, values: ArrayLike) -> int | None:
    """The index of a sample that stands off a smooth line by a tenth of the peak, or None.

    Two or three together count too, if they last no more than 0.3 ms.
    """
    times = _channel("time", time, 1e5, "s", time)
    given = _channel("values", values, 1e300, "", time)
    padded = np.pad(given, 2, mode="median", stat_length=5)
    least = max(0.1 * abs(given).max(), 10 * np.median(abs(np.diff(given))))  # above any noise
    for count in (1, 2, 3) if np.median(np.diff(times)) < 1.01e-4 else (1,):
        runs = sliding_window_view(padded, count + 4)
        slope = (runs[:, -2] - runs[:, 1]) / (count + 1)
        line = runs[:, 1, None] + slope[:, None] * np.arange(1, count + 1)
        off = abs(runs[:, 2:-2] - line).min(axis=1)
        bend = abs(np.diff(runs)[:, [0, -1]] - slope[:, None]).max(axis=1)
        if (spikes := off > np.maximum(least, 5 * count * bend)).any():
            return int((off * spikes).argmax())
    return None


def _spiked(name: str, time: Floats, index: int) -> str:
    return f"the {name} has a spike at {1e3 * time[index]:g} ms: mend it from its neighbours"


def integral(time: Floats, values: Floats) -> Floats:
    return np.append(0, np.cumsum(np.diff(time) * (values[1:] + values[:-1]) / 2))


def velocity_from(time: ArrayLike, acceleration: ArrayLike) -> Floats:
    """The velocity, in m/s, of a gauge that starts at rest, from its acceleration in m/s²."""
    times = _channel("time", time, 1e5, "s", time)
    return integral(times, _channel("acceleration", acceleration, 1e6, "m/s²", time))


def averaged(time: Floats, values: Floats, at: Floats, width: float = SMOOTHING) -> Floats:
    """The mean over `width` about each of the times `at`. The record's two ends are held."""
    time = np.concatenate([[time[0] - 1], time, [time[-1] + 1]])
    area = integral(time, np.pad(values, 1, mode="edge"))
    return (np.interp(at + width / 2, time, area) - np.interp(at - width / 2, time, area)) / width


@dataclass(frozen=True, kw_only=True, eq=False)
class Trace(Record):
    """One blow, in samples at most 1 ms apart. Compression and downward motion are positive."""

    time: Floats = measured("s")
    force: Floats = measured("N")
    velocity: Floats = measured("m/s")

    def __post_init__(self) -> None:
        freeze(self, "time", _channel("time", self.time, 1e5, "s", self.time))
        Range(1e-8, 1.001e-3, "s").array("each step of time (check its unit)", np.diff(self.time))
        for name, limit, unit in [("force", 1e9, "N"), ("velocity", 50, "m/s")]:
            freeze(self, name, _channel(name, getattr(self, name), limit, unit, self.time))
            if (index := find_spike(self.time, getattr(self, name))) is not None:
                raise ValueError(_spiked(name, self.time, index))
        impact = np.argmax(abs(self.force) >= abs(self.force).max() / 2)
        for name, sense in [("force", "compression"), ("velocity", "downward motion")]:
            if not np.ptp(getattr(self, name)):
                raise ValueError(f"the {name} never changes: check its gauge and its column")
            if getattr(self, name)[: impact + 1][-3:].sum() < 0:
                raise ValueError(f"the {name} is negative at impact: make {sense} positive")

    @classmethod
    def from_gauges(
        cls, *, time: ArrayLike, strain: ArrayLike, acceleration: ArrayLike, pile: Pile
    ) -> Self:
        """From strain (a pure number) and acceleration (m/s²), each the mean of opposite gauges."""
        check_type("pile", pile, Pile)
        times = _channel("time", time, 1e5, "s", time)
        force = pile.head.modulus * pile.head.area * _channel("strain", strain, 0.02, "", time)
        velocity = velocity_from(times, acceleration)
        if (index := find_spike(times, acceleration)) is not None:  # a hard impact may be as sharp
            warn(f"{_spiked('acceleration', times, index)}, unless it is real", level=2)
        return cls(time=times, force=force, velocity=velocity)

    def waves(self, pile: Pile) -> tuple[Floats, Floats]:
        """The downward and the upward wave, (F + Zv)/2 and (F − Zv)/2, in N."""
        check_type("pile", pile, Pile)
        motion = pile.head.impedance * self.velocity
        return (self.force + motion) / 2, (self.force - motion) / 2

    def without_drift(self) -> Self:
        """Less the steady acceleration that leaves the pile moving in the record's last third."""
        elapsed = self.time - self.time[0]
        last = elapsed >= 2 / 3 * elapsed[-1]
        offset = self.velocity[last].mean() / elapsed[last].mean()
        return replace(self, velocity=self.velocity - offset * elapsed)


class Timing(NamedTuple):
    start: float  # before any force, a diesel's compression included
    rise: float  # from the onset of the impact
    peak: float  # t₁, the first peak of the downward wave
    height: float  # of that peak
    round_trip: float  # 2L/c


def timing(trace: Trace, pile: Pile) -> Timing:
    check_type("trace", trace, Trace)
    time = trace.time
    down = averaged(time, trace.waves(pile)[0], time)
    Range(2, 300, "m").scalar("the pile's length", pile.length)
    round_trip = 2 * sum(part.length / part.wave_speed for part in pile.sections)
    highest = np.maximum.accumulate(down)
    struck = highest >= 0.5 * down.max()
    over = (down < 0.97 * highest) | (time > time[struck.argmax()] + round_trip)
    top = int(down[: np.append(struck & over, True).argmax()].argmax())
    if time[top] + round_trip > time[-1]:
        raise ValueError(
            f"the record is too short: it lasts {1e3 * np.ptp(time):.3g} ms, and ends before the "
            "toe's echo returns. Check the unit of its time, and the pile's length"
        )
    power = trace.force * trace.velocity
    driven = time[power >= 0.1 * max(power.max(), 0)]
    if (again := driven[1:][np.diff(driven) > round_trip + _PAUSE]).size:
        raise ValueError(f"a second blow starts at {1e3 * again[0]:g} ms: keep one blow")
    rising = np.minimum.accumulate(down[top::-1])[::-1] / down[top]
    faint, lower, upper = np.interp([0.02, 0.35, 0.7], rising, time[: top + 1])
    onset = 2 * lower - upper - SMOOTHING / 2
    start = max(min(faint, onset) - 1e-3, onset - 0.03, time[0])
    return Timing(start, time[top] - onset, float(time[top]), float(down[top]), round_trip)
