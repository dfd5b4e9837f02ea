"""The closure: the network, with the weights that fit.py wrote."""

from pathlib import Path

import numpy as np
from network import predict

WEIGHTS = dict(np.load(Path(__file__).with_name("weights.npz")))


def pressure(E: np.ndarray, F: np.ndarray) -> np.ndarray:
    return predict(WEIGHTS, E, F)
