"""Going live, and each explorer's redraw, in the page: this site against the last release's.

Run `make book` first. The release's site is built once, from the repository's history and its
stored outputs, and kept in _build/release. Both are open in one Chromium and take turns at each
step. Every second explorer that both have is timed, from a key press to the painted figure.
"""

import argparse
import io
import os
import shutil
import statistics
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page

from pilebook.explore import Slider
from tools import reader
from tools.browser import SITE, chromium, serve, tab, visit
from tools.explorers import explorers

from ._timing import machine

RELEASE = "f5008c5"
ROOT = Path(__file__).parents[1]
_FETCHED = "_build/live", "tools/site/node_modules", "tools/site/live/node_modules"
_STARTS, _STEPS = 5, 5
_PRESS = """handle.dispatchEvent(new KeyboardEvent("keydown", {key: value, bubbles: true}))"""


def painted(control: str, action: str) -> str:
    """A script that gives a control a `value`, and returns the seconds to the painted figure."""
    return f"""async ({control}, value) => {{
        const area = {control}.closest(".cell_output"), start = performance.now();
        const frame = () => new Promise(requestAnimationFrame);
        {action};
        do await frame(); while (area.ariaBusy === "true");
        await Promise.all([...area.querySelectorAll("img")].map((image) => image.decode()));
        await frame();
        return (performance.now() - start) / 1000;
    }}"""


def release_site() -> Path:
    """One chapter is enough, since any explorer can be shown in its first cell."""
    folder = ROOT / "_build" / "release"
    if not (folder / "_build/html/book/rigid-head.html").exists():
        command = ["git", "archive", "--format=zip", RELEASE]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        for part in _FETCHED:
            shutil.copytree(ROOT / part, folder / part, symlinks=True, dirs_exist_ok=True)
        config = folder / "_config.yml"
        config.write_text(config.read_text("utf-8").replace(": force", ': "off"'), "utf-8")
        contents = "format: jb-book\nroot: book/index\nchapters:\n  - file: book/rigid-head\n"
        (folder / "_toc.yml").write_text(contents, "utf-8")
        build = [
            sys.executable,
            "-c",
            "from jupyter_book.cli.main import main; main()",
            "build",
            ".",
        ]
        settings = os.environ | {"PYTHONPATH": str(folder), "PILETOOLS_REQUIRE_LIVE": "1"}
        subprocess.run(build, cwd=folder, env=settings, capture_output=True, check=True)
    return folder / "_build/html"


def go_live(browser: Browser, root: str) -> float:
    """The seconds from "Run live" to the chapter's first figure, with a cold cache."""
    with tab(browser) as (page, _):
        visit(page, f"{root}book/rigid-head.html")
        cell = page.locator(".cell:has(.pile-bar button)").first
        start = time.perf_counter()
        assert reader.press(cell, "Run live") == ""
        return time.perf_counter() - start


def first_cell(page: Page, root: str) -> Locator:
    visit(page, f"{root}book/rigid-head.html")
    reader.press(page.locator(".pile-chapter"), "Edit this chapter")
    return page.locator(".cell").first


def first_slider(cell: Locator, name: str) -> Locator:
    """Show an explorer. There is no slider if the site has no such explorer."""
    module = name.partition(".")[0]
    reader.run_code(cell, f"from piletools.explore import {module}\n{name}()")
    return cell.get_by_role("slider").first


def steps(slider: Locator) -> Iterator[float]:
    """The seconds for each step of a slider, which turns back at its end."""
    ends, key = {"ArrowRight": "aria-valuemax", "ArrowLeft": "aria-valuemin"}, "ArrowRight"
    for _ in range(_STEPS):
        if slider.get_attribute("aria-valuenow") == slider.get_attribute(ends[key]):
            (key,) = ends.keys() - {key}
        yield float(slider.evaluate(painted("handle", _PRESS), key))


def redraws(browser: Browser, roots: list[str], every: int) -> list[list[float]]:
    """For each explorer, the seconds on each site."""
    names = [
        name
        for name, one in explorers().items()
        if any(isinstance(control, Slider) for control in one.controls)
    ]
    found = []
    with ExitStack() as stack:
        cells = [first_cell(stack.enter_context(tab(browser))[0], root) for root in roots]
        for name in names[::every]:
            if not (old := first_slider(cells[0], name)).count():
                continue
            turns = list(zip(steps(old), steps(first_slider(cells[1], name)), strict=True))
            then, now = map(statistics.median, zip(*turns, strict=True))
            found.append([then, now])
            print(f"{name:45}{then:6.2f}{now:6.2f}", flush=True)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=2, help="1 times every explorer")
    every = parser.parse_args().every
    with serve(release_site()) as old, serve(SITE) as new, chromium() as browser:
        starts = []
        for _ in range(_STARTS):
            then, now = (go_live(browser, root) for root in (old, new))
            starts.append([then, now])
            print(f"{'going live':45}{then:6.2f}{now:6.2f}", flush=True)
        times = redraws(browser, [old, new], every)
        print(f"{machine()}, Chromium {browser.version}")
    print(f"{'the median of':32}{'release, s':>11}{'present, s':>11}{'ratio':>7}")
    for title, pairs in [(f"{_STARTS} starts", starts), (f"{len(times)} explorers", times)]:
        then, now = (statistics.median(column) for column in zip(*pairs, strict=True))
        print(f"{title:32}{then:11.3f}{now:11.3f}{now / then:7.2f}")


if __name__ == "__main__":
    main()
