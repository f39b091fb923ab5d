"""Numbers, rows of panels, and tables that can be taken away."""

import base64
import csv
import io
import re
import warnings
from pathlib import Path

import pytest

from pilebook import explore
from pilebook.explore import Beside, Panel, Slider, Table, View
from pilebook.explore.kit import cached, explorer
from pilecheck.display._view import _rows
from piletools import RangeWarning


def downloaded(page):
    ((name, content),) = re.findall(r'download="(.*?)" href="data:text/csv;base64,(.*?)"', page)
    return name, list(csv.reader(io.StringIO(base64.b64decode(content).decode("utf-8-sig"))))


@explorer(Slider("load", "Load", 1, 3, 2))
def loads(*, load):
    return [Table(["row", "A"], [["force, kN", Beside("2,000", 1000.125 * load)]])]


def test_an_explorers_table_downloads_as_it_stands():
    numbered = loads(number="Table 5.1", paper="Smith's Table 3", caption="Notice.")
    page = numbered.view(load=3)._repr_html_()
    rows = [["row", "A, in the paper", "A, your inputs"], ["force, kN", "2000", "3000.375"]]
    inputs = [[], ["input", "value", "unit"], ["Load", "3", ""]]
    assert downloaded(page) == ("table-5-1.csv", rows + inputs) and ">ours<" not in page
    _, (header, *_, load) = downloaded(numbered.view()._repr_html_())
    assert header == ["row", "A, printed", "A, ours"] and load == ["Load", "2", ""]
    assert 'id="table-5-1"' in page and "Table 3" in page and "Notice" not in page
    assert downloaded(loads.view()._repr_html_())[0] == "loads.csv"
    assert "download" not in View(Table(["a"], [[1]]))._repr_html_()


def test_a_figures_sentences_follow_its_caption_and_a_caution_comes_first():
    parts = "Caution.", Panel("", alt=""), "It peaks at <5>."
    page = View(*parts, number="Figure 1.1", caption="A plot.")._repr_html_()
    places = [page.index(x) for x in ("Caution.", "<img", "A plot.", "&lt;5&gt;", "</figcaption>")]
    assert places == sorted(places)


def test_text_in_a_download_stays_text():
    cells = ["=1+1", "@x", "-2+3", 'a "b", c', "−1,200.5", "1,2", -0.5, "p₁\nin"]
    (_, line) = csv.reader(io.StringIO(Table([""] * len(cells), [cells]).csv()))
    assert line == ["'=1+1", "'@x", "'-2+3", 'a "b", c', "-1200.5", "1,2", "-0.5", "p₁, in"]


@pytest.mark.parametrize(
    ("count", "rows"), [(1, [1]), (3, [3]), (4, [2, 2]), (5, [3, 2]), (6, [3, 3]), (7, [3, 2, 2])]
)
def test_no_panel_is_left_alone(count, rows):
    assert [len(row) for row in _rows([Panel("", alt="") for _ in range(count)])] == rows


def test_a_row_of_plots_is_narrowed_to_the_page():
    panels = [Panel("", x="x", y="y", alt="") for _ in range(3)]
    View(*panels)._repr_html_()
    assert sum(panel.width for panel in panels) == pytest.approx(7.4)


def test_the_plots_in_a_row_are_level_though_one_has_a_legend():
    keyed, plain = (Panel("", x="x", y="y", alt="") for _ in range(2))
    keyed.axes.plot([0, 1], label="a line")
    View(keyed, plain)._repr_html_()
    assert keyed.axes.get_position().y1 == plain.axes.get_position().y1 < 0.95


def test_a_cached_call_warns_every_time():
    calls = []

    @cached
    def steep(rake):
        calls.append(rake)
        warnings.warn("it is steep", RangeWarning, stacklevel=1)

    for _ in range(2):
        with pytest.warns(RangeWarning, match="steep"):
            steep(1)
    assert calls == [1]


def test_no_explorer_feeds_its_inputs_to_a_cache_that_forgets_warnings():
    folder = Path(explore.__file__).parent
    for path in set(folder.rglob("*.py")) - set(folder.glob("kit/*.py")):
        source = path.read_text(encoding="utf-8")
        assert not re.search(r"@(lru_)?cache\b.*\ndef \w+\((?!\))", source), path
