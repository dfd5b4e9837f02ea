"""Made-up inputs for each form of function, with the shapes that the solvers give them."""

from __future__ import annotations

from typing import Any, Callable, Iterator

import numpy as np

from ._forms import forms, signature_of

# Flux factors that cover their range, and avoid round numbers.
SPREAD = (np.arange(64) + 0.37) / 64
RADII_KM = (10.7, 37.0, 240.0)
BULB_RADIUS_KM = 10.0


def geometry(radius_km: float, ones: Any) -> dict[str, Any]:
    """That of a half-isotropic bulb. `ones` has the shape of an input that differs from mode to mode."""
    cosine = (1 - (BULB_RADIUS_KM / radius_km) ** 2) ** 0.5
    return {
        "radius_km": radius_km,
        "cos_theta_max": cosine,
        "bulb_flux_factor": ones * (1 + cosine) / 2,
        "bulb_eddington_factor": ones * (1 + cosine + cosine**2) / 3,
    }


def matrices(turn: float) -> Any:
    """Positive Hermitian matrices of unit trace, each of a different flavour."""
    angle = 7 * SPREAD + turn
    diagonal, coherence = 0.3 * np.cos(angle), 0.3 * np.sin(angle) * np.exp(3j * angle)
    return np.moveaxis(np.array([[0.5 + diagonal, coherence], [coherence.conj(), 0.5 - diagonal]]), 2, 0)


def self_interaction(moment: Any) -> Any:
    return np.mean(moment, 0) - np.trace(np.mean(moment, 0)) * np.eye(2) / 2


def made_up(place: int, entry: str, dtype: str, shape: list[int], **_: Any) -> Any:
    """An input of which only the description is known. The first is the largest, as a density is beside its flux."""
    if entry == "weight":
        return self_interaction
    entries = {"matrix": matrices(place), "flag": SPREAD > 0.5, "count": np.full(1, len(SPREAD))}.get(entry, 1 + SPREAD)
    scale = 0.3 if place and entry in ("matrix", "number") else 1
    array = np.resize(scale * entries, shape).astype(dtype)
    return array if shape else array.item()


def in_groups(E: Any, F: Any, partner_E: Any, partner_F: Any, antineutrino: Any) -> dict[str, Any]:
    """The inputs of a pressure closure, with each mode as one of two unlike groups."""
    own = dict(E=E, F=F, partner_E=partner_E, partner_F=partner_F)
    names = ("total_E", "total_F", "partner_total_E", "partner_total_F")
    totals = {name: 0.4 * moment + 0.6 * np.roll(moment, 5, axis=0) for name, moment in zip(names, own.values())}
    return {**own, **totals, "antineutrino": antineutrino, "energy_MeV": 3 + 57 * SPREAD.reshape(-1, 1, 1)}


def inputs_of(form: str) -> Iterator[dict[str, Any]]:
    """A form that has no physical inputs below gets some that follow from its description."""
    column = SPREAD.reshape(-1, 1, 1)
    antineutrino = np.arange(len(SPREAD)).reshape(column.shape) >= len(SPREAD) / 2
    if form in ("mix", "mix_3d"):
        for flavours in (2, 3):
            phase = np.arange(16 * flavours).reshape(8, 2, flavours)
            N = 1e32 * (2 + np.cos(phase))
            vectors = 0.4 * N[..., None] * np.sin(phase[..., None] * [1.7, 2.3, 2.9])
            yield {"N": N, "F": vectors if form == "mix_3d" else 0.6 * N * np.sin(1.7 * phase)}
    elif form == "pressure":
        for sign in (1, -1):
            F, partner_F = sign * column * matrices(0.05), column[::-1] * matrices(1.05)
            yield in_groups(matrices(0), F, matrices(1), partner_F, antineutrino)
    elif form == "pressure_3d":
        # Each component has a flavour of its own, so that no two fluxes are parallel.
        vectors = np.stack([part * matrices(0.05 * i) for i, part in enumerate((0.48, -0.6, 0.64), 1)], axis=1)
        for sign in (1, -1):
            F, partner_F = sign * column[:, None] * vectors, column[::-1, None] * np.roll(vectors, 1, axis=1)
            yield in_groups(matrices(0), F, matrices(0.2), partner_F, antineutrino)
    elif form == "energy_density":
        traceless = matrices(2) - np.eye(2) / 2
        for radius_km in RADII_KM:
            yield {
                **geometry(radius_km, np.ones_like(column)),
                **dict(zip(("hE", "hF", "vacuum_direction", "matter"), traceless[::16])),
                "F": matrices(0),
                "P": (0.6 + 0.4 * column) * matrices(0.05),
                "h0": traceless,
                "energy_MeV": 2 + 48 * column,
                "omega": np.where(antineutrino, -1, 1) / (1 + column),
                "antineutrino": antineutrino,
                "self_interaction": self_interaction,
            }
    elif form in ("eddington_factor", "flux_factor"):
        for radius_km in RADII_KM:
            yield {"f": SPREAD.copy(), **geometry(radius_km, np.ones_like(SPREAD))}
        # A factor may be written for single numbers.
        for k, f in enumerate(SPREAD.tolist()):
            yield {"f": f, **geometry(RADII_KM[k % len(RADII_KM)], 1.0)}
    else:
        for slots in forms()[form]:
            yield {name: made_up(place, **slot) for place, (name, slot) in enumerate(slots.items())}


def calls_of(function: Callable[..., Any], form: str) -> Iterator[tuple[list[Any], dict[str, Any]]]:
    """Arguments and keywords. Each input comes twice, with the parameters at their defaults and then beside them."""
    try:
        given = list(signature_of(function).parameters.values())
    except (TypeError, ValueError):
        given = []
    for inputs in inputs_of(form):
        for is_moved in (False, True):
            args: list[Any] = []
            keywords = {}
            for i, each in enumerate(given):
                is_number = type(each.default) in (int, float)
                # A pressure closure's energy is a parameter if it has a number as its default.
                is_parameter = is_number and each.name == "energy_MeV" and form.startswith("pressure")
                value = None if is_parameter else inputs.get(each.name)
                if value is None and i == 0 and each.default is each.empty:
                    value = inputs.get("f")
                elif value is None and is_moved and is_number:
                    # A default of zero may switch off the very part that differs.
                    value = each.default + (1 if type(each.default) is int else 0.1)
                if value is not None and len(args) == i and each.kind != each.KEYWORD_ONLY:
                    args.append(value)
                elif value is not None:
                    keywords[each.name] = value
            # A ufunc does not name its argument.
            yield args if given else [inputs.get("f")], keywords
