"""The kit's own drawing of a plot's frame, against Matplotlib's."""

import base64
import io
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import binary_dilation

from pilebook.explore.kit import BLUE, RED, Animation, DepthPanel, Panel
from pilebook.explore.kit import units as u
from pilebook.explore.kit.pen import sheet


def plot(x=(0, 1), y=(0, 1), **style):
    panel = Panel("", x="time, s", y="force $F$", alt="")
    panel.axes.plot(x, y, **style)
    return panel


def shown(part):
    (data,) = re.findall(r'base64,(.*?)"', part._repr_html_())
    return Image.open(io.BytesIO(base64.b64decode(data)))


def stray_ink(one, other):
    """The dark pixels of one picture that have none of the other's within three pixels."""
    dark, near = (np.asarray(x.convert("L")) < level for x, level in [(one, 100), (other, 200)])
    return np.count_nonzero(dark & ~binary_dilation(near, np.ones((7, 7))))


@pytest.mark.parametrize(
    "change",
    [
        lambda panel: None,
        lambda panel: panel.axes.set(xlim=(-37, 112), ylim=(0.93, -0.12)),
        lambda panel: panel.logarithmic("y"),
    ],
)
def test_ticks_and_numbers_stand_where_matplotlib_puts_them(change):
    ours, theirs = plot(y=(0.01, 800)), plot(y=(0.01, 800))
    theirs.axes.tick_params(pad=3.5)  # the default, but it counts as restyled
    for panel in (ours, theirs):
        change(panel)
    first, second = shown(ours), shown(theirs)
    assert len(ours.axes.xaxis.majorTicks) < len(theirs.axes.xaxis.majorTicks)
    assert stray_ink(first, second) == stray_ink(second, first) == 0
    assert stray_ink(first, shown(plot(x=(0, 7)))) > 100


@pytest.mark.parametrize("axis", ["x", "y"])
def test_a_power_of_ten_beside_an_axis_is_not_lost(axis):
    large, larger = (shown(plot(**{axis: (0, top)})) for top in (5e7, 5e8))
    assert large.tobytes() != larger.tobytes()
    differing = np.asarray(large.convert("L")) != np.asarray(larger.convert("L"))
    assert np.ptp(np.nonzero(differing), axis=1).max() > 8  # a whole digit


def test_a_restyled_axis_keeps_its_style():
    turned = plot()
    for label in turned.axes.get_xticklabels():
        label.set_rotation(90)
    assert stray_ink(shown(turned), shown(plot())) > 20


@pytest.mark.parametrize("style", [{"color": RED}, {"linestyle": ":"}, {"marker": "o"}])
def test_a_legend_is_not_taken_from_another_that_has_the_same_words(style):
    top = 0, 0, 612, 30
    first, second = (shown(plot(label="a", **{"color": BLUE} | one)) for one in ({}, style))
    assert first.crop(top).tobytes() != second.crop(top).tobytes()


def test_a_legend_tells_apart_two_kinds_of_dash_and_two_of_scatter():
    panels = [plot(label="a", linestyle=one) for one in ("--", (0, (8, 2)), (0, (5, 1, 1, 1)))]
    for marker, size in [("o", 9), ("s", 9), ("s", 30)]:
        panels.append(plot())
        panels[-1].axes.scatter([0.5], [0.5], size, BLUE, marker=marker, label="a")
    assert len({shown(one).crop((0, 0, 612, 30)).tobytes() for one in panels}) == len(panels)


def test_a_legend_sets_each_name_beside_its_own_sample():
    panel = plot(color=BLUE, label="first")
    panel.axes.plot([0, 1], [1, 0], "-", color=RED, label="a second, and longer")
    top = np.asarray(shown(panel).convert("RGB"), int)[:36]

    def across(*colour):
        return np.flatnonzero((np.abs(top - colour).max(axis=2) < 12).any(axis=0))

    blue, red, words = across(0, 114, 178), across(213, 94, 0), across(34, 34, 34)
    first, second = words[words < red.min()], words[words > red.max()]
    assert blue.max() < first.min() and first.size + second.size == words.size
    assert np.ptp(second) > 3 * np.ptp(first)
    assert (blue.min() + words.max()) / 2 == pytest.approx(top.shape[1] / 2, abs=6)


