"""Peaks, energies and histories of a blow on a long pile, in reduced units."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arguments import Values, broadcast, choose, plain
from ..display import Record
from ..pile import _RESTITUTION
from . import _polynomials as poly
from ._exact import Cases, Steps, join, march
from ._model import IMPEDANCE_RATIO, MASS_RATIO, MAX_CASES, STIFFNESS_RATIO, TIME, History

_BATCH = 2000  # cases marched together, and steps summarised together: it bounds the memory


@dataclass(frozen=True)
class HeadResponse(Record):
    """One blow, followed until ram, cap and pile have parted for good or come to rest.

    Forces are over V₀Z₁, velocities over V₀, accelerations over V₀ω₀, displacements over V₀/ω₀,
    times over 1/ω₀ and energies over the impact energy. The four energy ratios sum to 1.

    Attributes
    ----------
    ram_force_coefficient
        Peak force in the hammer cushion, which is also the ram's peak deceleration.
    pile_force_coefficient
        Peak force on the pile head.
    peak_time
        When the force on the pile head peaks.
    cap_acceleration
        Peak magnitude, up or down.
    cap_velocity, cap_displacement
        Peak values, downward.
    final_cap_displacement
        Where the cap is at `duration`.
    pile_displacement
        Final, and greatest, displacement of the pile head.
    rebound_velocity
        Final velocity of the ram, upward.
    rebound_energy_ratio, cap_energy_ratio
        Kinetic energy left in the ram, and in the cap.
    transferred_energy_ratio
        Work done on the pile head.
    cushion_loss_ratio
        Energy lost in the two cushions.
    ram_contacts
        Number of separate times that the ram bears on the hammer cushion.
    duration
        Time of the last separation. A motion that only dies away is followed until its
        energy is 1e-16 of the impact energy, and this is then that time.
    """

    ram_force_coefficient: Values
    pile_force_coefficient: Values
    peak_time: Values
    cap_acceleration: Values
    cap_velocity: Values
    cap_displacement: Values
    final_cap_displacement: Values
    pile_displacement: Values
    rebound_velocity: Values
    rebound_energy_ratio: Values
    cap_energy_ratio: Values
    transferred_energy_ratio: Values
    cushion_loss_ratio: Values
    ram_contacts: int | NDArray[np.int_]
    duration: Values


def _cases(
    mass_ratio: ArrayLike,
    stiffness_ratio: ArrayLike | None,
    impedance_ratio: ArrayLike,
    hammer_restitution: ArrayLike,
    pile_restitution: ArrayLike,
    limit: int,
) -> tuple[Cases, tuple[int, ...]]:
    m, k, z, e1, e2 = broadcast(
        limit,
        mass_ratio=MASS_RATIO.array("mass_ratio", mass_ratio),
        stiffness_ratio=STIFFNESS_RATIO.array(
            "stiffness_ratio", 1 if stiffness_ratio is None else stiffness_ratio
        ),
        impedance_ratio=IMPEDANCE_RATIO.array("impedance_ratio", impedance_ratio),
        hammer_restitution=_RESTITUTION.array("hammer_restitution", hammer_restitution),
        pile_restitution=_RESTITUTION.array("pile_restitution", pile_restitution),
    )
    bare = stiffness_ratio is None
    if bare and (e2 != 1).any():
        raise ValueError(
            f"pile_restitution must be 1 when there is no pile cushion; got {e2.min():g}"
        )
    stiffness = np.stack([np.ones(k.size), k.ravel()])
    return Cases(m.ravel(), stiffness, z.ravel(), np.stack([e1.ravel(), e2.ravel()]), bare), m.shape


@lru_cache(maxsize=4)
def _kept(
    mass: float, stiffness: float, impedance: float, e1: float, e2: float, bare: bool
) -> Steps:
    cases, _ = _cases(mass, None if bare else stiffness, impedance, e1, e2, limit=1)
    return join(list(march(cases)))


def _whole_blow(case: Cases) -> Steps:
    """Every step of one case. They are kept, since a blow's history is often asked for next."""
    ratios = case.mass, case.stiffness[1], case.impedance, *case.restitution
    return _kept(*(float(ratio[0]) for ratio in ratios), case.bare)


def _batches(cases: Cases, first_separation: bool) -> Iterator[Steps]:
    """Every step of every case, each case's in order, a few thousand at a time."""
    if len(cases.mass) == 1 and not first_separation:
        yield _whole_blow(cases)
        return
    for first in range(0, len(cases.mass), _BATCH):
        held: list[Steps] = []
        count = 0
        for steps in march(cases[first : first + _BATCH], first_separation=first_separation):
            if count >= _BATCH:
                yield join(held)
                held, count = [], 0
            held.append(steps._replace(case=steps.case + first))
            count += len(steps.case)
        yield join(held)


