"""A small two-moment code for the periodic box: python3 moment_code.py PROBLEM OUT CELLS

It evolves the flavour vectors of E and F, with the closure P = E/3 and first-order (Rusanov) fluxes.
"""

import json
import sys

import numpy as np


def main(problem_file: str, out_file: str, cells: int) -> None:
    with open(problem_file) as file:
        problem = json.load(file)
    species, constants, seed = problem["species"], problem["constants"], problem["seed"]["table"]
    length = problem["length_cm"]
    dz = length / cells
    z = (np.arange(cells) + 0.5) * dz - length / 2
    tilt = np.stack([np.interp(z, seed["z_cm"], seed[axis], period=length) for axis in ("sx", "sy", "sz")], -1)

    # The state's axes are: E or F, neutrinos or antineutrinos, cell, and the vector's x, y and z.
    pairs = [(species["nue"], species["nux"]), (species["nuebar"], species["nuxbar"])]
    state = np.array([[(e[key] - x[key]) * tilt for e, x in pairs] for key in ("E_cm3", "F_cm3")])
    totals = np.array([e["E_cm3"] + x["E_cm3"] for e, x in pairs])

    def slope(state: np.ndarray) -> np.ndarray:
        E, F = state
        h_E, h_F = (constants["sqrt2_GF_cm2"] * sign * (moment[0] - moment[1]) for sign, moment in ((1, E), (-1, F)))
        flux = np.array([F, E / 3])
        ahead, flux_ahead = (np.roll(each, -1, axis=2) for each in (state, flux))
        at_face = (flux + flux_ahead - (ahead - state) / np.sqrt(3)) / 2
        return np.cross(h_E, state) + np.cross(h_F, flux) - (at_face - np.roll(at_face, 1, axis=2)) / dz

    times = np.linspace(0, problem["end_ns"], problem["samples"])
    between = times[1] * constants["c_cm_per_ns"]
    steps = int(np.ceil(between / min(dz, 0.1 / (constants["sqrt2_GF_cm2"] * totals.sum()))))
    dt = between / steps
    numbers = []
    for _ in times:
        numbers.append((totals + state[0, :, :, 2].mean(axis=1)) / 2)
        for _ in range(steps):
            first = state + dt * slope(state)
            second = (3 * state + first + dt * slope(first)) / 4
            state = (state + 2 * (second + dt * slope(second))) / 3
    table = np.column_stack([times, np.array(numbers) / numbers[0]])
    np.savetxt(out_file, table, header="t_ns number_ratio_nu number_ratio_nubar")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
