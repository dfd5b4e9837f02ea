"""A table of moments, as complex matrices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._errors import InputError

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

HELICITIES = ("nu", "nubar")
ENTRIES = ("ee", "xx", "ex_re", "ex_im")


@dataclass(frozen=True, eq=False)
class Moments:
    """E, F and P have the shape (rows, 2, 2, 2): the row, neutrinos then antineutrinos, and the matrix in e and x."""

    E: NDArray[np.complex128]
    F: NDArray[np.complex128]
    P: NDArray[np.complex128]
    # The table's other columns, which place each row and give its scale.
    rows: pd.DataFrame


def moments_of(table: pd.DataFrame, conjugate_antineutrinos: bool) -> Moments:
    import numpy as np

    columns = [f"{moment}_{helicity}_{entry}" for moment in "EFP" for helicity in HELICITIES for entry in ENTRIES]
    if {name for name in table.columns if name.startswith(("E_", "F_", "P_"))} != set(columns):
        raise InputError("These moments are not matrices in two flavours. Read their columns with `table`.")
    ee, xx, real, imaginary = table[columns].to_numpy(float).reshape(-1, 3, 2, 4).transpose(3, 1, 0, 2)
    ex = real + 1j * imaginary * [1, -1 if conjugate_antineutrinos else 1]
    E, F, P = np.stack([ee, ex, ex.conj(), xx], axis=-1).reshape(3, -1, 2, 2, 2)
    return Moments(E, F, P, table.drop(columns=columns))
