"""Runs cells and carries widget messages, inside the browser's worker.

It stands in for IPython and a Jupyter kernel, which would be slower to fetch and to start.
"""

import ast
import base64
import gc
import importlib
import io
import json
import linecache
import logging
import os
import sys
import traceback
import types
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, redirect_stderr, redirect_stdout, suppress
from typing import Any

_FORMS = {"html": "text/html", "svg": "text/html", "latex": "text/latex", "png": "image/png"}
_PACKAGES = "/packages"


class Installer:
    """Unpacks a package when it is first imported. Its compiled parts load as they are used."""

    def __init__(self, packages: list[dict[str, Any]], worker: Any) -> None:
        self.waiting, self.worker = packages, worker

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        for package in [one for one in self.waiting if name in one["modules"]]:
            if name == "scipy":
                self.find_spec("libopenblas")
            self._unpack(package)
            self.waiting.remove(package)

    def _unpack(self, package: dict[str, Any]) -> None:
        content = self.worker.obtain(package["path"])
        if content is None:
            raise OSError(f"{package['name']} could not be downloaded: check your connection")
        with zipfile.ZipFile(io.BytesIO(content.to_bytes())) as archive:
            archive.extractall(_PACKAGES)
        if package["name"] == "openblas":
            self.worker.link(f"{_PACKAGES}/libopenblas.so")
        importlib.invalidate_caches()


class _Stream(io.StringIO):
    def __init__(self, kind: str, outputs: list[dict[str, Any]]) -> None:
        super().__init__()
        self.kind, self.outputs = kind, outputs

    def write(self, text: str) -> int:
        if not self.outputs or self.kind not in self.outputs[-1]:
            self.outputs.append({self.kind: ""})
        self.outputs[-1][self.kind] = (self.outputs[-1][self.kind] + text)[-100_000:]
        return len(text)


def _bundle(thing: Any) -> dict[str, Any]:
    """The richest form of an object that the page can show, and its plain text."""
    if isinstance(thing, type):
        return {"text/plain": repr(thing)}
    if hasattr(thing, "_repr_mimebundle_") and (bundle := thing._repr_mimebundle_()):
        return dict(bundle[0] if isinstance(bundle, tuple) else bundle)
    plain = {"text/plain": repr(thing)}
    if hasattr(thing, "savefig"):
        thing.savefig(file := io.BytesIO(), format="png", bbox_inches="tight")
        return plain | {"image/png": base64.b64encode(file.getvalue()).decode()}
    for form, kind in _FORMS.items():
        if shown := getattr(thing, f"_repr_{form}_", lambda: None)():
            return plain | {kind: shown if isinstance(shown, str) else _encode([shown])[0]}
    return plain


def _encode(buffers: Any) -> list[str]:
    return [base64.b64encode(one).decode() for one in buffers or ()]


