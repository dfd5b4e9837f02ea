"""Runs one command of the program. src/cli/terminal.ts is the other end."""

from __future__ import annotations

import contextlib
import json
import os
import secrets
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from typing import IO, Any, Callable, Iterator

from ._errors import BulbcheckError, Detached, InputError
from ._program import command_line, environment
from ._progress import ProgressView

ERRORS = {2: InputError, 4: Detached}


@dataclass
class Answer:
    result: dict[str, Any]
    run_id: str | None
    # What the command prints for a person.
    text: str


def messages(stream: IO[str], mark: str) -> Iterator[dict[str, Any]]:
    """The program's messages. Whatever else is on standard error, such as a closure's prints, is of the type `text`."""
    for line in stream:
        text, _, message = line.partition(mark)
        if text:
            yield {"type": "text", "message": text.rstrip("\n")}
        if message.endswith("\n"):
            yield json.loads(message)


def stop(process: subprocess.Popen[str]) -> None:
    """Lets the program cancel its Slurm tasks and end its closures. A second Ctrl-C ends it outright."""
    try:
        process.send_signal(signal.SIGINT)
        # It may still have much to print.
        while process.stderr and os.read(process.stderr.fileno(), 65536):
            pass
        process.wait()
    finally:
        process.kill()


def drive(
    args: list[str],
    view: ProgressView,
    variables: dict[str, str] | None = None,
    on_loaded: Callable[[], None] = lambda: None,
) -> Answer:
    """Raises the program's error if it gives no result. `on_loaded` is called once the suite has been read."""
    mark = secrets.token_hex(8)
    env = {**environment(), **(variables or {}), "BULBCHECK_DRIVER": mark, "NO_COLOR": "1"}
    env.pop("FORCE_COLOR", None)
    last: dict[str, dict[str, Any]] = {}
    with tempfile.TemporaryFile() as output, contextlib.closing(view), subprocess.Popen(
        command_line(args),
        env=env,
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        # So it hears Ctrl-C once, from here, and not also from the terminal.
        start_new_session=True,
    ) as process:
        assert process.stderr
        try:
            for message in messages(process.stderr, mark):
                if message["type"] == "plan" and "plan" not in last:
                    on_loaded()
                last[message["type"]] = message
                view.show(message)
            code = process.wait()
        except BaseException:
            stop(process)
            raise
        output.seek(0)
        text = output.read().decode(errors="replace")
    if "result" in last and "error" not in last:
        return Answer(last["result"]["result"], last["result"].get("run"), text)
    ending = f"was ended by {signal.Signals(-code).name}" if code < 0 else f"stopped with exit code {code}"
    reason = last["error"]["message"] if "error" in last else f"The program {ending}, and gave no result."
    raise ERRORS.get(code, BulbcheckError)(reason)
