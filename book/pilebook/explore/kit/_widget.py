"""The ipywidgets behind an explorer."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from html import escape
from typing import Any, Protocol

import ipywidgets as widgets

from pilecheck.display import View

from . import _settings
from ._controls import Choice, Presets, Slider
from ._page import site

_OWN = "(your own values)"
_NOTICE = '<div class="pile-fault tex2jax_ignore mathjax_ignore" role="alert">{}</div>'


class Rerunnable(Protocol):
    """What a board needs of an explorer."""

    @property
    def controls(self) -> tuple[Slider | Choice, ...]: ...
    @property
    def presets(self) -> Presets: ...
    def values(self, **changed: Any) -> dict[str, Any]: ...
    def view(self, **changed: Any) -> View: ...


class Board:
    """Keeps the values in SI. The sliders only show them, so switching units changes nothing.

    `settings` is a hidden box of text, which the site keeps in step with the page's address.
    """

    def __init__(self, explorer: Rerunnable) -> None:
        self.explorer, self.values, self._showing = explorer, explorer.values(), False
        self.inputs = {control.name: _input(control) for control in explorer.controls}
        for control in explorer.controls:
            self.inputs[control.name].observe(partial(self._moved, control), "value")
        self.preset = _input(Choice("preset", "Preset", (_OWN, *explorer.presets)))
        self.preset.observe(self._picked, "value")
        self.reset = widgets.Button(description="Reset", tooltip="Return to the starting values")
        self.reset.on_click(lambda _: self._set(explorer.values()))
        self.output = widgets.HTML().add_class("jp-RenderedHTMLCommon")
        self.status = widgets.Label().add_class("pile-status")
        self.notice = widgets.HTML(layout={"width": "100%", "margin": "0"})
        self.settings = widgets.Text(layout={"display": "none"}).add_class("pile-settings")
        self.settings.observe(self._linked, "value")

        first = [self.preset] if explorer.presets else []
        controls = widgets.HBox(
            [self.notice, *first, *self.inputs.values(), self.reset, self.status, self.settings],
            layout={"flex_flow": "row wrap"},
        )
        controls.add_class("pile-controls")
        self.box = widgets.VBox([controls, self.output]).add_class("pile-explorer")
        self._set({})

    def _moved(self, control: Slider | Choice, change: Any) -> None:
        if self._showing:
            return
        if isinstance(control, Choice):
            self._set({control.name: change.new})
            return
        unit = control.kind[self.values.get("units", "SI")]
        asked = float(f"{change.new * unit.size:.12g}")
        value = control._checked(min(max(asked, control.low), control.high))
        # JupyterLab clamps a typed value before Python sees it, so an end is always named.
        said = ""
        if math.isclose(value, control.low) or math.isclose(value, control.high):
            said = f"{control.label} is at the end of its range."
        elif value != asked:
            said = f"{control.label} takes whole numbers."
        self._set({control.name: value}, status=said)

    def _linked(self, change: Any) -> None:
        if not self._showing:
            values, faults = _settings.read(change.new, self.explorer.controls)
            self._set(self.explorer.values(**values), faults=faults)

    def _picked(self, change: Any) -> None:
        if not self._showing and change.new != _OWN:
            self._set(self.explorer.presets[change.new])

    def _set(
        self, changed: Mapping[str, Any], *, status: str = "", faults: Sequence[str] = ()
    ) -> None:
        self.values = self.explorer.values(**{**self.values, **changed})
        self._showing = True
        self.status.value = "" if site() else "Computing…"  # the site says so only if it is slow
        try:
            for control in self.explorer.controls:
                if not changed or changed.keys() & {control.name, "units"}:
                    self._show(control)
            presets = self.explorer.presets
            matching = (name for name in presets if presets[name].items() <= self.values.items())
            self.preset.value = next(matching, _OWN)
            self.settings.value = _settings.write(self.values, self.explorer.values())
            self.notice.value = "".join(_NOTICE.format(escape(fault)) for fault in faults)
            self.output.value = self.explorer.view(**self.values)._repr_html_()
        finally:
            self._showing, self.status.value = False, status

    def _show(self, control: Slider | Choice) -> None:
        shown, value = self.inputs[control.name], self.values[control.name]
        if isinstance(control, Choice):
            shown.value = value
            return
        unit = control.kind[self.values.get("units", "SI")]
        low, high = control.low / unit.size, control.high / unit.size
        if control.log:
            low, high, step = math.log10(low), math.log10(high), 0.01
        else:
            step = 1 if control.whole else 10 ** math.floor(math.log10((high - low) / 50))
        with shown.hold_sync():
            shown.min = min(shown.min, low)  # min may never pass max, even for a moment
            shown.max, shown.min, shown.step = high, low, step
            # A value sent back during a drag would pull the handle from under the finger.
            if not math.isclose(shown.value, unit(value)):
                shown.value = unit(value)
            shown.readout_format = _readout(unit(value), None if control.log else step)
            shown.description = unit.title(control.label)


def _readout(value: float, step: float | None) -> str:
    """The format that shows each step, and the value to four figures, with no idle zeros.

    >>> _readout(4, 1), _readout(0.5, 0.01), _readout(0.9144, 0.01), _readout(2e4, None)
    ('.0f', '.2f', '.4f', '.3r')
    """
    mantissa, exponent = f"{value:.3e}".split("e")
    decimals = len(mantissa.rstrip("0").partition(".")[2])
    if step is None:  # a logarithmic scale
        return f".{max(decimals + 1, 3)}r"
    needed = decimals - int(exponent) if abs(value) > step / 1e6 else 0
    return f".{max(needed, -round(math.log10(step)), 0)}f"


def _input(control: Slider | Choice) -> Any:
    look = {
        "description": control.label,
        "style": {"description_width": "170px"},
        "layout": {"width": "370px", "max_width": "98%"},
    }
    if isinstance(control, Choice):
        look["style"] = {"description_width": "initial"}
        return widgets.Dropdown(options=control.options, **look)
    kind = widgets.FloatLogSlider if control.log else widgets.FloatSlider
    return kind(continuous_update=False, **look)
