"""The box-like rule on the sphere, with the usual rate: the geometric mean of the crossing's two sides."""

import numpy as np

CLOSURE = {"parameters": {"strength": {"min": 0, "max": 1.3, "description": "1 shares the small side equally"}}}
RATE_PER_DENSITY = 1.9255e-22  # sqrt2 GF / hbar, in cm3/s

# Directions along a spiral over one hemisphere, and their opposites.
HALF = 400
z, azimuth = (np.arange(HALF) + 0.5) / HALF, 2.39996323 * np.arange(HALF)
upper = np.stack([np.sqrt(1 - z**2) * np.cos(azimuth), np.sqrt(1 - z**2) * np.sin(azimuth), z], -1)
v = np.concatenate([upper, -upper])


# N has the shape (states, 2, flavours): neutrinos then antineutrinos, and e first. F has x, y and z after that.
def mix_3d(N: np.ndarray, F: np.ndarray, strength: float = 1.0) -> "tuple[np.ndarray, np.ndarray, np.ndarray]":
    f = F / np.maximum(N, 1e-300)[..., None]
    square = (f**2).sum(-1, keepdims=True)
    # Each flavour is rebuilt as exp(Z . v), with an approximate Z.
    shape = np.exp((f * (3 - square) / (1.003 - square)) @ v.T)
    rays = N[..., None] * (shape / shape.sum(-1, keepdims=True))
    excess = rays[:, :, 0] - rays[:, :, 1]
    G = excess[:, 0] - excess[:, 1]
    above, below = (np.maximum(sign * G, 0).sum(-1, keepdims=True) for sign in (1, -1))
    share = np.minimum(above, below) / np.maximum(np.where(G > 0, above, below), 1e-300)
    flavours = N.shape[2]
    lost = strength * (1 - 1 / flavours) * share[:, None] * excess
    gain = np.array([-1] + [1 / (flavours - 1)] * (flavours - 1))
    rate = RATE_PER_DENSITY * np.sqrt(above * below)[:, 0]
    return N + lost.sum(-1)[..., None] * gain, F + (lost @ v)[:, :, None] * gain[:, None], rate
