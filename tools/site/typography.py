"""Keeps together on one line what a typesetter would, and gives tables a true minus sign."""

import re

from docutils import nodes  # type: ignore[import-untyped]
from sphinx.application import Sphinx

_NUMBERED = r"Chapters?|Figures?|Tables?|Equations?|eqs?\.?|exercise"
_UNITS = r"[kM]?N|[kMG]?Pa|[km]?m|m?s|kg|kJ|Hz|ft|psi|ksi|kips?"
_BEFORE_UNIT = rf"(?<=\d)\s(?=(?:{_UNITS})\b)"
_SPACE = re.compile(rf"\b({_NUMBERED})\s(?=\d)|{_BEFORE_UNIT}")
_CAPTION = re.compile(r"<figcaption.*?</figcaption>", re.DOTALL)
_SENTENCE = 25  # characters: a cell that has more is prose, and needs room
_PUNCTUATION = re.compile(r"[.,;:)]+")
_MINUS = re.compile(r'((?:nowrap">|<em>)(?:\[\w+\] )?)-(?=\d)')


def joined(text: str) -> str:
    """With a space that cannot break before a figure's number, and before a unit.

    >>> joined("Figure 4.2 has 5 m and 5 more").replace("\\N{NO-BREAK SPACE}", "~")
    'Figure~4.2 has 5~m and 5 more'
    """
    return _SPACE.sub(lambda found: f"{found[1] or ''}\N{NO-BREAK SPACE}", text)


def _joined_caption(found: re.Match[str]) -> str:
    return re.sub(_BEFORE_UNIT, "\N{NO-BREAK SPACE}", found[0])


def _hold_punctuation(formula: nodes.math) -> None:
    """A browser takes a formula for a picture, and would start a line with the comma after it."""
    after = formula.next_node(descend=False, siblings=True)
    if isinstance(after, nodes.Text) and (mark := _PUNCTUATION.match(after)):
        parent, held = formula.parent, nodes.inline(classes=["pile-unbroken"])
        parent.replace(after, nodes.Text(after[mark.end() :]))
        parent.replace(formula, held)
        held += [formula, nodes.Text(mark[0])]


def _set(app: Sphinx, document: nodes.document, name: str) -> None:
    for text in list(document.findall(nodes.Text)):
        prose = isinstance(text.parent, nodes.paragraph | nodes.inline | nodes.reference)
        if prose and joined(text) != text:
            text.parent.replace(text, nodes.Text(joined(text)))
    for formula in list(document.findall(nodes.math)):
        _hold_punctuation(formula)
    for output in document.findall(nodes.raw):
        if re.search("pile-(table|view)", html := output.astext()):
            output[:] = [nodes.Text(_CAPTION.sub(_joined_caption, _MINUS.sub(r"\1−", html)))]
    for table in document.findall(nodes.table):
        if any(len(cell.astext()) > _SENTENCE for cell in table.findall(nodes.entry)):
            table["classes"].append("pile-worded")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", _set)
    return {"parallel_read_safe": True}
