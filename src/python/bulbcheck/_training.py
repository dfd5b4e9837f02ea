"""Training sets, as arrays in the layout of Rhea (github.com/srichers/Rhea)."""

from __future__ import annotations

import json
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping

from ._call import Call
from ._commands import File
from ._errors import InputError, SolveError, warn
from ._plain import plain
from ._run import frame_of, listed, open_table

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import ArrayLike, NDArray

# By helicity: the electron flavour, and each heavy one.
SPECIES = (("nue", "nux"), ("nuebar", "nuxbar"))
MOMENTS = ("flux_x", "flux_y", "flux_z", "n")
# mu and tau may differ by this share of a state's largest density, which allows for single precision.
ALIKE = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class TrainingSet:
    """One entry for each row of the input, in its order. What is not known is NaN, so select with `certified`.

    `start`, `late` and `uncertainty` have the shape (n, 2, flavours, 4): neutrinos then antineutrinos; e, mu and tau,
    or e and x; and (Fx, Fy, Fz, N) in 1/cm3.
    """

    start: NDArray[np.float32]
    late: NDArray[np.float32]
    uncertainty: NDArray[np.float32]
    # In 1/s.
    growth_rate: NDArray[np.float32]
    growth_rate_uncertainty: NDArray[np.float32]
    # (n, 3), in 1/cm.
    wavevector: NDArray[np.float32]
    # 1 where nothing grows, and 0 where something does.
    stable: NDArray[np.float32]
    certified: NDArray[np.bool_]
    # The whole table in double precision, with each row's `id`, `status` and `reason`.
    rows: pd.DataFrame
    metadata: dict[str, str]
    folder: Path

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in self.rows["status"].value_counts().items())
        return f"<TrainingSet in {self.start.shape[2]} flavours: {counts}>"


def read_training_set(location: File) -> TrainingSet:
    """Opens a training set by its folder or its Arrow file."""
    import numpy as np

    given = Path(location).resolve()
    path = given / "training-set.arrow" if given.is_dir() else given
    if path.suffix == ".csv":
        raise InputError(f"{path} is read with pandas.read_csv. For arrays, give its folder or the Arrow file there.")
    table = open_table(path)
    metadata = {key.decode(): value.decode() for key, value in (table.schema.metadata or {}).items()}
    if metadata.get("content") != "training set":
        raise InputError(f"{path} is not a training set.")
    if int(metadata["format_version"]) > 1:
        raise InputError(f"{path} is from a later release. Upgrade bulbcheck.")
    rows, flavours = frame_of(table), int(metadata["flavours"])

    def single(columns: str | list[str]) -> NDArray[np.float32]:
        with np.errstate(over="ignore"):
            return np.ascontiguousarray(rows[columns].to_numpy(float), np.float32)

    def moments(prefix: str) -> NDArray[np.float32]:
        species = [name for e, heavy in SPECIES for name in [e] + [heavy] * (flavours - 1)]
        return single([f"{prefix}{moment}_{name}" for name in species for moment in MOMENTS]).reshape(
            -1, 2, flavours, 4
        )

    start, late = moments(""), moments("late_")
    overflows = (np.isinf(start) | np.isinf(late)).any(axis=(1, 2, 3))
    if overflows.any():
        warn(f"{overflows.sum()} rows are too dense for float32, and are left out of `certified`. `rows` has them.")
    return TrainingSet(
        start=start,
        late=late,
        uncertainty=moments("uncertainty_"),
        growth_rate=single("growth_rate_per_s"),
        growth_rate_uncertainty=single("growth_rate_uncertainty_per_s"),
        wavevector=single([f"wavevector_{axis}_per_cm" for axis in "xyz"]),
        stable=single("stable"),
        certified=(rows["status"] == "certified").to_numpy(bool) & ~overflows,
        rows=rows,
        metadata=metadata,
        folder=path.parent,
    )


def write_states(states: ArrayLike, path: Path) -> int:
    """Writes an array as a table of states whose ids are its indices, and returns its count of flavours."""
    import numpy as np
    import pandas as pd

    layout = "Give a file, or real numbers of shape (n, 2, 3, 4) or (n, 2, 2, 4), ending in (Fx, Fy, Fz, N)."
    try:
        given = np.asarray(states)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"The states are no array: {error} {layout}") from None
    if given.dtype.kind not in "fiu" or given.shape[1:] not in ((2, 2, 4), (2, 3, 4)) or not len(given):
        remedy = " Rhea's files need transpose(0, 2, 3, 1)." if given.shape[1:3] == (4, 2) else ""
        raise InputError(f"The states are {given.dtype} of shape {given.shape}. {layout}{remedy}")
    F4 = given.astype(float)
    with np.errstate(all="ignore"):
        apart = np.abs(F4[:, :, 1] - F4[:, :, -1]).max(axis=(1, 2)) > ALIKE * np.abs(F4).max(axis=(1, 2, 3))
        # A value of tau that is not finite must spoil its row, as one of mu does.
        F4[:, :, 1] += 0 * F4[:, :, -1]
        factors = np.where(F4[..., 3:] == 0, 0, F4[..., :3] / F4[..., 3:])
    if apart.any():
        raise InputError(
            f"mu and tau differ in the states {listed([str(i) for i in np.flatnonzero(apart)])}, and the reference "
            "needs them alike. Leave those out, or give both flavours their mean."
        )
    columns = {}
    for h, names in enumerate(SPECIES):
        for k, name in enumerate(names):
            columns[f"n_{name}"] = F4[:, h, k, 3]
            columns.update({f"f{axis}_{name}": factors[:, h, k, i] for i, axis in enumerate("xyz")})
    pd.DataFrame(columns).to_csv(path, index_label="id", na_rep="nan")
    return int(given.shape[2])


def training_set(
    states: File | ArrayLike,
    flavours: int | None = None,
    *,
    table_keys: Mapping[str, Any] | None = None,
    case_keys: Mapping[str, Any] | None = None,
    out: File | None = None,
    threads: int | None = None,
    cache: bool = True,
    progress: bool | None = None,
    slurm: Mapping[str, Any] | None = None,
) -> TrainingSet:
    """Finds the certified late state, the growth rate and the error bars of each state.

    `states` is a table's file, or an array in the layout of `TrainingSet.start`. `flavours` is by default the array's,
    or else 3. `table_keys` are those that a suite has beside `file`, and `case_keys` those of its case, such as
    `reference`. After an interruption, the same call goes on from the cache.
    """
    keys = {"table_keys": table_keys, "case_keys": case_keys}
    for name, given in keys.items():
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"{name} is {given!r}. Give a dictionary.")
    flags = {name: json.dumps(plain(given or {}, name)) for name, given in keys.items()}
    with tempfile.TemporaryDirectory() as scratch:
        if isinstance(states, (str, os.PathLike)):
            file = os.fspath(states)
        else:
            file = os.path.join(scratch, "array.csv")
            own = write_states(states, Path(file))
            if flavours not in (None, own):
                raise InputError(f"flavours is {flavours}, but the array has {own}. Leave it out.")
            flavours = own
        answer = Call("training-set").make(
            file, flavours=flavours, out=out, threads=threads, cache=cache, progress=progress, slurm=slurm, **flags
        )
    made = read_training_set(answer.result["folder"])
    if answer.result["counts"]["failed"]:
        raise SolveError(answer.text, made)
    if not made.certified.all():
        warn(f"{(~made.certified).sum()} of {len(made)} rows are not certified. `rows` gives the reasons.")
    return made
