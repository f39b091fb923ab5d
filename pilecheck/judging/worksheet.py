"""The sheet that one check fills in: the keys that it reads, and what it finds."""

import math
import warnings
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from piletools.arguments import RangeWarning
from piletools.catalogue import Entry
from piletools.messages import Quantity, worded

from ..reading import units as m
from ..reading.case import Contents, is_confirmed
from ..reading.errors import CaseError, Faults, Interpretation, at, listing
from ..reading.keys import KEYS
from ..reading.quantity import digits_apart, show
from .findings import FAIL, FLAGGED, NOT_RUN, PASS, Check, Default, Doubt, Findings, Step
from .rules import RULES

FORMAT_DEFAULT = "the format's default"
GEC = "GEC-12, from the catalogue"
# By the SI unit that a method's message carries.
_MEASURES = {"m": m.LENGTH, "m²": m.AREA, "kg": m.MASS, "kg/m³": m.DENSITY, "N": m.FORCE}
_MEASURES |= {"N/m": m.STIFFNESS, "Pa": m.STRESS, "s/m": m.DAMPING, "m/s": m.SPEED}
_MEASURES |= {"blows/m": m.COUNT, "blows per metre": m.COUNT}


class Missing(Exception):
    """A check lacks something. The message says what to add."""


def quietly() -> AbstractContextManager[object]:
    """Drop a method's warnings about its range, where the check has given them already."""
    return warnings.catch_warnings(action="ignore", category=RangeWarning)


def spoken(key: str) -> str:
    section, _, name = key.partition(".")
    return f"{name} under [{section}]"


def or_confirm(key: str) -> str:
    """The end of a cure, for a value that may be right after all."""
    return f'; or, once you have checked it, put confirmed = "{key}" at the top'


