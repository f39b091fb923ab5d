"""Reads the record of a blow from a CSV file or a workbook."""

import os
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from piletools import Pile, traces
from piletools.arguments import Floats, check_type
from piletools.units import g

from .errors import CaseError, at, listing, quoted
from .files import MAX_TABLE_BYTES, check_size, read
from .grid import Cell, Options, letter
from .headings import Column, Heading, Subject, bare_unit, find
from .key import Key
from .numbers import NUMBER, declared, number, readings
from .quantity import tidy
from .units import FORCE, SPEED, size

MAX_SAMPLES = 50_000
_SPELLINGS = {
    "time": ["t"],
    "force": ["f"],
    "velocity": ["v", "vel"],
    "strain": [],
    "acceleration": ["a", "acc", "accel"],
}
# A case has no use for these units, and its "g" is the gram.
_UNITS = {
    "time": {"s": 1, "sec": 1, "ms": 1e-3, "msec": 1e-3, "us": 1e-6},
    "strain": {"microstrain": 1e-6, "ue": 1e-6, "um/m": 1e-6, "m/m": 1, "in/in": 1, "": 1},
    "acceleration": {"m/s2": 1, "ft/s2": 0.3048, "g": g},
}
_DEAD, _UNEVEN = 0.15, 0.4  # a gauge's signal, and its difference from another's, as shares
_ZV = "If a column holds Zv, in units of force, divide it by the impedance Z to give the velocity"
_PLAIN = str.maketrans("µμε²", "uue2", "^ ")


def _key(name: str) -> Key:
    """A gauge may have a number, as in "strain 2" or "F1"."""
    ends = [""] if name == "time" else ["", *"1234", " 1", " 2", " 3", " 4"]
    return Key(spellings=tuple(word + end for word in [name, *_SPELLINGS[name]] for end in ends))


SUBJECT = Subject(
    {name: _key(name) for name in _SPELLINGS},
    frozenset({"time"}),
    'a record needs "time (ms)", then "force (kN)" or "strain (microstrain)", and '
    '"velocity (m/s)" or "acceleration (g)"',
    most_rows=MAX_SAMPLES + 100,
)


class TraceFile(NamedTuple):
    """A record, and a sentence for all that was doubtful, averaged or left unread."""

    trace: traces.Trace
    notes: list[str]


def _is_force(unit: str) -> bool:
    try:
        size(unit, FORCE)
    except ValueError:
        return False
    return True


def _size(column: Column, unit: str) -> float:
    if column.key in _UNITS:
        known = _UNITS[column.key]
        if (plain := unit.lower().translate(_PLAIN)) in known:
            return known[plain]
        cure = f"write one of {', '.join(filter(None, known))} in brackets after the heading"
        raise ValueError(f"{f'{quoted(unit)} is not its' if unit else 'it needs a'} unit: {cure}")
    measure = FORCE if column.key == "force" else SPEED
    if not unit:
        example = measure.example.partition(" ")[2]
        raise ValueError(f"it needs a unit: put it in the heading or under it, as in ({example})")
    if column.key == "velocity" and _is_force(unit):
        raise ValueError(f"{quoted(unit)} is not the unit of a velocity. {_ZV}")
    return size(unit, measure)


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(NUMBER.fullmatch(tidy(cell)))


def _place(column: Column) -> str:
    return f"column {letter(column.index)} {quoted(column.heading)}"


