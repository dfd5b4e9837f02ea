"""Fits the network to the reference's moments in a run folder, and writes weights.npz beside this file."""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
from network import INPUTS, TERMS, Weights, layers, parts, predict

HIDDEN, STEPS, BATCH, RATE = 8, 2000, 512, 0.02
# It keeps the coefficients small where the table says nothing of them.
DECAY = 1e-5


def matrices(table: pa.Table, moment: str) -> np.ndarray:
    """One moment of both helicities as a closure is given it: (n, 2, 2), with antineutrinos conjugated."""
    both = []
    for helicity, sign in ("nu", 1), ("nubar", -1):
        ee, xx, re, im = (table[f"{moment}_{helicity}_{part}"].to_numpy() for part in ("ee", "xx", "ex_re", "ex_im"))
        ex = re + 1j * sign * im
        both.append(np.stack([ee, ex, ex.conj(), xx], axis=1).reshape(-1, 2, 2))
    stacked = np.concatenate(both)
    # A helicity with no neutrinos has nulls.
    return stacked[np.isfinite(stacked).all(axis=(1, 2))]


def train(E: np.ndarray, F: np.ndarray, P: np.ndarray) -> Weights:
    """Least squares in the entries of P, by Adam's method on random batches."""
    inputs, analytic, terms = parts(E, F)
    terms, wanted = terms.reshape(-1, TERMS, 4).view(float), (P - analytic).reshape(-1, 4).view(float)
    scale = np.mean(np.sum(wanted**2, axis=1))
    random = np.random.default_rng(1)
    weights = {
        "w1": random.normal(size=(INPUTS, HIDDEN)) / 2,
        "b1": random.normal(size=HIDDEN) / 2,
        "w2": np.zeros((HIDDEN, TERMS)),
        "b2": np.zeros(TERMS),
    }
    mean, square = ({name: np.zeros_like(value) for name, value in weights.items()} for _ in range(2))
    for step in range(1, STEPS + 1):
        rows = random.integers(len(inputs), size=BATCH)
        hidden, a = layers(weights, inputs[rows])
        miss = np.einsum("nk,nki->ni", a, terms[rows]) - wanted[rows]
        by_a = np.einsum("ni,nki->nk", miss, terms[rows]) * (1 - a**2) / (BATCH * scale)
        by_sum = by_a @ weights["w2"].T * (1 - hidden**2)
        slopes = {"w1": inputs[rows].T @ by_sum, "b1": by_sum.sum(0), "w2": hidden.T @ by_a, "b2": by_a.sum(0)}
        for name, slope in slopes.items():
            slope = slope + DECAY * weights[name]
            mean[name] += 0.1 * (slope - mean[name])
            square[name] += 0.001 * (slope**2 - square[name])
            move = mean[name] / (1 - 0.9**step) / (np.sqrt(square[name] / (1 - 0.999**step)) + 1e-12)
            weights[name] -= RATE * (1 - step / STEPS) * move
    return weights


def main(folder: str) -> None:
    files = sorted(Path(folder).glob("cases/*/multi-angle/moments.arrow"))
    if not files:
        sys.exit(f"{folder} has no table of the reference's moments. Run train.yaml first.")
    table = pa.concat_tables(pa.ipc.open_file(str(file)).read_all() for file in files)
    E, F, P = (matrices(table, moment) for moment in "EFP")
    weights = train(E, F, P)
    np.savez(Path(__file__).with_name("weights.npz"), **weights)
    before, after = (np.linalg.norm(got - P) / np.linalg.norm(P) for got in (parts(E, F)[1], predict(weights, E, F)))
    print(f"RMS error of P on {len(P)} states: {before:.1%} for Minerbo's, {after:.1%} with the network")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: python fit.py RUN_FOLDER")
    main(sys.argv[1])
