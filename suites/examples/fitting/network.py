"""A small network that corrects Minerbo's closure, in a form that cannot break its symmetries.

With f = tr F / tr E, e the traceless part of E, and D = F - f E,

    P = chi E + a0 f^2 (chi - f^2) e + 3 a1 f D

chi is Minerbo's. The network gives a0 and a1 from |f|, which no change of flavour basis, of scale or of the flux's sign
can move. Its terms are 0 with no flux and in a beam. Flavour's signal speeds are real so long as a0 > -1, which the
last tanh ensures.
"""

from __future__ import annotations

from typing import Dict

import numpy as np

Weights = Dict[str, np.ndarray]
INPUTS, TERMS = 1, 2


def trace(A: np.ndarray) -> np.ndarray:
    return (A[:, :1, :1] + A[:, 1:, 1:]).real


def parts(E: np.ndarray, F: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The network's inputs (n, INPUTS), Minerbo's P (n, 2, 2), and the terms that it weighs (n, TERMS, 2, 2)."""
    f = trace(F) / trace(E)
    e, D = E - trace(E) * np.eye(2) / 2, F - f * E
    size = np.minimum(1, np.abs(f))
    chi = 1 / 3 + 2 * size**2 / 15 * (3 - size + 3 * size**2)
    terms = np.stack([size**2 * (chi - size**2) * e, 3 * f * D], axis=1)
    return 2 * size[:, 0] - 1, chi * E, terms


def layers(weights: Weights, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The hidden layer, and the coefficients a0 and a1."""
    hidden = np.tanh(inputs @ weights["w1"] + weights["b1"])
    return hidden, np.tanh(hidden @ weights["w2"] + weights["b2"])


def predict(weights: Weights, E: np.ndarray, F: np.ndarray) -> np.ndarray:
    inputs, analytic, terms = parts(E, F)
    return analytic + np.einsum("nk,nkij->nij", layers(weights, inputs)[1], terms)
