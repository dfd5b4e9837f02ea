import functools
import threading
from pathlib import Path

import numpy as np
import pytest
from tiny_suites import box, bulb

import bulbcheck
from bulbcheck._closure_files import closure_file
from bulbcheck._forms import form_of

SLOPE = 2.0


def minerbo(f):
    return 1 / 3 + 2 * f**2 / 15 * (3 - abs(f) + 3 * f**2)


def ratio(run, solver):
    return run.table("small", solver, "radial")["lum_ratio_nu"].to_numpy()


def solves(run):
    return run.summary["timings"]["jobs"] - run.summary["timings"]["cached"]


class Polynomial:
    def __init__(self, weights):
        self.weights = np.array(weights)

    def __call__(self, x):
        return np.polyval(self.weights, x)


MINERBO = [2 / 5, -2 / 15, 2 / 5, 0, 1 / 3]


@pytest.mark.parametrize(
    ("function", "form"),
    [
        (lambda f: f, "eddington_factor"),
        (lambda x, N=3: x, "eddington_factor"),
        (lambda f, radius_km: f, "eddington_factor"),
        (np.cos, "eddington_factor"),
        (Polynomial([1]), "eddington_factor"),
        (lambda E, F: E, "pressure"),
        (lambda E, F, partner_E, partner_F, gamma=1: E, "pressure"),
        (lambda F, P, hE: F, "energy_density"),
        (lambda F, bulb_flux_factor: F, "energy_density"),
        (lambda N, F: (N, F), "mix"),
    ],
)
def test_the_arguments_tell_the_form(function, form):
    assert form_of(function, None, "It") == form


def test_a_form_that_the_arguments_leave_open_needs_a_name_or_a_word():
    def flux_factor(cos_theta_max):
        return (1 + cos_theta_max) / 2

    assert form_of(flux_factor, None, "It") == "flux_factor"
    assert form_of(flux_factor, "eddington_factor", "It") == "eddington_factor"
    for function in (lambda cos_theta_max: 1, lambda F: F, lambda a, b: a):
        with pytest.raises(bulbcheck.InputError, match="does not tell its form"):
            bulbcheck.verify(function)
    with pytest.raises(bulbcheck.InputError, match="The forms are"):
        bulbcheck.verify(minerbo, form="chi")


def test_functions_and_models_give_the_results_of_the_built_in_closures_that_they_restate():
    class Fitted:
        weights = np.array(MINERBO)

        def predict(self, features):
            return np.polyval(self.weights, features[:, 0])

    weights = np.array(MINERBO)
    factors = {
        "function": minerbo,
        "over an array": lambda f: np.polyval(weights, f),
        "partial": functools.partial(lambda f, c=0.0: minerbo(f) + 1 - c, c=1.0),
        "object": Polynomial(MINERBO),
        "regressor": Fitted(),
    }
    geometric = {"use": lambda cos_theta_max: (1 + cos_theta_max) / 2, "form": "flux_factor", "name": "geometric"}
    entries = [{"use": use, "name": name} for name, use in factors.items()]
    run = bulbcheck.run(bulb("minerbo", "one-moment", geometric, *entries))
    assert np.abs(ratio(run, "minerbo") - ratio(run, "one-moment")).max() > 1e-4
    for name, built_in in [*((name, "minerbo") for name in factors), ("geometric", "one-moment")]:
        # Ten times the tolerance of a step.
        assert ratio(run, name) == pytest.approx(ratio(run, built_in), abs=1e-6), name


def test_a_pytorch_module_is_given_tensors_and_leaves_training_mode():
    torch = pytest.importorskip("torch")
    line = torch.nn.Sequential(torch.nn.Linear(1, 1), torch.nn.Dropout()).double()
    torch.nn.init.constant_(line[0].weight, 0.6)
    torch.nn.init.constant_(line[0].bias, 0.4)
    run = bulbcheck.run(bulb(line, lambda f: 0.6 * f + 0.4))
    assert ratio(run, "Sequential") == pytest.approx(ratio(run, "lambda"), abs=1e-6)
    assert line.training


def test_verify_takes_a_pressure_closure_with_its_parameters():
    def turned(E, F, share=0.0):
        return E / 3 + share * np.real(E[:, :1, :1]) * np.eye(2)

    run = bulbcheck.verify(turned, suite=box(), params={"share": 0.1}, name="mine")
    holds = {each["name"]: each["holds"] for each in run.summary["verification"]["properties"]}
    assert holds["scaling"] and not holds["covariance"]
    assert (run.exit_code, run.passed, bool(run)) == (1, False, False)
    assert "covariance" in repr(run)