class Kernel:
    """Answers the page's requests. `post` sends a widget's message, as JSON, at once."""

    def __init__(self, post: Callable[[str], None]) -> None:
        self.post, self.request = post, None
        self.outputs: list[dict[str, Any]] = []
        self.when_idle: set[Callable[[], object]] = set()
        self.chapter: dict[str, Any] = {"__name__": "__main__", "display": self.display}

    def display(self, *things: Any) -> None:
        for thing in things:
            if hasattr(type(thing), "_ipython_display_"):
                thing._ipython_display_()
            else:
                self.outputs.append(_bundle(thing))

    def handle(self, text: str) -> str:
        """Take a request and return its outputs, both as JSON."""
        request = json.loads(text)
        self.request, self.outputs = request.pop("id"), []
        out, err = _Stream("stdout", self.outputs), _Stream("stderr", self.outputs)
        with redirect_stdout(out), redirect_stderr(err), self._caught():
            getattr(self, request.pop("call"))(**request)
        return json.dumps(self.outputs)

    def idle(self) -> None:
        """Do what can wait, while the browser paints the answer."""
        gc.collect(0)  # the figures just drawn, which would else be swept up in a later redraw
        while self.when_idle:
            with suppress(Exception):  # it only saves time, and would fail again where it matters
                self.when_idle.pop()()

    @contextmanager
    def _caught(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            report = traceback.TracebackException.from_exception(error)
            while report.stack and report.stack[0].filename != "<cell>":
                del report.stack[0]
            self.outputs.append({"error": "".join(report.format())})

    def run(self, source: str, alone: bool = False, hidden: bool = False) -> None:
        """Run a cell: in the chapter's namespace, or `alone` in a new one.

        A `hidden` cell checks the numbers in the prose, which a reader's edit may well change. It
        carries on past a failure, since a later cell may need what it defines.
        """
        space = {"__name__": "__main__", "display": self.display} if alone else self.chapter
        linecache.cache["<cell>"] = len(source), None, source.splitlines(True), "<cell>"
        kit = sys.modules.get("pilebook.explore.kit")  # it words what an edit has made impossible
        with kit.guarded(source, space) if kit and not (alone or hidden) else nullcontext():
            self._execute(source, space, hidden)
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            self.display(*map(pyplot.figure, pyplot.get_fignums()))
            pyplot.close("all")

    def _execute(self, source: str, space: dict[str, Any], hidden: bool) -> None:
        body = ast.parse(source, "<cell>").body
        for node in body:
            if hidden:
                with self._caught():
                    exec(compile(ast.Module([node], []), "<cell>", "exec"), space)
            elif node is body[-1] and isinstance(node, ast.Expr):
                value = eval(compile(ast.Expression(node.value), "<cell>", "eval"), space)
                if value is not None and not source.rstrip().endswith(";"):
                    self.display(value)
            else:
                exec(compile(ast.Module([node], []), "<cell>", "exec"), space)

    def tell(self, comm_id: str, data: Any, buffers: list[str]) -> None:
        """Pass a message from a control to its widget."""
        import comm

        views = [memoryview(base64.b64decode(one)) for one in buffers]
        message = {"content": {"comm_id": comm_id, "data": data}, "buffers": views}
        comm.get_comm_manager().comms[comm_id].handle_msg(message)

    def connect(self) -> None:
        """Provide what ipywidgets asks of IPython and of a kernel."""
        offered: dict[str, dict[str, Any]] = {
            "IPython": {"get_ipython": lambda: None, "version_info": (0, 0)},
            "IPython.core": {},
            "IPython.core.interactiveshell": {"InteractiveShell": None},
            "IPython.display": {"display": self.display, "clear_output": lambda **_: None},
        }
        for name, contents in offered.items():
            sys.modules[name] = types.ModuleType(name)
            vars(sys.modules[name]).update(contents)
        import comm

        # ipywidgets logs the error of a button's callback, and nothing would be listening.
        logging.getLogger("traitlets").addHandler(logging.lastResort or logging.NullHandler())
        kernel = self

        class Comm(comm.base_comm.BaseComm):
            def publish_msg(
                self,
                msg_type: str,
                data: Any = None,
                metadata: Any = None,
                buffers: Any = None,
                **_: Any,
            ) -> None:
                message = {
                    "type": msg_type,
                    "parent_header": {"msg_id": kernel.request},
                    "content": {"comm_id": self.comm_id, "data": data},
                    "metadata": metadata,
                    "buffers": _encode(buffers),
                }
                kernel.post(json.dumps(message, default=lambda number: number.item()))

        comm.create_comm = Comm


def start(packages: str, worker: Any) -> Kernel:
    os.environ["MPLBACKEND"] = "agg"
    warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
    sys.dont_write_bytecode = True
    os.makedirs(_PACKAGES)
    sys.path.append(_PACKAGES)
    sys.meta_path.insert(0, Installer(json.loads(packages), worker))
    gc.set_threshold(20_000)  # at 700, the search for cycles is much of the time of an import
    page = sys.modules["pile_page"] = types.ModuleType("pile_page")
    vars(page)["hold"] = lambda image: worker.hold(image, f"{len(image)} {zlib.crc32(image)}")
    kernel = Kernel(worker.post)
    vars(page)["when_idle"] = kernel.when_idle
    kernel.connect()
    return kernel