@pytest.mark.parametrize(
    "look",
    [{}, {"ha": "right"}, {"va": "top"}, {"rotation": 90}, {"size": 14}, {"weight": "bold"}],
)
def test_a_sketchs_words_stand_where_matplotlib_puts_them(look):
    def written(stamped, ha="left", **style):
        panel, pen = sheet("", alt="", x=(0, 4), y=(0, 3), width=3)
        if stamped:
            pen.write(2, 1.5, "ram $m_1$\nand cap", ha, **style)
        else:
            usual = {"size": 8.5, "color": "#222222", "va": "center", "linespacing": 1.1}
            panel.axes.text(2, 1.5, "ram $m_1$\nand cap", ha=ha, **usual | style)
        return shown(panel)

    plain, ours, theirs = written(True), written(True, **look), written(False, **look)
    assert stray_ink(ours, theirs) == stray_ink(theirs, ours) == 0
    assert ours.getextrema()[0][0] < 100
    assert (ours.tobytes() == plain.tobytes()) == (not look)


def test_a_rule_is_brought_into_view_unless_the_limits_are_fixed():
    free, fixed = plot(y=(5, 6)), plot(y=(5, 6))
    free.axes.get_ylim()
    fixed.axes.set_ylim(4, 7)
    for panel in (free, fixed):
        panel.level(-3)
    assert free.axes.get_ylim()[0] < -3 and free.axes.get_xlim() == (0, 1)
    assert fixed.axes.get_ylim() == (4, 7)

    depth = DepthPanel("", "force", u.FORCE, "SI", alt="")
    depth.line(np.array([1e3, 2e3]), np.array([0, 10]))
    depth.limit(9e3)
    assert depth.axes.get_xlim()[1] > 9 and depth.axes.get_ylim()[0] >= 10


def test_the_file_holds_the_picture_and_nothing_of_the_one_before():
    panel = plot(label="a")
    first = panel._image()
    shown(plot(y=(1, 0)))
    assert shown(panel).tobytes() == first.tobytes()


def test_a_figure_that_the_site_made_ahead_is_blank_and_is_used_once(monkeypatch):
    usual = plot(label="a")._image().tobytes()
    page = SimpleNamespace(when_idle=set())
    monkeypatch.setitem(sys.modules, "pile_page", page)
    plot(y=(1, 0))
    (restock,) = page.when_idle
    restock()
    panels = [plot(label="a") for _ in range(5)]  # more than are made ahead
    assert len({id(panel.axes) for panel in panels}) == 5
    assert {panel._image().tobytes() for panel in panels} == {usual}


def test_a_stored_picture_keeps_its_flat_fills_exactly_and_all_else_nearly():
    panel = plot()
    panel.axes.imshow(np.linspace(0, 1, 900)[None], "turbo", extent=(0, 1, 0, 0.3), aspect="auto")
    panel.axes.fill_between([0, 1], 0.5, 1, color="#d8c7b0")
    stored = Image.open(io.BytesIO(panel._draw().png(compact=True))).convert("RGB")
    error = np.abs(np.asarray(stored, int) - np.asarray(panel._image()))
    assert stored.getpixel((250, 80)) == (0xD8, 0xC7, 0xB0)
    assert stored.getpixel((0, 0)) == (255, 255, 255)
    assert np.percentile(error, 99.9) < 16


def test_each_frame_of_an_animation_is_the_panel_as_it_then_stands():
    def scene(number):
        panel = plot()
        (dot,) = panel.axes.plot([], "ko")
        clock = panel.axes.text(0.9, 0.1, "", ha="right", size=9)

        def show(frame):
            dot.set_data([0.1 + 0.1 * frame], [0.8])
            clock.set_text(f"{frame**3} ms")

        show(number)
        return Animation(panel, show, moving=[dot, clock], frames=4)

    film = shown(scene(0))
    film.seek(3)
    still = shown(scene(3).panel)
    assert stray_ink(film, still) == stray_ink(still, film) == 0
    assert film.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