def _summarise(cases: Cases, first_separation: bool) -> HeadResponse:
    """The results as flat arrays, with one value for each case."""
    count = len(cases.mass)
    peaks, (final, travel) = np.zeros((6, count)), np.zeros((2, 3, count))
    peak_time, duration, work = np.zeros((3, count))
    contacts = np.ones(count, dtype=int)
    for steps in _batches(cases, first_separation):
        case, force = steps.case, steps.force
        net = force[:, :1] - force[:, 1:]
        watched = np.concatenate([force, net, -net, steps.velocity[:, 1:2]], axis=1)
        at, heights = poly.peak(watched)
        heights = np.vstack([heights, poly.peak(steps.displacement[:, 1])[1]])
        np.maximum.at(peaks.T, case, heights.T)
        best = heights[1] == peaks[1, case]
        peak_time[case[best]] = (steps.start + at[1] * steps.length)[best]

        end = steps.start + steps.length
        np.maximum.at(duration, case, end)
        last = end == duration[case]
        final[:, case[last]] = steps.velocity[..., last].sum(axis=0)
        travel[:, case[last]] = steps.displacement[..., last].sum(axis=0)
        np.add.at(work, case, steps.length * poly.mean_square(force[:, 1]))
        np.add.at(contacts, case, steps.strikes)

    ram_force, pile_force, net_down, net_up, cap_velocity, cap_displacement = peaks
    # A cushion loses the triangle between its loading line and its last unloading line.
    loss = (1 - cases.restitution**2) * peaks[:2] ** 2 / cases.stiffness
    return HeadResponse(
        ram_force_coefficient=ram_force,
        pile_force_coefficient=pile_force,
        peak_time=peak_time,
        cap_acceleration=cases.mass * np.maximum(net_down, net_up),
        cap_velocity=cap_velocity,
        cap_displacement=cap_displacement,
        final_cap_displacement=travel[1],
        pile_displacement=travel[2],
        rebound_velocity=np.maximum(-final[0], 0),
        rebound_energy_ratio=final[0] ** 2,
        cap_energy_ratio=final[1] ** 2 / cases.mass,
        transferred_energy_ratio=2 * work / cases.impedance,
        cushion_loss_ratio=loss.sum(axis=0),
        ram_contacts=contacts,
        duration=duration,
    )


def head_response(
    *,
    mass_ratio: ArrayLike,
    stiffness_ratio: ArrayLike | None,
    impedance_ratio: ArrayLike,
    hammer_restitution: ArrayLike = 1.0,
    pile_restitution: ArrayLike = 1.0,
    until: Literal["final_separation", "first_separation"] = "final_separation",
) -> HeadResponse:
    """Solve a blow on a pile that returns no reflection (Warrington, eqs 8 to 15, 33 and 34).

    The cushions carry no tension, and gravity is left out. The solution is exact between changes
    of contact, so there is no time step to choose. Arrays broadcast, to at most 100,000 cases,
    and one call on an array is far faster than a loop.

    Parameters
    ----------
    mass_ratio
        m′, ram mass over cap mass, 0.01 to 1000.
    stiffness_ratio
        k′, pile cushion stiffness over hammer cushion stiffness, 0.001 to 10,000;
        or None where the cap bears directly on the pile.
    impedance_ratio
        z′, pile impedance over the hammer impedance Z₁ = √(m₁k₁), 0.01 to 1e6.
    hammer_restitution, pile_restitution
        Coefficient of restitution of each cushion, 0.1 to 1. The paper's model has 1.
    until
        "first_separation" stops as soon as both cushions are open at once, as the paper's
        tables do, and so misses any later contact.

    Raises
    ------
    ValueError
        If an input is out of range, or if extreme ratios together make the cap vibrate some
        hundreds of times in one blow.

    Examples
    --------
    >>> head = head_response(mass_ratio=6.31, stiffness_ratio=0.383, impedance_ratio=0.858)
    >>> round(head.pile_force_coefficient, 3), round(head.rebound_energy_ratio, 3)
    (0.371, 0.126)
    """
    ratios = mass_ratio, stiffness_ratio, impedance_ratio, hammer_restitution, pile_restitution
    cases, shape = _cases(*ratios, limit=MAX_CASES)
    choose("until", until, "final_separation", "first_separation")
    results = vars(_summarise(cases, until == "first_separation"))
    return HeadResponse(**{name: plain(v.reshape(shape)) for name, v in results.items()})


def head_history(
    time: ArrayLike,
    *,
    mass_ratio: float,
    stiffness_ratio: float | None,
    impedance_ratio: float,
    hammer_restitution: float = 1.0,
    pile_restitution: float = 1.0,
) -> History:
    """The motion behind :func:`head_response`, for one case, at the reduced times τ = ω₀t.

    >>> motion = head_history([0, 20], mass_ratio=6.31, stiffness_ratio=0.383, impedance_ratio=1)
    >>> motion.ram_velocity.round(3).tolist()
    [1.0, -0.411]
    """
    tau = np.atleast_1d(TIME.array("time", time))
    ratios = mass_ratio, stiffness_ratio, impedance_ratio, hammer_restitution, pile_restitution
    steps = _whole_blow(_cases(*ratios, limit=1)[0])
    end = steps.start[-1] + steps.length[-1]
    index = np.searchsorted(steps.start, tau, side="right") - 1
    u = np.minimum((tau - steps.start[index]) / np.maximum(steps.length[index], 1e-200), 1)
    force, velocity, displacement = (
        poly.value(part[..., index], u)
        for part in (steps.force, steps.velocity, steps.displacement)
    )
    over = tau > end  # from here on, ram and cap coast
    force[:, over], velocity[2, over] = 0, 0
    displacement += velocity * np.maximum(tau - end, 0)
    return History(tau, *displacement, *velocity, *np.maximum(force, 0))
