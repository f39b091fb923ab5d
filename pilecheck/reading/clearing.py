"""The list that clears a log's questions. As it is printed, it clears nothing new."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from . import units as m
from .errors import listing, pile_names, plain
from .naming import folded, toml_text
from .quantity import show

_MOST_PLACES = 4  # of one text, that are given one by one


class Mention(NamedTuple):
    """One place where a text stands. It has no `pile` if the log's only pile has no name."""

    text: str
    pile: str
    depth: float | None
    where: str


def clearance(given: Sequence[str], mentions: Iterable[Mention], units: str) -> str:
    """A question, with a line for each text. Each is a comment until the user acts on it."""
    by_text: dict[str, list[Mention]] = {}
    for mention in mentions:
        by_text.setdefault(folded(mention.text), []).append(mention)
    if not by_text:
        return ""
    lines = [f"  {', '.join(map(toml_text, given))},"] if given else []
    for same in by_text.values():
        lines.append(f"  # {toml_text(same[0].text)},  # {plain(_places(same, units))}")
    instead = ", in place of the list that is there" if given else ""
    opening = f"do those words bear on the pile? Paste this list under [log]{instead}:"
    closing = (
        "It clears a text only once you delete the first # of its line. If one means damage, "
        'write "pile damaged" in its place in the log'
    )
    return "\n".join([opening, "cleared = [", *lines, "]", closing])


def _places(mentions: Sequence[Mention], units: str) -> str:
    places = list(dict.fromkeys(_place(one, units) for one in mentions))
    if len(places) <= _MOST_PLACES:
        return listing(places)
    parts = [f"{len(places):,} places"]
    if names := list(dict.fromkeys(one.pile for one in mentions if one.pile)):
        parts.append(f"in {pile_names(names)}")
    if depths := [one.depth for one in mentions if one.depth is not None]:
        ends = (show(depth, m.LENGTH, units, 4) for depth in (min(depths), max(depths)))
        parts.append(f"at {' to '.join(dict.fromkeys(ends))}")
    return ", ".join(parts)


def _place(mention: Mention, units: str) -> str:
    pile = f"pile {mention.pile} " if mention.pile else ""
    if mention.depth is None:
        return f"{pile}in {mention.where}"
    return f"{pile}at {show(mention.depth, m.LENGTH, units, 4)}"
