"""Other programs open our Arrow files, by the footer and as the stream that follows the first eight bytes."""

import io
import shutil
from pathlib import Path

import pyarrow as pa
import pytest
from tiny_suites import bulb

import bulbcheck

RELEASED = Path(__file__).parents[1] / "fixtures" / "v1" / "history.arrow"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("arrow")
    shutil.copy(RELEASED, folder / "released.arrow")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setenv("BULBCHECK_CACHE", str(folder / "cache"))
        suite = bulb("minerbo", reference={"angles": 40})
        bulbcheck.bless(suite, "first", force=True)
        for history in ("new.arrow", "new.arrow", "released.arrow"):
            bulbcheck.check(suite, history=history, out="out")
    found = list(folder.rglob("*.arrow"))
    assert {"new", "released", "trend", "metrics", "radial", "ladder"} <= {path.stem for path in found}
    return found


def by_pyarrow(data):
    return pa.ipc.open_stream(data[8:]).read_all().to_pylist()


def by_polars_as_file(data):
    return pytest.importorskip("polars").read_ipc(data).to_dicts()


def by_polars(data):
    return pytest.importorskip("polars").read_ipc_stream(data[8:]).to_dicts()


def by_nanoarrow(data):
    return pytest.importorskip("nanoarrow").ArrayStream.from_readable(io.BytesIO(data[8:])).read_all().to_pylist()


@pytest.mark.parametrize("read", [by_pyarrow, by_polars_as_file, by_polars, by_nanoarrow])
def test_every_reader_finds_the_same_rows(files, read):
    for path in files:
        table = pa.ipc.open_file(path).read_all()
        table.validate(full=True)
        assert table.num_rows and read(path.read_bytes()) == table.to_pylist(), path
