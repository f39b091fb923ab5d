"""The report: one HTML page with no script, and nothing to fetch."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from piletools import __version__
from piletools.display import Table

from ..judging.chart import Chart
from ..judging.findings import FAIL, FLAGGED, NOT_RUN, PASS, JudgedPile, Judgement, Step
from ..judging.job import CONVENTIONS
from ..reading.errors import pile_names
from ..reading.key import Key
from ..reading.keys import BORING, FORMAT, KEYS, LAYER, LOG, SECTION, STROKE
from ..reading.tables import TableRow
from ..reading.units import Measure
from . import acceptance, summary
from .acceptance import PileResult
from .figures import Drawing

_BORDERS = {
    summary.ACCEPTABLE: "#0072B2",
    summary.INCOMPLETE: "#E69F00",
    summary.NOT_ACCEPTABLE: "#D55E00",
}
# The border and weight still mark it where a printer drops the colour.
_FAILED = (
    '<strong class="pile-fail" style="color:#9c3a00;background:#fde9dc;padding:0 .3em;'
    'border:2px solid #D55E00;border-radius:3px">FAIL</strong>'
)
_STYLE = """
body{font:15px/1.4 system-ui,sans-serif;color:#222;background:#fff;max-width:800px;
  margin:2em auto;padding:0 1em;overflow-wrap:break-word}
