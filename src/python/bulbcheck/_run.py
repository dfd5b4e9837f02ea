"""A run folder, as data frames."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._closure_files import without_files
from ._display import as_html, as_text
from ._driver import drive
from ._errors import InputError
from ._moments import Moments, moments_of
from ._progress import ProgressView

if TYPE_CHECKING:
    import pandas as pd

VERDICT_COLUMNS = ["case", "solver", "verdict", "finding", "reference_status"]
MAPPED_FROM_BYTES = 100_000_000


def listed(names: list[str]) -> str:
    more = f", and {len(names) - 20} more" if len(names) > 20 else ""
    return (", ".join(names[:20]) or "none") + more


def open_table(path: Path) -> Any:
    import pyarrow as pa

    try:
        # A mapped file keeps its contents when another takes its name, and takes memory only as it is used.
        source = pa.memory_map(str(path)) if path.stat().st_size > MAPPED_FROM_BYTES else path.read_bytes()
        return pa.ipc.open_file(source).read_all()
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', None) or 'it is damaged'}.") from None


def read_table(path: Path, run_id: str) -> Any:
    table = open_table(path)
    if (table.schema.metadata or {}).get(b"run") != run_id.encode():
        raise InputError(f"{path} is from another run than summary.json. Run again.")
    return table


def frame_of(table: Any) -> pd.DataFrame:
    # A copy, since a frame that shares Arrow's memory is read-only.
    frame: pd.DataFrame = table.to_pandas().copy()
    frame.attrs["units"] = json.loads(table.schema.metadata.get(b"units", "{}"))
    if b"box_direction" in table.schema.metadata:
        frame.attrs["box_direction"] = json.loads(table.schema.metadata[b"box_direction"])
    return frame


def verdicts_in(states: Any) -> pd.DataFrame:
    """The verdicts in a table of states, with each state's solvers together."""
    import pandas as pd

    frames = []
    for solver in json.loads(states.schema.metadata[b"layout"]):
        name = solver["name"]
        frame = states.select(["case", f"{name}.verdict", f"{name}.finding", "reference_status"]).to_pandas()
        frame.insert(1, "solver", name)
        frame.columns = VERDICT_COLUMNS
        frames.append(frame[frame["verdict"] != ""])
    return pd.concat(frames).sort_index(kind="stable")


class Run:
    """A finished run. It is read whole, so it keeps its numbers when a later run takes its folder."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        answer = drive(["describe", "--", os.fspath(folder)], ProgressView())
        self._wording = {**answer.result, "below": [without_files(line) for line in answer.result["below"]]}
        self.folder = Path(folder).absolute()
        self.report = self.folder / "index.html"
        self.summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_bytes())
        self._page = self.report.read_text(encoding="utf-8") if self.report.exists() else None
        tables = {path: read_table(self.folder / path, str(answer.run_id)) for path in self.summary["tables"]}
        self._metrics = tables["metrics.arrow"]
        self._summarised = self.summary.get("summarised", {"tables": [], "groups": []})
        self._states = {entry["id"]: tables[entry["path"]] for entry in self._summarised["tables"]}
        self._tables = {
            (table.schema.metadata[b"case"].decode(), table.schema.metadata[b"solver"].decode(), Path(path).stem): table
            for path, table in tables.items()
            if path.startswith("cases/")
        }

    @property
    def exit_code(self) -> int:
        """The exit code that the command line would give."""
        return int(self.summary["exit_code"])

    @property
    def passed(self) -> bool:
        """No defect, failed solve, broken expectation or regression. A closure may pass and still differ."""
        return self.exit_code == 0

    @property
    def methods(self) -> str:
        """A methods paragraph for a paper, and after a blank line the works that it cites."""
        return str(self._wording["methods"])

    @property
    def metrics(self) -> pd.DataFrame:
        """A row for each case, solver and metric."""
        return frame_of(self._metrics)

    @property
    def verdicts(self) -> pd.DataFrame:
        """A row for each case and each solver that is judged."""
        import pandas as pd

        frames = [pd.DataFrame(self._wording["rows"], columns=VERDICT_COLUMNS)]
        frames += [verdicts_in(table) for table in self._states.values()]
        filled = [frame for frame in frames if len(frame)]
        return pd.concat(filled, ignore_index=True) if filled else frames[0]

    def states(self, case: str) -> pd.DataFrame:
        """For a case with `keep: summary`, a row for each state, with its inputs, verdicts and metrics."""
        if case not in self._states:
            raise InputError(f'The run has no case "{case}" with keep: summary. It has: {listed(list(self._states))}.')
        return frame_of(self._states[case])

    def table(self, case: str, solver: str, table: str) -> pd.DataFrame:
        """One of a solver's tables, such as `radial` or `evolution`. Its `attrs["units"]` has each column's unit."""
        if (case, solver, table) in self._tables:
            return frame_of(self._tables[case, solver, table])
        for name in self._states:
            if case == name or case.startswith(f"{name}@"):
                raise InputError(
                    f'{name} has keep: summary, so its states have no such tables. Use states("{name}"), '
                    "or run one state alone by naming it as the case."
                )
        solvers = {item["id"]: [each["name"] for each in item["solvers"]] for item in self.summary["cases"]}
        if case not in solvers:
            raise InputError(f'The run has no case "{case}". It has: {listed(list(solvers))}.')
        if solver not in solvers[case]:
            raise InputError(f'{case} has no solver "{solver}". It has: {listed(solvers[case])}.')
        own = sorted(key[2] for key in self._tables if key[:2] == (case, solver))
        raise InputError(f'{solver} has no table "{table}" in {case}. It has: {listed(own)}.')

    def moments(self, case: str, solver: str = "multi-angle", *, conjugate_antineutrinos: bool = False) -> Moments:
        """The table `moments` as complex matrices. A closure is given its antineutrinos conjugated."""
        return moments_of(self.table(case, solver, "moments"), conjugate_antineutrinos)

    def __bool__(self) -> bool:
        """So that `assert bulbcheck.check(suite)` can fail."""
        return self.passed

    def __repr__(self) -> str:
        return as_text(self._wording, self.report)

    def _repr_html_(self) -> str:
        return as_html(self._wording, self.report, self._page)


def read(folder: str | os.PathLike[str]) -> Run:
    """Opens a run folder, whether Python or the command line wrote it."""
    return Run(folder)


def failures_of(run: Run) -> str:
    """Each failed solver's first failure, in full."""
    found: dict[str, str] = {}
    for case in run.summary["cases"] + [group["example"] for group in run._summarised["groups"]]:
        for solver in case["solvers"]:
            if solver["state"] == "failed":
                found.setdefault(solver["name"], f"{solver['name']} failed in {case['id']}: {solver['findings'][0]}")
    for row in run.summary.get("verification", {}).get("alone", []):
        if row["failure"] and row["failure"]["cause"] != "not-applicable":
            place = f"{row['solver']} failed on the reference's moments in {row['case']}"
            found.setdefault(row["solver"], f"{place}: {row['failure']['message']}")
    return without_files("\n\n".join(found.values()))
