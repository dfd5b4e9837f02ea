"""What `tune` found."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


class Tuning:
    """`best` has every parameter's value, and `summary` is all that `bulbcheck tune --json` prints."""

    def __init__(self, summary: dict[str, Any], text: str) -> None:
        self.summary = summary
        self.best: dict[str, float] = {name: float(value) for name, value in summary["best"].items()}
        self._text = text.strip()

    @property
    def trials(self) -> pd.DataFrame:
        """A row for each trial: its parameters, and its `score` and `uncertainty` on the fitted cases."""
        import pandas as pd

        trials = self.summary["trials"]
        scores = pd.DataFrame(trials, columns=["score", "uncertainty"])
        return pd.concat([pd.DataFrame([trial["params"] for trial in trials]), scores], axis=1).astype(float)

    @property
    def gains(self) -> pd.DataFrame:
        """The scores of the defaults and of the best values, in the rows `fitted` and `held_out`."""
        import pandas as pd

        sides = {side: self.summary[side] for side in ("fitted", "held_out") if self.summary[side]}
        rows = [{**gain, "before": gain["before"]["score"], "after": gain["after"]["score"]} for gain in sides.values()]
        return pd.DataFrame(rows, index=list(sides))

    def __repr__(self) -> str:
        return self._text
