import shutil
from pathlib import Path

import numpy as np
import pytest

import bulbcheck

CELLS = """id,n_nue,f_nue,n_nuebar,f_nuebar,n_nux,f_nux
disk,2e33,0.1,1e33,0.15,0.4e33,0.25
negative,-2e33,0.1,1e33,0.15,0.4e33,0.25
"""


def states():
    """A stable state whose entries all differ, then one with a gap in tau alone, then a deep crossing."""
    F4 = np.zeros((3, 2, 3, 4), np.float32)
    F4[:2, 0, 0], F4[:2, 1, 0] = [0.01, 0.02, 0.03, 2], [0.04, 0.05, 0.06, 1]
    F4[:2, 0, 1:], F4[:2, 1, 1:] = [0.07, 0.08, 0.09, 0.5], [0.10, 0.11, 0.12, 0.4]
    F4[1, 0, 2, 0] = np.nan
    F4[2, 0, 0], F4[2, 1, 0] = [1 / 3, 0, 0, 1], [-1 / 3, 0, 0, 1]
    return F4 * np.float32(1e33)


def test_an_array_comes_back_as_frames_and_arrays_in_its_own_layout():
    given = states()
    with pytest.warns(bulbcheck.BulbcheckWarning):
        made = bulbcheck.training_set(given, case_keys={"reference": {"certify": False}}, threads=1)
    assert list(made.rows["id"]) == ["0", "1", "2"]
    assert list(made.rows["status"]) == ["unchecked", "unusable", "unchecked"]
    assert not made.certified.any()
    assert made.start.dtype == made.late.dtype == made.stable.dtype == np.float32
    np.testing.assert_array_equal(made.start[::2], given[::2])
    np.testing.assert_array_equal(made.late[0], given[0])
    np.testing.assert_array_equal(made.stable, [1, np.nan, 0])
    assert np.isnan(made.late[1]).all()
    # Its two sides are equal, so it ends in equipartition. All of it lies along x.
    np.testing.assert_allclose(made.late[2] / 1e33, given[2].mean(axis=1, keepdims=True).repeat(3, 1) / 1e33, atol=0.05)
    assert abs(made.wavevector[2, 0]) > 100 * np.abs(made.wavevector[2, 1:]).max()
    assert made.growth_rate[2] > 0


def test_a_set_from_a_file_gives_frames_and_arrays_wherever_it_is_copied():
    Path("cells.csv").write_text(CELLS)
    with pytest.warns(bulbcheck.BulbcheckWarning) as warnings:
        folder = bulbcheck.training_set("cells.csv", table_keys={"flavours": 4}).folder
    assert any("1 of 2 rows are not certified" in str(each.message) for each in warnings)
    shutil.move(str(folder / "training-set.arrow"), "copy.arrow")
    made = bulbcheck.read_training_set("copy.arrow")
    assert (len(made), made.late.shape, list(made.certified)) == (2, (2, 2, 3, 4), [True, False])
    np.testing.assert_allclose(made.late[0, 1] / 1e33, [[0, 0, 0.15, 1], [0, 0, 0.025, 0.1], [0, 0, 0.025, 0.1]], 1e-6)
    assert not made.uncertainty[0].any()
    assert bulbcheck.training_set(states()[:1, :, :2]).late.shape == (1, 2, 2, 4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda F4: F4.transpose(0, 3, 1, 2), "transpose"),
        (lambda F4: F4[:0], "of shape"),
        (lambda F4: F4 * [[1], [1], [2]], "mu and tau differ in the states 0,"),
        (lambda F4: F4 / 1e34, "normalised.*\n.*`table_keys`"),
    ],
)
def test_a_bad_array_is_refused(change, message):
    with pytest.raises(bulbcheck.InputError, match=message):
        bulbcheck.training_set(change(states()))
