"""Uncertified suites that solve in a fraction of a second."""


def species(luminosity_erg_s, mean_energy_MeV, eta):
    return {"luminosity_erg_s": luminosity_erg_s, "mean_energy_MeV": mean_energy_MeV, "eta": eta}


def bulb(*closures, name="tiny", **more):
    case = {
        "id": "small",
        "mixing": {"delta_m2_eV2": -2.7e-3, "theta_rad": 0.3},
        "bulb_radius_km": 10,
        "radii": {"start_km": 12, "end_km": 14, "samples": 21},
        "energies": {"min_MeV": 2, "max_MeV": 50, "points": 6, "spacing": "log"},
        "species": {
            "nue": species(2.05e49, 9.4, 3.9),
            "nuebar": species(2.55e49, 13, 2.3),
            "nux": species(1.698e49, 15.8, 2.1),
            "nuxbar": species(1.698e49, 15.8, 2.1),
        },
        "reference": {"angles": 40, "certify": False},
        "closures": list(closures),
    }
    return {"version": 1, "name": name, "cases": [{**case, **more}]}


def box(*closures):
    def beam(flux_factor):
        return {"number_density_cm3": 1.557e32, "angular": {"kind": "linear", "flux_factor": flux_factor}}

    case = {
        "id": "beams",
        "box": {"length_cm": 10, "cells": 16},
        "times": {"end_ns": 0.1, "samples": 11},
        "species": {"nue": beam(0.3), "nuebar": beam(-0.3)},
        "seed": {"kind": "gaussian", "amplitude": 0.01, "width_cm": 1},
        "reference": {"angles": 12, "certify": False},
        "closures": list(closures),
    }
    return {"version": 1, "name": "tiny-box", "testbed": "box", "cases": [case]}