h1{font-size:1.6em;margin:0 0 .3em}p,ul{margin:.4em 0}ul{padding-left:1.2em}
h2{font-size:1.2em;margin:1.1em 0 .3em;border-bottom:1px solid #999}
h3{font-size:1em;margin:.9em 0 .2em}
h2,h3,.method{break-after:avoid}tr,.pile-panel,.signed,.topic{break-inside:avoid}
table{border-collapse:collapse;min-width:40%;margin:.4em 0;font-size:.9em}
th,td{padding:.1em .5em;border-bottom:1px solid #ddd;vertical-align:top}
th{border-bottom:1px solid #222;vertical-align:bottom}td{font-variant-numeric:tabular-nums}
em,.method,.small,summary{color:#555;font-style:normal;font-size:.92em}
.charts{display:flex;flex-wrap:wrap;justify-content:center}.pile-panel{margin:.3em 0}
.job th{text-align:left;border-bottom:1px solid #ddd;vertical-align:top}.job{width:100%}
.pair{display:flex;flex-wrap:wrap;gap:0 1em}.pair>*{flex:1 1 300px;min-width:0}
.piles td:nth-child(2){white-space:nowrap}
pre{white-space:pre-wrap;font-size:.8em}summary{cursor:pointer}
.signed{width:100%;border-collapse:separate;border-spacing:.8em 0;margin-top:3.2em}
.signed td{width:33%;border:0;border-top:1px solid #222}
.appendix{margin-top:3em}
@page{margin:15mm}
@media print{body{margin:0;padding:0;font-size:9.5pt}.pile-table{overflow:visible!important}
  .appendix{break-before:page;margin:0;font-size:8.5pt}details:not([open]){display:none}
  .appendix .pile-panel{max-width:33%!important}.columns{columns:2;column-gap:2em}
  .columns table{width:100%}}
"""
_FOLDED = 30  # rows: a longer table is folded, and printed only if it is opened
_PLOTTED = ("ground", "bearing", "driveability", "log", "whip", "service")  # so tables are folded
_ON_THE_FRONT = 4  # questions, and piles with their reasons
_SCOPE = (
    "The results are only as good as the soil, hammer and cushion values given, and no limit here "
    "replaces your specification. Resistances are ultimate values at the time of driving, with no "
    "factor of safety, and with set-up only if the case states it. Confirm them by test."
)


def _tag(name: str, text: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(text)}</{name}>"


@dataclass(frozen=True)
class _Markup:
    """HTML of our own making, and its words, as a part of a View."""

    html: str
    words: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.words


def _lines(name: str, text: str) -> str:
    """Lines to paste must stay lines, even where a page has none of our styles."""
    return _tag(name, text).replace("\n", "<br>")


def boxed(lines: Sequence[str], verdict: str) -> str:
    style = f"padding:.5em .8em;border:2px solid {_BORDERS[verdict]}"
    inner = _tag("strong", lines[0]) + "".join(_lines("div", line) for line in lines[1:])
    return f'<div class="verdict" style="{style}">{inner}</div>'


def drawn(charts: Iterable[Chart], units: str) -> str:
    return _within("charts", *(Drawing(chart, units)._repr_html_() for chart in charts))


def listed(title: str, items: Sequence[str], otherwise: str = "There are none.") -> str:
    lines = "".join(_lines("li", f"{item}.") for item in items)
    return _tag("h2", title) + (f"<ul>{lines}</ul>" if items else _tag("p", otherwise))


def _within(style: str, *parts: str) -> str:
    return f'<div class="{style}">{"".join(parts)}</div>'


def _folded(title: str, html: str) -> str:
    return f"<details>{_tag('summary', title)}{html}</details>"


def _shown(part: str | Table) -> str:
    return _tag("p", part) if isinstance(part, str) else part._repr_html_()


def _criterion(found: Judgement) -> list[str | Table]:
    site = summary.instructions(found)
    return list(filter(None, [site.opening, site.table, " ".join(site.rules)])) if site else []


def _checks(found: Judgement) -> _Markup:
    """The failures come first, and verdicts at the left, so that no page or phone hides one."""
    order = [FAIL, FLAGGED, PASS, NOT_RUN]
    checks = sorted(found.checks, key=lambda check: order.index(check.verdict))
    rows = [[f"{c.title}\n{c.note}", *summary.cells(c, found._units)] for c in checks]
    header, *rows = ([row[-1], *row[:-1]] for row in [summary.HEADER, *rows])
    table = Table(header, rows, prose=(0, 1))
    return _Markup(table._repr_html_().replace(">FAIL</td>", f">{_FAILED}</td>"), repr(table))


def overview(found: Judgement, piles: Sequence[PileResult]) -> list[str | Table | _Markup]:
    """The verdict, the piles, the criterion, the checks and the warnings, for a notebook."""
    lines = acceptance.headline(found, piles)
    parts: list[str | Table | _Markup] = [
        _Markup(boxed(lines, summary.verdict(found)), "\n".join(lines))
    ]
    parts += [acceptance.table(found, piles)] if found._piles else []
    parts += [*acceptance.beside_hiley(found, piles), *_criterion(found), _checks(found)]
    parts += [f"Warning: {warning}." for warning in found.warnings]
    parts += [f"Note: {note}." for note in found.notes]
    return parts + ([f"Not read: {'; '.join(found.unread)}."] if found.unread else [])


def _job(found: Judgement) -> str:
    """What was driven, with what, and to what."""
    contents = found.case.contents
    written, names = contents.written, [pile.name for pile in contents.record.piles]
    sizes = ("diameter", "width", "depth", "wall", "length")
    pile = [written.get("pile.material"), written.get("pile.shape")]
    pile += [f"{key} {written[f'pile.{key}']}" for key in sizes if f"pile.{key}" in written]
    logged = "none: this is a plan"
    if names:
        which = pile_names(names) if all(names) else "one pile, which is not named"
        logged = f"{which}, in {contents.record.file}"
    rows = {"Pile": ", ".join(filter(None, pile)), "Hammer": summary.hammer(found), "Log": logged}
    lines = "".join(f"<tr>{_tag('th', key)}{_tag('td', text)}</tr>" for key, text in rows.items())
    return f'<table class="job">{lines}</table>'


def _verdict(found: Judgement, piles: Sequence[PileResult]) -> str:
    """The headline, with only so many reasons and questions as leave room to sign."""
    *lines, last = acceptance.headline(found, piles)
    questions = [f"Question: {question}." for question in found.questions]
    lines = [line for line in lines if line not in questions[_ON_THE_FRONT:]]
    if len(questions) > _ON_THE_FRONT:
        lines.append(f"The appendix lists all {len(questions)} questions.")
    failed = [pile for pile in piles if found._piles and pile.verdict == summary.NOT_ACCEPTABLE]
    lines += [f"Pile {pile.name}: {pile.reason}" for pile in failed[:_ON_THE_FRONT]]
    if len(failed) > _ON_THE_FRONT:
        lines.append("The acceptance table gives the reason for each of the others.")
    if found.failed and found.warnings:
        lines.append(f"Warnings, in the appendix: {len(found.warnings)}.")
    return boxed([*lines, *acceptance.beside_hiley(found, piles), last], summary.verdict(found))


def _charts(found: Judgement, piles: Sequence[PileResult]) -> list[Chart]:
    """The main plot comes first: the logs, or else the bearing graph."""
    first = ["bearing"]
    if len(found.case.contents.log) > 1:
        first.insert(0, "log")
    topics = dict.fromkeys([*filter(found._steps.__contains__, first), *found._steps])
    charts = [chart for topic in topics for chart in found._steps[topic].charts()]
    return [acceptance.chart(found, piles), *charts] if found._piles else charts


def _findings(found: Judgement, piles: Sequence[PileResult]) -> Iterator[str]:
    if piles:
        yield _tag("h2", "Acceptance table")
        yield _within("piles", acceptance.table(found, piles)._repr_html_())
    yield _tag("h2", "Checks, each at its worst pile" if found._piles else "Checks")
    yield _checks(found).html + _tag("p", summary.tally(found), "small")
    if len(found.questions) > _ON_THE_FRONT:
        yield listed("Questions", found.questions)
    yield listed("Warnings", found.warnings)
    yield listed("Notes", found.notes)
    yield listed("Not read", found.unread, "Every column, row and sheet was read.")


def _rows(rows: Sequence[TableRow], keys: Mapping[str, Key], first: list[str], units: str) -> str:
    """A table as it was understood, in the report's units."""
    names = [n for n in dict.fromkeys([*first, *keys]) if any(n in row.values for row in rows)]
    labels = [k[units].label if isinstance(k := keys[n].holds, Measure) else "" for n in names]
    header = [f"{n.replace('_', ' ')}\n{label}" for n, label in zip(names, labels, strict=True)]
    lines = [
        [
            keys[n].show(row.values[n], units).removesuffix(label) if n in row.values else ""
            for n, label in zip(names, labels, strict=True)
        ]
        for row in rows
    ]
    words = [index for index, name in enumerate(names) if keys[name].holds is str]
    return Table(header, lines, prose=words)._repr_html_()


def _long(title: str, rows: int, table: str) -> str:
    if rows > _FOLDED:
        return _folded(f"{title}: {rows:,} rows", table)
    return _tag("h3", title) + table


def _given(found: Judgement) -> str:
    case = found.case
    given = [
        [name, case.contents.written[name], KEYS[name].show(value, found._units)]
        for name, value in case.values.items()
        if name not in ("name", "notes")
    ]
    return _shown(Table(["key", "as written", "as read"], given, prose=(0, 1, 2)))


def _inputs(found: Judgement) -> Iterator[str]:
    contents, units = found.case.contents, found._units
    defaults = Table(["key", "value", "source"], found.defaults, prose=(0, 1, 2))
    applied = _tag("h3", "Defaults that were applied")
    applied += _shown(defaults if found.defaults else "There are none.")
    yield _tag("h2", "Inputs") + _given(found) + applied
    for title, rows, keys, first in [
        ("Pile sections, from the head", contents.sections, SECTION, []),
        ("Soil layers", contents.layers, LAYER | BORING, ["name", "type", "top", "base"]),
        ("Strokes", contents.strokes, STROKE, []),
        ("Driving log", [r for r in contents.log if "restrike" not in r.values], LOG, ["depth"]),
        ("Restrike", [row for row in contents.log if "restrike" in row.values], LOG, ["depth"]),
    ]:
        if rows:
            yield _long(title, len(rows), _rows(rows, keys, first, units))
    if found.interpretations:
        header = ["where", "the words", "what they were taken to mean"]
        table = Table(header, found.interpretations, prose=(0, 1, 2))
        yield _long("What was taken from words", len(table.rows), _shown(table))
    for pile in found._piles:
        yield _own(pile, units)


def _own(pile: JudgedPile, units: str) -> str:
    """One pile of many: all that was said of it, and its log as it was read."""
    said = pile.found or pile.record.notes
    lines = [*filter(None, [pile.error]), *said.questions, *said.warnings]
    parts = [_tag("p", f"{line}.") for line in lines]
    parts += [_checks(pile.found).html] if pile.found else []
    parts += [_rows(pile.record.rows, LOG, ["depth"], units)] if pile.record.rows else []
    return _folded(f"Pile {pile.record.name}: its checks and its log", "".join(parts))


def _working(step: Step, units: str) -> str:
    values, columns = summary.working(step, units)
    parts = [_tag("h3", step.title), _tag("p", f"Chapter: {step.chapter}. {step.method}", "method")]
    parts += [_shown(part) for part in [*step.remarks, values] if part]
    table = _shown(columns) if columns else ""
    if table and step.topic in _PLOTTED:
        table = _folded(f"{step.title}: the table", table)
    return _within("topic", *parts) + table


def _files(found: Judgement) -> str:
    sums = [
        f"{name} has the SHA-256 {hashlib.sha256(data).hexdigest()}."
        for name, data in found.case.files.items()
    ]
    text = _folded("The case file", _tag("pre", found.case.text))
    return "".join(_tag("p", line, "small") for line in sums) + text


def in_brief(label: str, found: Judgement) -> str:
    """One case of several: its criterion and its inputs."""
    parts = _within("topic", *map(_shown, _criterion(found))), _within("topic", _given(found))
    return _tag("h2", f"{label}: {found._name}") + _within("columns", *parts) + _files(found)


def page(title: str, front: Iterable[str], appendix: Iterable[str]) -> str:
    """A first page, which is signed, and an appendix."""
    parts = [
        '<!doctype html><html lang="en-GB"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width,initial-scale=1">',
        _tag("title", title) + f"<style>{_STYLE}</style></head><body>",
        _tag("h1", title),
        *front,
        _tag("p", f"Checked with piletools {__version__}. {_SCOPE}", "small"),
        '<table class="signed"><tr><td>Prepared by<td>Checked by<td>Date</table>',
        '<div class="appendix">' + _tag("h1", "Appendix"),
        *appendix,
        "</div></body></html>\n",
    ]
    return "\n".join(parts)


def report(found: Judgement, piles: Sequence[PileResult]) -> str:
    units, charts = found._units, _charts(found, piles)
    origin = (
        f"A design check of {found.case.contents.source} (format {FORMAT}), in {units} units. "
        f"The chapters are those of the handbook Dynamics of Driven Piles. {CONVENTIONS} Long "
        "tables and the case file are folded in the report's file, and print only if opened."
    )
    criterion = _within("criterion", *map(_shown, _criterion(found)))
    front = [
        *(_tag("p", note) for note in [found.case.values.get("notes")] if note),
        _job(found),
        _verdict(found, piles),
        _within("pair", criterion, drawn(charts[:1], units)),
    ]
    planned = ", as planned" if found._piles else ""
    appendix = [
        _tag("p", origin, "small"),
        *_findings(found, piles),
        _tag("h2", f"Plots{planned}") + drawn(charts[1:], units) if charts[1:] else "",
        _tag("h2", f"Working{planned}"),
        _within("columns", *(_working(step, units) for step in found._steps.values())),
        *_inputs(found),
        _files(found),
    ]
    return page(found._name, front, appendix)
