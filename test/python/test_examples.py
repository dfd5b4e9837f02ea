"""A closure's own table has the P that it gave, so its examples must be just what it was given."""

import inspect

import numpy as np
import pytest
from tiny_suites import box, bulb

import bulbcheck


def echo(own, partner, antineutrino):
    """A small term that changes with the helicity, the partner's scale and any conjugation."""
    turn = np.array([[0, -1j], [1j, 0]])
    return 0.02 * (1 + antineutrino) * (partner + own @ turn + turn @ own)


def pressure(E, F, partner_E, partner_F, antineutrino):
    return E / 3 + echo(F, partner_E + partner_F, antineutrino)


def pressure_3d(E, F, partner_E, partner_F, antineutrino):
    lean = echo(F, partner_F + partner_E[:, None], antineutrino[:, None])[:, :, None] * np.arange(3)[:, None, None]
    # This leaves the signal speeds real at the start, without which nothing is evolved.
    lean *= abs(E[:, 0, 1, None, None, None, None]) ** 2
    return np.eye(3)[:, :, None, None] * E[:, None, None] / 3 + lean + lean.swapaxes(1, 2)


def suite_of(closure, nue, nuebar, nuebar_cm3=1e32):
    suite = box(closure)
    species = suite["cases"][0]["species"]
    species["nue"]["angular"]["flux_factor"], species["nuebar"]["angular"]["flux_factor"] = nue, nuebar
    species["nuebar"]["number_density_cm3"] = nuebar_cm3
    return suite


@pytest.mark.parametrize(
    "closure, nue, nuebar, space",
    [(pressure, 0.3, -0.3, ()), (pressure_3d, [0.1, 0.2, 0.2], [0.1, 0, -0.3], (3,))],
)
def test_examples_are_what_a_closure_is_given(closure, nue, nuebar, space):
    run = bulbcheck.run(suite_of(closure, nue, nuebar))
    true = run.moments("beams").examples()
    n = 2 * 11 * 16
    assert (true.E.shape, true.F.shape, true.P.shape) == ((n, 2, 2), (n, *space, 2, 2), (n, *space, *space, 2, 2))
    assert np.trace(true.F[:2], axis1=-2, axis2=-1) == pytest.approx(np.array([nue, nuebar]))
    assert true.rows["t_ns"].iloc[-1] == 0.1
    for conjugate in (False, True):
        own = run.moments("beams", closure.__name__, conjugate_antineutrinos=conjugate).examples()
        assert closure(own.E, own.F, own.partner_E, own.partner_F, own.antineutrino) == pytest.approx(own.P, abs=1e-14)


def test_examples_have_the_sums_and_energies_that_a_closure_is_given():
    def pressure(E, F, total_E, total_F, partner_total_E, partner_total_F, energy_MeV, antineutrino):
        sums = total_E + 2 * total_F + 3 * partner_total_E + 4 * partner_total_F
        return (0.3 + energy_MeV / 1000) * E + echo(F, sums, antineutrino)

    suite = suite_of(pressure, 0.3, -0.3)
    first, second = suite["cases"][0].pop("species"), suite_of(pressure, 0.1, -0.2, 3e31)["cases"][0]["species"]
    suite["cases"][0]["groups"] = [
        {"energy_MeV": 8, "species": first},
        {"energy_MeV": 20, "species": second},
        {"energy_MeV": 40, "species": {"nue": second["nue"]}},
    ]
    own = bulbcheck.run(suite).moments("beams", "pressure").examples()
    assert len(own.E) == 5 * 11 * 16
    given = {name: getattr(own, name) for name in inspect.signature(pressure).parameters}
    assert pressure(**given) == pytest.approx(own.P, abs=1e-14)


def test_an_absent_helicity_gives_no_examples_and_an_empty_partner():
    examples = bulbcheck.run(suite_of("minerbo", 0.3, 0, nuebar_cm3=0)).moments("beams").examples()
    assert len(examples.E) == 11 * 16 and not examples.antineutrino.any() and not examples.partner_F.any()


def test_the_bulb_has_no_examples():
    with pytest.raises(bulbcheck.InputError, match="of the bulb"):
        bulbcheck.run(bulb("two-moment")).moments("small").examples()
