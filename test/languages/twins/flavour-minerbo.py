import numpy as np


def chi(flux, number):
    f = np.minimum(1, np.abs(flux / number))
    return 1 / 3 + 2 * f * f / 15 * (3 - f + 3 * f * f)


def pressure(E, F):
    number, flux = (np.einsum("nii->ni", M).real for M in (E, F))
    total, total_flux = number.sum(1, keepdims=True), flux.sum(1, keepdims=True)
    share = 1e-4
    for M in (E - F, E + F):
        share = share + np.maximum(0, -2 * np.linalg.eigvalsh(M)[:, :1]) / total
    P = chi(total_flux, total)[:, :, None] * E
    P[:, [0, 1], [0, 1]] = chi(flux + share * total_flux, number + share * total) * number
    return P
