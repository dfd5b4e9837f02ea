import numpy as np

CLOSURE = {"parameters": {"gamma": {"min": 0, "max": 10}}}


def energy_density(F, P, h0, cos_theta_max, bulb_flux_factor, bulb_eddington_factor, self_interaction, gamma=0.7):
    f = bulb_flux_factor
    delta = P - bulb_eddington_factor / f * F
    E = (F - delta / f) / f
    A = h0 + self_interaction(E)
    size = 2 * np.hypot(A[:, :1, :1].real, abs(A[:, :1, 1:]))
    # A @ delta, written out: NumPy's matmul calls BLAS once for each matrix.
    product = A[:, :, :1] * delta[:, :1] + A[:, :, 1:] * delta[:, 1:]
    commutator = product - product.conj().transpose(0, 2, 1)
    return E + 1j * gamma * (1 - cos_theta_max) / 12**0.5 / (f * f * size) * commutator
