"""Every explorer in the page, with each slider at both its ends and each list at every choice.

Run `make book` first. One control at a time leaves its starting value, and is timed to the
painted figure. SciPy, which a page fetches once, is loaded beforehand.
"""

import argparse
import statistics
from collections.abc import Iterator
from urllib.parse import urlencode

from playwright.sync_api import Locator

from pilebook.explore import Explorer, Slider
from tools import reader
from tools.browser import chromium, serve, tab
from tools.explorers import explorers

from ._timing import machine
from .live_release import first_cell, painted

_AIM = 1.0  # seconds
_SET = """box.value = value; box.dispatchEvent(new Event("change", {bubbles: true}))"""


def settings(explorer: Explorer) -> Iterator[str]:
    """Each as it would stand in a reader's link."""
    for control in explorer.controls:
        values = (control.low, control.high) if isinstance(control, Slider) else control.options
        for value in values:
            if value != control.default:
                yield urlencode({control.name: value})


def redraws(cell: Locator, name: str, explorer: Explorer) -> dict[str, float]:
    module = name.partition(".")[0]
    reader.run_code(cell, f"from pilebook.explore import {module}\n{name}()")
    box = cell.locator(".pile-settings input")
    times = {}
    for setting in settings(explorer):
        times[f"{name} {setting}"] = float(box.evaluate(painted("box", _SET), setting))
        assert not cell.locator(".pile-controls .pile-fault").count(), (name, setting)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the start of a name, such as long_pile")
    wanted = tuple(parser.parse_args().names) or ""
    times: dict[str, float] = {}
    with serve() as root, chromium() as browser, tab(browser) as (page, _):
        cell = first_cell(page, root)
        reader.run_code(cell, "import scipy.linalg, scipy.optimize, scipy.special")
        for name, explorer in explorers().items():
            if explorer.controls and name.startswith(wanted):
                times |= (found := redraws(cell, name, explorer))
                print(f"{name:45}{max(found.values(), default=0):6.2f}", flush=True)
        print(f"{machine()}, Chromium {browser.version}")
    for setting in sorted(times, key=times.__getitem__)[-30:]:
        print(f"{setting:75}{times[setting]:6.2f}")
    slow = sum(seconds > _AIM for seconds in times.values())
    middle = statistics.median(times.values())
    print(f"{len(times)} settings: the median takes {middle:.2f} s, and {slow} over {_AIM:g} s")


if __name__ == "__main__":
    main()
