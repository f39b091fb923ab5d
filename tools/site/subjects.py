"""The book's index: the glossary's terms, and the subjects in ``subjects.toml``.

A term leads to the sections that link to it or have it in their heading. A subject, or a term
that has neither, leads to the sections that have it in their heading, and in any other chapter, to
the first that speaks of it.
The index takes the place of the comment ``<!-- the index -->``.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from unicodedata import normalize

from docutils import nodes  # type: ignore[import-untyped]
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util import logging

from .sections import heading

_MARK = "<!-- the index -->"
_GLOSSARY = "glossary"
_SUBJECTS = Path(__file__).with_suffix(".toml")
_COMMON = 6  # a word in more headings than this, such as "blow", is the subject of few of them
_END_MATTER = {"Use it", "Exercises", "Problems", "Further reading", "What to remember"}


@dataclass(frozen=True, order=True)
class Place:
    """A numbered section, or with no number, the glossary."""

    number: tuple[int, ...]
    page: str
    anchor: str


@dataclass(frozen=True)
class _Section:
    """Its words are as :func:`_key` gives them."""

    place: Place
    heading: str
    prose: str


def _key(words: str) -> str:
    return " ".join(
        re.findall(r"\w+", re.sub("[\u0300-\u036f'’]", "", normalize("NFD", words)))
    ).lower()


def _place(page: str, section: nodes.section) -> Place:
    number = tuple(map(int, re.findall(r"\d+", section.get("number", ""))))
    return Place(number, page, section["ids"][0])


def _terms_linked(document: nodes.document) -> Iterator[tuple[str, nodes.section]]:
    for link in document.findall(addnodes.pending_xref):
        section = link.parent
        while section is not None and "number" not in section:
            section = section.parent
        if section is not None and link["reftarget"].endswith(_GLOSSARY):
            yield _key(link.get("reftargetid") or ""), section


def _names(words: Sequence[str], text: str) -> bool:
    return any(re.search(rf"\b{_key(one)}s?\b", text) for one in words)


def _prose(section: nodes.section) -> str:
    """A section's own paragraphs, without those of the sections within it."""
    parts = (part for part in section.children if not isinstance(part, nodes.section))
    return " ".join(one.astext() for part in parts for one in part.findall(nodes.paragraph))


def _treating(words: Sequence[str], chapter: Sequence[_Section]) -> list[Place]:
    """Where a chapter treats a subject. Its opening counts only if no section does."""
    headed = [one.place for one in chapter if _names(words, one.heading)]
    spoken = [one.place for one in [*chapter[1:], *chapter[:1]] if _names(words, one.prose)]
    return headed or spoken[:1]


def _headed(term: str, terms: Iterable[str], chapters: Iterable[Sequence[_Section]]) -> set[Place]:
    """The sections that have a term in their heading, and not as a part of a longer term."""
    longer = [other for other in terms if other != term and _names([term], other)]
    found = {
        one.place
        for chapter in chapters
        for one in chapter
        if _names([term], one.heading) and not _names(longer, one.heading)
    }
    return found if len(found) <= _COMMON else set()


def entries(
    pages: Iterable[tuple[str, nodes.document]], subjects: Mapping[str, Sequence[str]]
) -> dict[str, list[Place]]:
    """Each term and subject in alphabetical order, with its places in the order of the book."""
    places: defaultdict[str, set[Place]] = defaultdict(set)
    terms: dict[str, str] = {}
    chapters: defaultdict[str, list[_Section]] = defaultdict(list)
    for page, document in pages:
        for section in document.findall(nodes.section):
            number, words = heading(section)
            if number and words not in _END_MATTER:
                place = _place(page, section)
                chapters[page].append(_Section(place, _key(words), _key(_prose(section))))
            elif page.endswith(_GLOSSARY) and isinstance(section.parent.parent, nodes.section):
                terms[_key(words)] = words[0].upper() + words[1:]
                places[_key(words)].add(_place(page, section))
        for term, section in _terms_linked(document):
            places[term].add(_place(page, section))

    for term in terms:
        places[term] |= _headed(term, terms, chapters.values())
    unlinked = {term: [term] for term in terms if len(places[term]) == 1}
    for subject, names in {**unlinked, **subjects}.items():
        for chapter in chapters.values():
            places[_key(subject)].update(_treating(names, chapter))
    titles = terms | {_key(subject): subject for subject in subjects}
    return {titles[key]: sorted(places[key]) for key in sorted(titles)}


def _line(subject: str, places: list[Place], address: Callable[[str], str]) -> nodes.paragraph:
    line = nodes.paragraph(text=subject)
    for place in places:
        words = ".".join(map(str, place.number)) or "defined"
        target = f"{address(place.page)}#{place.anchor}"
        line += [nodes.Text(", "), nodes.reference(text=words, refuri=target, internal=True)]
    return line


def _fill(app: Sphinx, document: nodes.document, name: str) -> None:
    for mark in [one for one in document.findall(nodes.raw) if one.astext().strip() == _MARK]:
        pages = ((page, app.env.get_doctree(page)) for page in sorted(app.env.found_docs))
        found = entries(pages, tomllib.loads(_SUBJECTS.read_text(encoding="utf-8")))
        if missing := [subject for subject, places in found.items() if not places]:
            logging.getLogger(__name__).warning("no chapter names: %s", "; ".join(missing))
        index = nodes.container(classes=["pile-index"])
        for letter, subjects in groupby(found, lambda subject: _key(subject)[0].upper()):
            index += nodes.rubric(text=letter)
            index += [
                _line(one, found[one], lambda page: app.builder.get_relative_uri(name, page))
                for one in subjects
            ]
        mark.replace_self(index)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", _fill)
    return {"parallel_read_safe": True}
