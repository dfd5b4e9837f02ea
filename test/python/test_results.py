import json
import shutil
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest
from tiny_suites import box, bulb

import bulbcheck

FIRST_RELEASE = Path(__file__).parents[1] / "fixtures" / "v1" / "run"


def test_the_frames_are_the_run_folders_files_and_outlast_it():
    run = bulbcheck.run(bulb("two-moment"), out=Path("-out"))
    stored = pa.ipc.open_file("-out/cases/small/two-moment/radial.arrow").read_all().to_pandas()
    assert run.summary == json.loads(Path("-out/summary.json").read_text())
    later = bulbcheck.run(bulb("two-moment", radii={"start_km": 12, "end_km": 13, "samples": 5}), out="-out")
    assert len(later.table("small", "two-moment", "radial")) == 5
    assert run.table("small", "two-moment", "radial").equals(stored)
    assert run.table("small", "two-moment", "radial").attrs["units"]["r_km"] == "km"
    assert len(run.metrics) == len(run.summary["cases"][0]["metrics"])
    assert run.verdicts[["case", "solver", "verdict"]].values.tolist() == [["small", "two-moment", "unchecked"]]
    with pytest.raises(bulbcheck.InputError, match="It has: moments, radial, spectra"):
        run.table("small", "two-moment", "ladder")
    with pytest.raises(bulbcheck.InputError, match='no case "far". It has: small'):
        run.table("far", "two-moment", "radial")
    with pytest.raises(bulbcheck.NotBlessed, match="A later run has replaced"):
        bulbcheck.bless(bulb("two-moment"), "first", from_run=run)


def test_the_first_releases_folder_opens_and_a_damaged_one_is_refused():
    run = bulbcheck.read(shutil.copytree(FIRST_RELEASE, "old"))
    case = run.summary["cases"][0]["id"]
    assert run.table(case, "multi-angle", "radial")["r_km"].is_monotonic_increasing
    Path("old/metrics.arrow").write_bytes(Path("old/metrics.arrow").read_bytes()[:-20])
    with pytest.raises(bulbcheck.InputError, match="metrics.arrow: it is damaged"):
        bulbcheck.read("old")
    with pytest.raises(bulbcheck.InputError, match="not a run folder"):
        bulbcheck.read(".")


def test_moments_are_hermitian_matrices_with_the_tables_entries():
    run = bulbcheck.run(box())
    table, moments = run.table("beams", "multi-angle", "moments"), run.moments("beams")
    assert moments.E.shape == (len(table), 2, 2, 2)
    assert moments.rows["z_cm"].equals(table["z_cm"])
    assert np.trace(moments.E, axis1=2, axis2=3) == pytest.approx(1)
    assert np.trace(moments.F[0], axis1=1, axis2=2) == pytest.approx([0.3, -0.3], abs=0.01)
    assert np.array_equal(moments.P, moments.P.conj().swapaxes(2, 3))
    assert np.array_equal(moments.P[:, 1, 0, 1], table["P_nubar_ex_re"] + 1j * table["P_nubar_ex_im"])
    assert moments.P[:, 1].imag.any()
    given = run.moments("beams", conjugate_antineutrinos=True)
    assert np.array_equal(given.P[:, 0], moments.P[:, 0]) and np.array_equal(given.P[:, 1], moments.P[:, 1].conj())


def test_names_stay_text_in_the_notebook():
    name = '"><img src=x>&amp;'
    run = bulbcheck.run(bulb({"use": "two-moment", "name": name}, id=f"</td>{name}", name=name))
    tags, texts = {}, []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update({tag: dict(attributes)})
    parser.handle_data = texts.append
    parser.feed(run._repr_html_())
    assert "img" not in tags
    assert name in texts and f"</td>{name}" in texts
    assert tags["iframe"]["srcdoc"].endswith(run.report.read_text(encoding="utf-8").split("<head>")[1])
    assert "allow-same-origin" not in tags["iframe"]["sandbox"]


def test_a_dictionarys_paths_are_from_the_working_folder_and_it_may_hold_numpys_numbers():
    Path("mine.py").write_text("def eddington_factor(f):\n    return (1 + 2 * f**2) / 3\n")
    Path("matter.csv").write_text("r_km,density_g_cm3,ye\n10,100,0.5\n20,50,0.5\n")
    matter = {"kind": "table", "file": Path("matter.csv")}
    run = bulbcheck.run(bulb("./mine.py", matter=matter, bulb_radius_km=np.int64(10)), cases="small")
    assert run.summary["cases"][0]["inputs"]["closures"][0]["use"] == "mine.py"
    assert sorted(path.name for path in Path().iterdir()) == ["matter.csv", "mine.py", "reports"]


def test_the_bar_counts_the_solves(monkeypatch, capsys):
    monkeypatch.setattr("bulbcheck._progress.DELAY_S", 0)
    bulbcheck.run(bulb("two-moment"), cache=False, progress=True)
    assert "/2 solves" in capsys.readouterr().err
    bulbcheck.run(bulb("two-moment"))
    assert capsys.readouterr().err == ""


def test_a_summarised_survey_has_the_same_verdicts_and_a_row_for_each_state():
    Path("cells.csv").write_text("id,n_nue,f_nue,n_nuebar,f_nuebar\na,2e33,0.1,1e33,0.1\nb,2e33,0.1,2e33,0.3\n")

    def survey(keep):
        case = {"id": "s", "states": {"file": "cells.csv"}, "evolve": False, "closures": ["minerbo"], "keep": keep}
        return bulbcheck.run({"version": 1, "name": keep, "testbed": "box", "cases": [case]})

    whole, brief = survey("all"), survey("summary")
    assert brief.verdicts.values.tolist() == whole.verdicts.values.tolist()
    assert brief.states("s")["f_nuebar"].tolist() == [0.1, 0.3]
    with pytest.raises(bulbcheck.InputError, match=r'Use states\("s"\)'):
        brief.table("s@a", "minerbo", "dispersion")


def test_groups_may_come_from_arrays():
    def group(q, nue, nuebar, nux):
        species = {
            "nue": {"number_density_cm3": nue, "absorption_per_cm": 0.24 * (q / 20) ** 2},
            "nuebar": {"number_density_cm3": nuebar, "absorption_per_cm": 0.023 * (q / 20) ** 2},
            "nux": {"number_density_cm3": nux},
            "nuxbar": {"number_density_cm3": nux},
        }
        return {"energy_MeV": q, "species": species}

    rows = np.array([[8, 1.2e33, 7e32, 3e32], [16, 1.3e33, 1.2e33, 4e32], [32, 5e32, 6e32, 3e32]])
    case = {"id": "disk", "box": "uniform", "evolve": False, "closures": [], "groups": [group(*row) for row in rows]}
    metrics = bulbcheck.run({"version": 1, "name": "groups", "testbed": "box", "cases": [case]}).metrics
    # This is the root of the isotropic dispersion relation, to four digits.
    assert metrics[metrics.metric == "growth_rate_per_s"].value.item() == pytest.approx(3.675e9, abs=5e5)
