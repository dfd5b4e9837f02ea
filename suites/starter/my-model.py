"""The box-like rule: flavours share the crossing's small side, and the other side keeps the lepton number."""

import numpy as np

CLOSURE = {"parameters": {"strength": {"min": 0, "max": 1.3, "description": "1 shares the small side equally"}}}
RAYS = 200


# N and F have the shape (states, 2, flavours): neutrinos then antineutrinos, and e first.
def mix(N: np.ndarray, F: np.ndarray, strength: float = 1.0) -> "tuple[np.ndarray, np.ndarray]":
    v = (2 * np.arange(RAYS) + 1) / RAYS - 1
    f = F / np.maximum(N, 1e-300)
    # Each flavour is rebuilt as exp(Z v), with an approximate Z.
    shape = np.exp((f * (3 - f**2) / (1.003 - f**2))[..., None] * v)
    rays = N[..., None] * (shape / shape.sum(-1, keepdims=True))
    excess = rays[:, :, 0] - rays[:, :, 1]
    G = excess[:, 0] - excess[:, 1]
    above, below = (np.maximum(sign * G, 0).sum(-1, keepdims=True) for sign in (1, -1))
    share = np.minimum(above, below) / np.maximum(np.where(G > 0, above, below), 1e-300)
    flavours = N.shape[2]
    lost = strength * (1 - 1 / flavours) * share[:, None] * excess
    gain = np.array([-1] + [1 / (flavours - 1)] * (flavours - 1))
    return N + lost.sum(-1)[..., None] * gain, F + (lost * v).sum(-1)[..., None] * gain