def _samples(
    heading: Heading, columns: list[Column], decimal: str | None
) -> tuple[list[int], dict[Column, Floats]]:
    """The rows of the samples, and each column in SI. Every row must be whole."""
    grid = heading.grid
    body = [row for row in grid.rows if row > heading.last]
    under = [grid.cell(body[0], column.index) for column in columns] if body else []
    units_row = body.pop(0) if body and not any(map(_is_number, under)) else 0
    if not 20 <= len(body) <= MAX_SAMPLES:
        raise CaseError(f"{grid.name}: it has {len(body):,} samples, not 20 to {MAX_SAMPLES:,}")
    for row in body:
        if len(grid.rows[row]) > len(heading.cells) and grid.delimiter == ",":
            raise CaseError(f"{grid.name}, row {row}: it has more cells than there are headings")
    cells = (grid.cell(row, column.index) for column in columns for row in body)
    texts = (tidy(cell) for cell in cells if isinstance(cell, str))
    marks = declared(decimal) if decimal else readings(texts, grid.delimiter == ";")

    found = {}
    for column in columns:
        place = _place(column)
        with at(f"{grid.name}, {place}"):
            given = {column.unit, bare_unit(str(grid.cell(units_row, column.index)))} - {""}
            if len(sizes := {_size(column, unit) for unit in given or {""}}) > 1:
                raise ValueError(f"it has two units, {listing(map(quoted, sorted(given)))}")
        values = []
        for row in body:
            cell = grid.cell(row, column.index)
            try:
                if not _is_number(cell):
                    raise ValueError(f"{quoted(cell)} is not a number: every sample needs one")
                values.append(number(tidy(cell), marks) if isinstance(cell, str) else cell)
            except ValueError as error:
                raise CaseError(f"{grid.name}, row {row}, {place}: {error}") from None
        found[column] = np.array(values, float) * sizes.pop()
    return body, found


def _check_spikes(name: str, rows: list[int], samples: dict[Column, Floats]) -> list[str]:
    """Refuse a bad sample. One in an acceleration gets only a note, if it could be real."""
    time = next(values for column, values in samples.items() if column.key == "time")
    notes = []
    for column, values in samples.items():
        with at(name):
            index = traces.find_spike(time, values)
        if index is None:
            continue
        spike = f"row {rows[index]}, {_place(column)}: it is a spike, far from its neighbours"
        others = np.delete(values, slice(index, index + 3))
        if column.key != "acceleration" or abs(values[index]) > 3 * abs(others).max():
            raise CaseError(f"{name}, {spike}: mend it from them")
        notes.append(f"{spike}, so check that it is real")
    return notes


def _compare(name: str, gauges: dict[Column, Floats]) -> list[str]:
    """Refuse a dead or reversed gauge among those of one quantity, and note one that differs."""
    signals = {}
    for column, values in gauges.items():
        # Accelerometers are compared by their velocities, in which noise counts for little.
        signal = np.cumsum(values - values.mean()) if column.key == "acceleration" else values
        signals[column] = signal - signal.mean()
    best = max(signals, key=lambda column: signals[column].std())
    strongest = signals.pop(best)
    if not strongest.any():
        return []  # the trace refuses a channel that never changes
    notes = []
    for column, signal in signals.items():
        share = signal @ strongest / (strongest @ strongest)
        said = f"{_place(column)} reads {share:z.0%} of {_place(best)}"
        if share < -_DEAD:
            raise CaseError(f"{name}: {said}: one of them is reversed, so change its sign")
        if share < _DEAD:
            raise CaseError(
                f"{name}: {said}: one gauge is dead, or has a wrong unit. Use another blow, or "
                "delete its column, though one gauge alone cannot cancel bending"
            )
        if (signal - strongest).std() > _UNEVEN * (signal + strongest).std() / 2:
            notes.append(
                f"the gauges differ much, for {said}: the blow was off centre or a gauge is "
                "loose, so their mean may be wrong"
            )
    return notes


def _channels(
    heading: Heading, columns: list[Column], decimal: str | None
) -> tuple[dict[str, Floats], list[str]]:
    """Each quantity as the mean of its gauges, and a sentence for each doubt about them."""
    rows, samples = _samples(heading, columns, decimal)
    doubts = _check_spikes(heading.grid.name, rows, samples)
    means = {}
    for key in dict.fromkeys(column.key for column in columns):
        gauges = {column: values for column, values in samples.items() if column.key == key}
        doubts += _compare(heading.grid.name, gauges)
        means[key] = np.mean(list(gauges.values()), axis=0)
    return means, doubts