@pytest.mark.filterwarnings("ignore:.*no repeatable answer")
def test_a_function_of_flux_vectors_needs_its_form():
    def kershaw(E, F):
        f = np.einsum("niaa->ni", F).real / np.einsum("naa->n", E).real[:, None]
        shape = f[:, :, None] * f[:, None, :] + (1 - (f * f).sum(1))[:, None, None] * np.eye(3) / 3
        return shape[..., None, None] * E[:, None, None]

    with pytest.raises(bulbcheck.InputError, match='written for flux vectors.*or give form="pressure_3d"'):
        bulbcheck.run(box(kershaw))
    run = bulbcheck.run(box({"use": kershaw, "name": "mine", "form": "pressure_3d"}, "kershaw"))
    rates = run.metrics.query("metric == 'growth_rate_per_s'").set_index("solver")["value"]
    assert rates["mine"] == pytest.approx(rates["kershaw"], rel=1e-6)


def test_a_mixing_model_is_judged_on_what_it_returns():
    suite = box(lambda N, F: (N.mean(axis=2, keepdims=True) + 0 * N, F))
    for key in ("box", "times", "seed"):
        del suite["cases"][0][key]
    run = bulbcheck.run(suite)
    late = run.metrics.set_index(["solver", "metric"])["value"]
    assert late["lambda", "mean_number_ratio_nu"] == pytest.approx(0.5)


def test_a_mixing_model_with_flux_vectors_needs_its_form_and_is_judged_on_its_rate():
    def halved(N, F):
        return (N / 2).astype(np.float32), F * np.ones(3) * np.sign(N[..., None]), np.full(len(N), 2e9, np.float32)

    def suite_of(model):
        suite = box(model)
        for key in ("box", "times", "seed"):
            del suite["cases"][0][key]
        return suite

    with pytest.raises(bulbcheck.InputError, match='written for flux vectors.*or give form="mix_3d"'):
        bulbcheck.run(suite_of(halved))
    late = bulbcheck.run(suite_of({"use": halved, "form": "mix_3d"})).metrics.set_index(["solver", "metric"])["value"]
    assert late["halved", "mean_number_ratio_nu"] == pytest.approx(0.5)
    assert late["halved", "growth_rate_per_s"] == pytest.approx(2e9)


def test_tune_searches_keyword_defaults():
    def power(f, n=2.0, fixed=1.0):
        return (1 + 2 * f ** (n * fixed)) / 3

    with pytest.raises(bulbcheck.InputError, match="--range is `ranges`"):
        bulbcheck.tune(power, bulb())
    tuning = bulbcheck.tune(power, bulb(), ranges={"n": (2, 3)}, params={"fixed": 1}, max_trials=1, hold_out=[])
    trials = tuning.trials
    assert trials["n"].min() == 2 and trials["n"].max() == 3 and set(trials["fixed"]) == {1}
    scores = trials.set_index("n")["score"]
    assert scores[tuning.best["n"]] > scores[2.0]
    assert list(tuning.gains.index) == ["fitted"]
    assert "No case was held out" in repr(tuning)


def test_the_cache_serves_an_unchanged_function_and_none_whose_global_or_weights_have_changed(monkeypatch):
    model = Polynomial([2 / 3, 0, 1 / 3])

    def kershaw(f):
        return (1 + SLOPE * f**2) / (1 + SLOPE)

    suite = bulb(kershaw, model)
    first = bulbcheck.run(suite)
    assert solves(bulbcheck.run(suite)) == 0
    monkeypatch.setitem(globals(), "SLOPE", 3.0)
    model.weights[:] = [3 / 4, 0, 1 / 4]
    second = bulbcheck.run(suite)
    for name in ("kershaw", "Polynomial"):
        assert np.abs(ratio(second, name) - ratio(first, name)).max() > 1e-5
    assert ratio(second, "kershaw") == pytest.approx(ratio(second, "Polynomial"), abs=1e-6)


