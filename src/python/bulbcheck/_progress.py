"""Shows a command's events while it runs."""

from __future__ import annotations

import sys
import warnings
from typing import Any

from ._closure_files import without_files
from ._errors import warn

# Shorter work has no bar.
DELAY_S = 1.0


def is_watched() -> bool:
    """Whether this is a notebook or a terminal."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or bool(sys.stderr and sys.stderr.isatty())


def new_bar() -> Any:
    with warnings.catch_warnings():
        # Without ipywidgets it warns, and draws the bar as text.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm
    layout = "{percentage:3.0f}%|{bar}| {desc}"
    return tqdm(total=1.0, bar_format=layout, leave=False, delay=DELAY_S, miniters=0)


class ProgressView:
    """A bar for the solves, Python warnings for the program's, and standard error for what a closure prints."""

    def __init__(self, progress: bool | None = False, on_cluster: bool = False) -> None:
        self.bar = new_bar() if (is_watched() if progress is None else progress) else None
        self.on_cluster = on_cluster
        # A certified reference asks for finer solves round by round, and the bar starts again for each.
        self.round = 0
        self.note = ""
        self.warnings: dict[str, None] = {}

    def show(self, event: dict[str, Any]) -> None:
        kind = event["type"]
        if kind == "plan":
            self.round += 1
        elif kind == "progress" and self.bar is not None:
            self.advance(event)
        elif kind == "text":
            self.line(event["message"])
        elif kind == "warning":
            # On a cluster it may be why nothing starts, so it cannot wait for the end.
            if self.on_cluster:
                self.line(f"Warning: {event['message']}")
            self.warnings[event["message"]] = None
        elif kind == "note" and event.get("about") != "detail":
            # Notes before the solves say how the input was read. Later ones are of passing interest.
            if self.round and not self.on_cluster:
                self.note = event["message"].partition("\n")[0][:50]
            else:
                self.line(event["message"])

    def advance(self, event: dict[str, Any]) -> None:
        assert self.bar is not None
        status = f"round {self.round}, {event['done']}/{event['total']} solves"
        if event["remainingS"]:
            more = " or more" if event.get("atLeast") else ""
            status += f", {self.bar.format_interval(event['remainingS'] + 1)}{more} left"
        self.bar.set_description_str(f"{status}. {self.note}", refresh=False)
        self.bar.n = min(1.0, max(0.0, event["fraction"]))
        self.bar.update(0)

    def line(self, text: str) -> None:
        if self.bar is not None:
            self.bar.clear()
        print(without_files(text), file=sys.stderr)

    def close(self) -> None:
        if self.bar is not None:
            # A notebook keeps an unfinished bar, in red.
            self.bar.n = 1.0
            self.bar.close()
        for message in self.warnings:
            warn(without_files(message))
