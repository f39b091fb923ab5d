"""A value with its unit, from the text of a case or the cell of a table."""

import math
import re

from piletools.display import significant
from piletools.units import inch

from ..display.units import Unit
from . import units as m
from .errors import plain, quoted
from .numbers import NUMBER, declared, number

_FEET_AND_INCHES = re.compile(r"""(\d+) ?(?:ft|['′’])[ -]*(\d[\d ./]*?) ?(?:in|["″”])""", re.I)
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/([1-9]\d*) ?(\D.*)?")
_PARTS = {*range(2, 11), 16, 32, 64}  # into which a unit is divided
_COUNTED = re.compile(rf"(?:{NUMBER.pattern})(?: ?(?:blows?|bl|dimensionless))?", re.I)
_SLOPE = re.compile(r"([\d.]+) ?([hv])? ?(?::|in|on|/) ?([\d.]+) ?([hv])?", re.I)
# Full-width forms and minus signs. Unicode's own folding would turn 10² into 102.
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | {0x2212: 0x2D, 0x2013: 0x2D}
POINT = {".": True}


def tidy(text: str) -> str:
    return plain(text) if text.isascii() else plain(text).translate(_NARROW)


def quantity(
    given: object,
    measure: m.Measure,
    unit: str = "",
    marks: dict[str, bool] = POINT,
    *,
    ratio: bool = True,
) -> float:
    """`given` in SI. `unit` is its column's, and serves if it has none of its own.

    A plain number that is no `ratio`, such as a count, is never a fraction or a percentage.

    >>> quantity("3 ft 6 in", m.LENGTH), quantity("80 %", m.NUMBER)
    (1.0668, 0.8)
    """
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise ValueError(f'{quoted(given)} is not {measure.noun}, such as "{measure.example}"')
    if not isinstance(given, str):  # a true number, whose point is never a thousands mark
        given, marks = repr(given), declared(".")
    text = tidy(given[:200])
    if len(text) > 80:
        raise ValueError(f"{quoted(text)} is too long to be {measure.noun}")
    if measure is m.NUMBER and not ratio and not _COUNTED.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not plainly a number: write one number, in figures")
    value = _read(text, measure, unit, marks)
    if not abs(value) < 1e30 or 0 < abs(value) < 1e-30:
        raise ValueError(f"{quoted(text)} is too {'small' if abs(value) < 1 else 'large'}")
    return float(f"{value:.14g}") + 0.0  # so that 400 mm and 0.4 m are one number


def _read(text: str, measure: m.Measure, unit: str, marks: dict[str, bool]) -> float:
    if measure is m.ANGLE and (slope := _SLOPE.fullmatch(text)):
        sides = {(slope[2] or "").lower(): slope[1], (slope[4] or "").lower(): slope[3]}
        if sides.keys() != {"h", "v"}:
            raise ValueError(
                f'{quoted(text)} does not say which side is vertical: write it as in "1H:5V", '
                "or in degrees"
            )
        return math.atan2(number(sides["h"], marks), number(sides["v"], marks))
    if measure.si == "m" and (both := _FEET_AND_INCHES.fullmatch(text)):
        return _read(both[1], measure, "ft", marks) + _read(both[2], measure, "in", marks)
    if measure is not m.COUNT and (part := _FRACTION.fullmatch(text)):
        value, own = int(part[1] or 0) + int(part[2]) / int(part[3]), part[4] or ""
        # Under "kPa", 3/4 may be two readings; and 50/5 in is blows for a length.
        proper = int(part[2]) < int(part[3]) and int(part[3]) in _PARTS
        inches = m.is_unit_of(unit, m.LENGTH) and math.isclose(m.size(unit, m.LENGTH), inch)
        if measure is not m.NUMBER and not (proper and (own or part[1] or inches or not unit)):
            raise ValueError(
                f"{quoted(text)} is not plainly {measure.noun}: write one number, as in "
                f'"{measure.example}"'
            )
    elif found := NUMBER.match(text):
        value, own = number(found[0], marks), text[found.end() :].strip()
        if re.match(r"(\W|to|or)+\d", own) and not m.is_unit(own):  # a second number
            raise ValueError(
                f"{quoted(text)} is not plainly {measure.noun}: write one number, as in "
                f'"{measure.example}"'
            )
    else:
        raise ValueError(f'{quoted(text)} is not {measure.noun}, such as "{measure.example}"')
    if own or unit:
        return value * m.size(own or unit, measure)
    if measure is not m.NUMBER:
        raise ValueError(f'{text} has no unit: write {measure.noun} as in "{measure.example}"')
    return value


def show(value: float, kind: m.Shown, units: str, digits: int = 3) -> str:
    """A value in SI, written with its unit in the system `units`."""
    unit = kind[units]
    return f"{figure(unit(value), digits_for(value, unit, digits))} {unit.label}".rstrip()


def digits_for(value: float, unit: Unit, digits: int = 3) -> int:
    """`digits`, or enough to give a force to the whole unit, as the criterion and the sums do.

    >>> digits_for(1096e3, m.FORCE["SI"]), digits_for(1096e3, m.FORCE["US"])
    (4, 3)
    """
    if unit not in (m.FORCE["SI"], m.FORCE["US"]) or not abs(unit(value)) < 1e6:
        return digits
    return max(digits, len(f"{abs(unit(value)):.0f}"))


def figure(value: float, digits: int = 3) -> str:
    """A number to `digits` significant figures, less any zeros that end its decimals."""
    text = rounded(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def rounded(value: float, digits: int = 3) -> str:
    """A half is rounded up, so that no error in the last bit decides how a depth is printed.

    >>> rounded(14.25), rounded(14.25 - 1e-12), rounded(14.25 + 1e-9)
    ('14.3', '14.3', '14.3')
    """
    return significant(value * (1 + 10.0 ** -(digits + 6)), digits)


def digits_apart(one: float, other: float, unit: Unit) -> int:
    """The fewest figures, from three to six, that tell two values in SI apart. Else three.

    >>> digits_apart(15.76, 15.8, m.LENGTH["SI"]), digits_apart(15.8, 15.8, m.LENGTH["SI"])
    (4, 3)
    """

    def read(value: float, digits: int) -> float:
        return float(rounded(unit(value), digits_for(value, unit, digits)).replace(",", ""))

    return next((n for n in range(3, 7) if read(one, n) != read(other, n)), 3)
