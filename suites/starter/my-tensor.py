"""Kershaw's tensor of the trace, and its response to the part of F that does not go with E."""

import numpy as np

CLOSURE = {"parameters": {"response": {"min": 0, "max": 1, "description": "0 is the built-in kershaw"}}}


# E is (n, 2, 2), F is (n, 3, 2, 2), and P is (n, 3, 3, 2, 2). It may also take partner_E and partner_F,
# the sums over groups total_E, total_F, partner_total_E and partner_total_F, and energy_MeV.
# An argument with a number as its default is a parameter.
def pressure_3d(E, F, response=1.0):
    f = np.einsum("niaa->ni", F).real / np.einsum("naa->n", E).real[:, None]
    f = f[:, :, None, None]
    flux = f * E[:, None]
    skew = response * (F - flux)
    half = f[:, :, None] * (flux / 2 + skew)[:, None, :]
    P = half + half.swapaxes(1, 2)
    isotropic = (E - (f * (flux + 2 * skew)).sum(axis=1)) / 3
    for i in range(3):
        P[:, i, i] += isotropic
    return P
