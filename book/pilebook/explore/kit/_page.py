"""Shows a thing in the notebook or the page."""

import sys
from dataclasses import dataclass
from html import escape
from typing import Any

MARKED = "border-left:4px solid #D55E00;padding:2px 10px;margin:6px 0"


def site() -> Any:
    """The module that the site's kernel offers, or None in Jupyter."""
    return sys.modules.get("pile_page")


def show(thing: object) -> None:
    from IPython.display import display

    display(thing)


@dataclass(frozen=True, repr=False)
class Notice:
    """A sentence for a reader who has edited the chapter. The page counts those of this `kind`."""

    words: str
    kind: str = "pile-notice"

    def _repr_html_(self) -> str:
        return (
            f'<div class="{self.kind} tex2jax_ignore mathjax_ignore" role="status" '
            f'style="{MARKED};overflow-wrap:anywhere">{escape(self.words)}</div>'
        )

    def __repr__(self) -> str:
        return self.words


def listed(words: list[str]) -> str:
    """As in a sentence.

    >>> listed(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def reason(error: BaseException) -> str:
    """An error's message, cut to one line."""
    text = " ".join(str(error).split())
    return text if len(text) <= 160 else text[:160] + "…"