class Worksheet:
    """Hands out a case's values, and keeps each key and default that was used with the findings."""

    def __init__(self, case: Contents) -> None:
        self.case = case
        self.found = Findings()

    def finish(self, step: Step | None = None) -> Findings:
        if step:
            self.found.steps[step.topic] = step
        return self.found

    def has(self, key: str) -> bool:
        return key in self.case.values or key in self.case.unreadable

    def get(self, key: str, default: Any = None, source: str = FORMAT_DEFAULT) -> Any:
        """What the case sets; else `default`, or the key's own; else None."""
        if key in self.case.unreadable:
            raise CaseError(self.case.unreadable[key])
        if key in self.case.values:
            self.found.used.add(key)
            return self.case.values[key]
        if default is None and KEYS[key].default is not None:
            default = KEYS[key].read(KEYS[key].default)
        if default is not None:
            self.default(key, KEYS[key].show(default, self.case.units), source)
        return default

    def listed(self, group: str, key: str) -> Entry:
        """The line of the catalogue that a key names."""
        entry = self.case.catalogue.find(group, self.get(key))
        if "assumed" in entry.source:
            cure = "give the maker's values in place of the name, or in a catalogue of your own"
            self.warn(key, f"the catalogue's values for {entry.name} are assumed", cure)
        return entry

    def need(self, *keys: str) -> list[Any]:
        """Values without which one check cannot run."""
        if absent := [key for key in keys if not self.has(key)]:
            raise Missing(f"add {listing(map(spoken, absent))}")
        return [self.get(key) for key in keys]

    def require(self, needed: dict[str, str]) -> None:
        """Refuse a case that lacks any of these keys. Each comes with what would do instead."""
        faults = Faults()
        for key, instead in needed.items():
            holds = KEYS[key].holds
            kind = " or ".join(holds) if isinstance(holds, tuple) else getattr(holds, "noun", "")
            if not self.has(key):
                faults.add(f"{self.where(key)}: it is missing: add {spoken(key)} ({kind}){instead}")
        faults.stop()

    def refuse(self, reason: str, *keys: str) -> None:
        """Refuse a key that would otherwise be silently ignored."""
        if lines := [f"{self.where(key)}: {reason}: remove it" for key in keys if self.has(key)]:
            raise CaseError("\n".join(lines))

    def error(self, key: str, message: str) -> CaseError:
        return CaseError(f"{self.where(key)}: {message}")

    def where(self, key: str) -> str:
        return f"{self.case.source}, {key}"

    def at(self, key: str) -> AbstractContextManager[None]:
        """Blame a key for a method's ValueError, and put the message in the case's units."""
        return at(self.where(key), self.converted)

    def converted(self, said: str | Exception) -> str:
        """A method's error, warning or note, with its quantities in the case's units."""

        def write(quantity: Quantity) -> str:
            measure = _MEASURES.get(quantity.unit)
            return self.show(quantity.value, measure) if measure else quantity.text

        return worded(said, write)

    def show(self, value: float, kind: m.Shown = m.LENGTH) -> str:
        if value == math.inf and kind is m.COUNT:
            return "refusal"
        return show(value, kind, self.case.units)

    def apart(self, one: float, other: float, kind: m.Shown = m.LENGTH) -> tuple[str, str]:
        """Two values that a sentence compares, with enough figures to tell them apart."""
        if math.inf in (one, other):
            return self.show(one, kind), self.show(other, kind)
        units = self.case.units
        digits = digits_apart(one, other, kind[units])
        return show(one, kind, units, digits), show(other, kind, units, digits)

    def warn(self, key: str, message: str, cure: str) -> None:
        """Warn of a key, unless the case confirms it."""
        if is_confirmed(self.case.values, key):
            self.note(f"{self.where(key)}: {message}. The case confirms it")
        else:
            self.warn_at(self.where(key), message, cure)

    def forecast(self, key: str, message: str, cure: str) -> None:
        """A warning of what is predicted. A pile that has a log does not get it."""
        if is_confirmed(self.case.values, key):
            self.warn(key, message, cure)
        else:
            self.found.forecasts.append(f"{self.where(key)}: {message}. To clear this, {cure}")

    def warn_at(self, place: str, message: str, cure: str) -> None:
        """A doubt, and what the user can do to be rid of it."""
        self.found.warnings.append(f"{place}: {message}. To clear this, {cure}")

    def ask(self, place: str, message: str, cure: str) -> None:
        """Like a warning, but until it is cleared the pile is at best not fully checked."""
        self.found.questions.append(f"{place}: {message}. To clear this, {cure}")

    def note(self, sentence: str) -> None:
        """What is true of a method or of the site, and which nothing in the case would clear."""
        self.found.notes.append(sentence)

    def interpret(self, place: str, words: str, meaning: str) -> None:
        self.found.interpretations.append(Interpretation(place, words, meaning))

    def default(self, name: str, value: str, source: str) -> None:
        self.found.defaults[name] = Default(name, value, source)

    def doubt(self, doubt: Doubt) -> None:
        self.found.doubts[doubt.key] = doubt

    def judge(self, name: str, value: float, limit: float | None, note: str) -> Check:
        """Record a verdict. With no limit the check is not run, but its value still shows."""
        if math.isnan(value):
            raise ArithmeticError(f"the value of the check {name} is not a number")
        if limit is None:
            return self.skip(name, RULES[name].lacking, float(value))
        demand, supply = (value, limit) if RULES[name].sense == "at most" else (limit, value)
        used = math.inf if demand > 0 else 0.0
        if supply > 0:
            used = float(demand / supply)
        verdict = PASS if used <= 1 else FAIL
        return self._record(name, verdict, note, float(value), float(limit), used)

    def compare(self, name: str, value: float, limit: float, note: str) -> Check:
        """Judge a prediction against a log. Past its limit it is flagged, and rejects no pile."""
        check = self.judge(name, value, limit, note)
        if check.verdict == FAIL:
            self.found.checks[name] = replace(check, verdict=FLAGGED)
        return self.found.checks[name]

    def fail(self, name: str, note: str) -> None:
        """Record a value with no bound, which fails whatever the limit."""
        self._record(name, FAIL, note, math.inf, None, math.inf)

    def withhold(self, check: Check, reason: str) -> None:
        """Fail a check whose value is within its limit, but cannot be trusted."""
        if check.verdict == PASS:
            self._record(check.name, FAIL, reason, check.value, check.limit)

    def skip(self, name: str, cure: str, value: float | None = None) -> Check:
        return self._record(name, NOT_RUN, cure, value)

    def _record(
        self,
        name: str,
        verdict: str,
        note: str,
        value: float | None,
        limit: float | None = None,
        used: float | None = None,
    ) -> Check:
        rule = RULES[name]
        self.found.checks[name] = Check(
            name=name,
            title=rule.title,
            chapter=rule.chapter,
            verdict=verdict,
            value=value,
            limit=limit,
            unit="" if rule.measure is m.NUMBER else rule.measure.si,
            sense=rule.sense,
            utilisation=used,
            note=note,
        )
        return self.found.checks[name]