def _chosen(heading: Heading) -> list[Column]:
    """The columns to read. Force is taken before strain, and velocity before acceleration."""
    keys = []
    for choices in [("time",), ("force", "strain"), ("velocity", "acceleration")]:
        if not (present := [key for key in choices if key in heading.known]):
            where = f"{heading.grid.name}, row {heading.last}"
            hint = f"{SUBJECT.hint}. {_ZV}" if "velocity" in choices else SUBJECT.hint
            raise CaseError(f"{where}: there is no {' or '.join(choices)}: {hint}")
        keys.append(present[0])
    if sum(column.key == "time" for column in heading.columns) > 1:
        raise CaseError(f"{heading.grid.name}: it has two columns of time: keep one blow")
    return [column for column in heading.columns if column.key in keys]


def _notes(heading: Heading, columns: list[Column]) -> list[str]:
    notes = []
    for key in dict.fromkeys(column.key for column in columns):
        if len(gauges := [quoted(one.heading) for one in columns if one.key == key]) > 1:
            notes.append(f"the {key} is the mean of {listing(gauges)}")
    used = {column.index for column in columns}
    unread = [quoted(cell) for n, cell in enumerate(heading.cells) if cell != "" and n not in used]
    unread += [f"sheet {quoted(title)}" for title in heading.grid.other_sheets]
    return notes + ([f"not read: {listing(unread)}"] if unread else [])


def parse_trace(name: str, data: bytes, pile: Pile | None, options: Options) -> TraceFile:
    """:func:`read_trace` for a file's bytes. It gives no warning: show the result's `notes`."""
    if options.decimal not in (None, ".", ","):
        raise CaseError(f'{name}: decimal must be "." or ","; got {quoted(options.decimal)}')
    heading = find(name, check_size(name, data, MAX_TABLE_BYTES), options, SUBJECT)
    columns = _chosen(heading)
    found, doubts = _channels(heading, columns, options.decimal)
    time = found["time"]
    with at(heading.grid.name):
        if pile is not None:
            check_type("pile", pile, Pile)
        if "strain" in found:
            if pile is None:
                raise ValueError("strain gives no force without the pile: pass pile")
            if abs(found["strain"]).max() > 0.02:
                raise ValueError('the strain passes 2%: check its unit, as in "(microstrain)"')
            found["force"] = found["strain"] * pile.head.modulus * pile.head.area
        if "acceleration" in found:
            found["velocity"] = traces.velocity_from(time, found["acceleration"])
        trace = traces.Trace(time=time, force=found["force"], velocity=found["velocity"])
        if pile is not None:
            traces.faults(trace, pile)  # it refuses two blows, or F and Zv far out of proportion
    return TraceFile(trace, doubts + _notes(heading, columns))


def read_trace(
    path: str | os.PathLike[str],
    *,
    pile: Pile | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> traces.Trace:
    """Read one blow from CSV or xlsx, of at most 5 MB and 50,000 samples.

    The headings are time, force or strain, and velocity or acceleration. Each has its unit in
    brackets, or in the row below. Numbered gauges, such as "strain 1" and "strain 2", are
    averaged. That, gauges that differ much, and any column that is not read, get a warning.

    Parameters
    ----------
    pile
        The part below the gauges. Strain needs it, and with it a wrong unit or a second blow is
        caught at once.
    sheet, decimal, encoding
        The workbook's sheet, the decimal mark, and the text's code page.

    Raises
    ------
    CaseError
        If the file cannot be read, or has a wrong sign or unit, a spike or a dead gauge. It says
        where, and what to do.
    """
    if not isinstance(path, str | os.PathLike):
        raise CaseError(f"path must be the name of a file; got {quoted(path)}")
    file = Path(path).expanduser()
    options = Options(sheet, decimal, encoding)
    trace, notes = parse_trace(file.name, read(file, MAX_TABLE_BYTES), pile, options)
    if notes:
        warnings.warn(f"{file.name}: {'; '.join(notes)}", stacklevel=2)
    return trace