def test_any_edit_gives_another_file_though_no_sampled_call_might_show_it():
    cell = """
import numpy as np
LIMIT, WEIGHTS, KINDS = 0.5, np.zeros(2000), {"a", "b"}
class Table:
    rows = [1, 2]
def helper(f):
    return np.sin(f) + 1
def chi(f, n=2.0, *, on=True):
    return helper(f) * WEIGHTS[7] * n if f < LIMIT and "a" in KINDS else Table.rows[0]
"""

    def file_of(text, path="cell.py"):
        names = {"__name__": "__main__"}
        exec(compile(text, path, "exec"), names)
        return closure_file(names["chi"], None, None, "It")

    edits = [
        ("0.5", "0.5000000000000001"),
        ("np.zeros(2000)", "np.eye(2000)[1000]"),
        ('"b"', '"c"'),
        ("[1, 2]", "[1, 3]"),
        ("np.sin", "np.cos"),
        ("+ 1", "- 1"),
        ("[7]", "[8]"),
        ("2.0", "3.0"),
        ("True", "False"),
    ]
    assert len({file_of(cell), *(file_of(cell.replace(*edit)) for edit in edits)}) == 1 + len(edits)
    assert file_of(f"# moved down\n{cell}", "other-cell.py") == file_of(cell)


def test_a_baseline_and_the_cache_serve_another_process_and_an_edit_fails_the_check(output_of):
    closure = """
        import functools

        @functools.lru_cache
        def slope():
            return %s

        class Model:
            kinds = {"one", "two", "three", "four"}

            def __call__(self, f):
                return (1 + slope() * f**2) / (1 + slope()) if "two" in self.kinds else 0
        """
    check = """
        run = bulbcheck.check(bulb(Model()))
        print(run.passed, run.summary["timings"]["jobs"] == run.summary["timings"]["cached"])
        """
    blessed = output_of(closure % 2 + "print(bulbcheck.bless(bulb(Model()), 'first'))", "bless.py")
    assert Path(blessed) == Path("baselines/tiny/baseline.json").absolute()
    assert output_of("\n\n" + closure % 2 + check, "check.py") == "True True"
    edited = output_of(closure % 1 + check + "print(run)")
    assert edited.startswith("False False\nDOES NOT MATCH") and "small / Model: regressed\n" in edited


def test_a_module_of_the_authors_is_run_as_it_is_in_memory(monkeypatch):
    Path("own_module.py").write_text(
        "import own_module\nC = 0.0\nCLOSURE = {'name': 'own'}\n"
        "def eddington_factor(f):\n    return (1 + C * f**2) / (1 + own_module.C)\n"
    )
    monkeypatch.syspath_prepend(".")
    import own_module

    own_module.C = 2.0
    through = {"use": lambda f: own_module.eddington_factor(f), "name": "through"}
    run = bulbcheck.run(bulb(own_module.eddington_factor, through, lambda f: (1 + 2.0 * f**2) / 3.0))
    assert list(ratio(run, "own")) == list(ratio(run, "through")) == list(ratio(run, "lambda"))


def test_a_function_and_its_module_share_their_globals_in_a_solve(monkeypatch):
    Path("powers.py").write_text("N = 2.0\ndef chi(f):\n    return (1 + 2 * f**N) / 3\n")
    monkeypatch.syspath_prepend(Path.cwd())
    import powers

    def setting(f, n=2.0):
        powers.N = n
        return powers.chi(f)

    def importing(f):
        import powers

        return powers.chi(f)

    powers.N = 5.0
    run = bulbcheck.run(bulb({"use": setting, "params": {"n": 5}}, importing, lambda f: (1 + 2 * f**5.0) / 3))
    assert list(ratio(run, "setting")) == list(ratio(run, "importing")) == list(ratio(run, "lambda"))
    assert powers.N == 5.0


def test_a_module_that_cannot_be_copied_is_imported_with_a_warning(monkeypatch):
    Path("elsewhere").mkdir()
    Path("elsewhere/locked.py").write_text("import threading\nLOCK, C = threading.Lock(), 2\n")
    monkeypatch.syspath_prepend("elsewhere")
    import locked

    with pytest.warns(bulbcheck.BulbcheckWarning, match="imports your modules from their files"):
        assert bulbcheck.run(bulb(lambda f: (1 + locked.C * f**2) / 3)).passed


def test_what_cannot_be_copied_is_named():
    lock = threading.Lock()
    with pytest.raises(bulbcheck.InputError, match=r"cases\[0\].closures\[1\] uses `lock`"):
        bulbcheck.run(bulb("minerbo", lambda f: lock and f))
