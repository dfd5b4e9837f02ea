"""A table of moments, as complex matrices."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

HELICITIES = ("nu", "nubar")
ENTRIES = ("ee", "xx", "ex_re", "ex_im")
# How the columns of E, F and P begin, in the shape that each has in space.
ON_AXIS = ("E", "F", "P")
ON_SPHERE = ("E", [f"F_{i}" for i in "xyz"], [["P_" + "".join(sorted(i + j)) for j in "xyz"] for i in "xyz"])


@dataclass(frozen=True, eq=False)
class Examples:
    """What `pressure` or `pressure_3d` is given in each of n modes, under its arguments' names, and the P there."""

    E: NDArray[np.complex128]
    F: NDArray[np.complex128]
    partner_E: NDArray[np.complex128]
    partner_F: NDArray[np.complex128]
    antineutrino: NDArray[np.bool_]
    P: NDArray[np.complex128]
    # The table's other columns, for each mode.
    rows: pd.DataFrame
    total_E: NDArray[np.complex128]
    total_F: NDArray[np.complex128]
    partner_total_E: NDArray[np.complex128]
    partner_total_F: NDArray[np.complex128]
    # None if the table gives no energies.
    energy_MeV: NDArray[np.float64] | None


@dataclass(frozen=True, eq=False)
class Moments:
    """E, F and P have the shape (rows, 2, 2, 2): the row, neutrinos then antineutrinos, and the matrix in e and x.

    On the sphere F is (rows, 2, 3, 2, 2), and P is (rows, 2, 3, 3, 2, 2).
    """

    E: NDArray[np.complex128]
    F: NDArray[np.complex128]
    P: NDArray[np.complex128]
    # The table's other columns, which place each row and give its scale.
    rows: pd.DataFrame
    _is_conjugated: bool = field(default=False, repr=False)

    def examples(self) -> Examples:
        """Each helicity of each row, as a closure in the box is given it. Those with no moments are left out."""
        import numpy as np

        names = [f"number_{helicity}_cm3" for helicity in HELICITIES]
        if not set(names) <= set(self.rows.columns):
            raise InputError("These moments are of the bulb. Only those of the box give examples.")
        number = self.rows[names].to_numpy(float)
        row, own = np.nonzero(np.isfinite(self.E).all(axis=(2, 3)))

        # The rows of one time and cell are its groups.
        place: NDArray[Any] = np.arange(len(number))
        if "group" in self.rows.columns:
            place = self.rows.groupby([name for name in ("t_ns", "z_cm") if name in self.rows]).ngroup().to_numpy(int)

        def over_groups(values: NDArray[Any]) -> NDArray[Any]:
            sums = np.zeros_like(values)
            np.add.at(sums, place, values)
            return sums[place]

        whole = over_groups(number)

        def total(moment: NDArray[np.complex128]) -> NDArray[np.complex128]:
            share = (number / np.where(whole > 0, whole, 1)).reshape((-1, 2) + (1,) * (moment.ndim - 2))
            return over_groups(np.where(share > 0, share * moment, 0))

        def taken(
            moment: NDArray[np.complex128], helicity: NDArray[np.intp], number: NDArray[np.float64] = number
        ) -> NDArray[np.complex128]:
            shape = (-1,) + (1,) * (moment.ndim - 2)
            scale = (number[row, helicity] / number[row, own]).reshape(shape)
            values = np.where(scale > 0, scale * moment[row, helicity], 0)
            return values if self._is_conjugated else np.where(helicity.reshape(shape), values.conj(), values)

        total_E, total_F = total(self.E), total(self.F)
        rows = self.rows.iloc[row].reset_index(drop=True)
        return Examples(
            E=taken(self.E, own),
            F=taken(self.F, own),
            partner_E=taken(self.E, 1 - own),
            partner_F=taken(self.F, 1 - own),
            antineutrino=own.reshape(-1, 1, 1) == 1,
            P=taken(self.P, own),
            rows=rows,
            total_E=taken(total_E, own, whole),
            total_F=taken(total_F, own, whole),
            partner_total_E=taken(total_E, 1 - own, whole),
            partner_total_F=taken(total_F, 1 - own, whole),
            energy_MeV=rows["energy_MeV"].to_numpy(float).reshape(-1, 1, 1) if "energy_MeV" in rows.columns else None,
        )


def moments_of(table: pd.DataFrame, conjugate_antineutrinos: bool) -> Moments:
    import numpy as np

    def columns_of(names: NDArray[np.str_]) -> list[str]:
        return [f"{name}_{helicity}_{entry}" for helicity in HELICITIES for name in names.flat for entry in ENTRIES]

    def matrices(names: NDArray[np.str_]) -> NDArray[np.complex128]:
        entries = table[columns_of(names)].to_numpy(float).reshape(-1, 2, names.size, 4)
        ee, xx, real, imaginary = np.moveaxis(entries, 3, 0)
        ex = real + 1j * imaginary * [[1], [-1 if conjugate_antineutrinos else 1]]
        return np.stack([ee, ex, ex.conj(), xx], axis=-1).reshape(-1, 2, *names.shape, 2, 2)

    moments = [np.array(names) for names in (ON_SPHERE if "F_x_nu_ee" in table.columns else ON_AXIS)]
    columns = {column for names in moments for column in columns_of(names)}
    if {name for name in table.columns if name.startswith(("E_", "F_", "P_"))} != columns:
        raise InputError("These moments are not matrices in two flavours. Read their columns with `table`.")
    E, F, P = map(matrices, moments)
    return Moments(E, F, P, table.drop(columns=list(columns)), conjugate_antineutrinos)
