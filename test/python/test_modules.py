"""A function runs with the modules that it had in memory, or is refused.

Each scene is a script that makes `chi`, with the modules beside it. Every file says that the exponent N is 2, and every
script makes it 5.
"""

import json
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

MODEL = """
    N = 2
    def power(f):
        return f**N
    class Power:
        def __call__(self, f):
            return f**N
    """
# It cannot be copied, so the solver imports its file.
NATIVE = MODEL + "\n    import ctypes\n    LIBC = ctypes.CDLL(None)\n    LIBC.abs(-1)\n"
FILES = {
    "model.py": MODEL,
    "native.py": NATIVE,
    "outer.py": "def power(f):\n    import model\n    return model.power(f)",
    "lib/model.py": MODEL,
    "package/__init__.py": "",
    "package/model.py": MODEL,
    "package/outer.py": "def power(f):\n    from . import model\n    return model.power(f)",
    "site-packages/installed.py": MODEL,
}
COPY = """
import json, warnings
from bulbcheck._closure_files import closure_file
from bulbcheck._program import variables_for_functions
with warnings.catch_warnings(record=True) as caught:
    try:
        found = {"file": str(closure_file(chi, None, None, "It")), "variables": variables_for_functions()}
    except bulbcheck.InputError as error:
        found = {"refusal": str(error)}
print(json.dumps({**found, "warnings": [str(each.message) for each in caught]}))
"""


@pytest.fixture
def copied(output_of, monkeypatch):
    """Runs a scene. Gives its refusal, or its closure file and what that makes of f = 0.5 in another process."""

    def run(scene, **more):
        for name, text in {**FILES, **{f"{name}.py": text for name, text in more.items()}}.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(textwrap.dedent(text))
        found = json.loads(output_of('sys.path.append("site-packages")\n' + textwrap.dedent(scene) + "\n" + COPY))
        if "file" in found:
            for name, value in found["variables"].items():
                monkeypatch.setenv(name, value)
            ask = f"import runpy; print(runpy.run_path({found['file']!r})['eddington_factor'](0.5))"
            found["value"] = float(subprocess.check_output([sys.executable, "-B", "-c", ask], cwd="/"))
        return found

    return run


SCENES = {
    "a global that the function sets": """
        import model
        def chi(f):
            model.N = 5
            return model.power(f)
        """,
    "an import inside the function": """
        import model
        model.N = 5
        def chi(f):
            from model import power
            return power(f)
        """,
    "an import inside another module's function": "import model, outer\nmodel.N = 5\nchi = outer.power",
    "a relative import": "from package import model, outer\nmodel.N = 5\nchi = outer.power",
    "importlib": """
        import importlib, model
        model.N = 5
        chi = lambda f: importlib.import_module("mod" + "el").power(f)
        """,
    "a folder with no __init__.py": "import lib.model\nlib.model.N = 5\nchi = lambda f: lib.model.power(f)",
    "such a folder, imported inside": """
        import lib.model
        lib.model.N = 5
        def chi(f):
            import lib.model
            return lib.model.power(f)
        """,
    "a replaced function": "import model, outer\nmodel.power = lambda f: f**5\nchi = outer.power",
    "a replaced method": "import model\nmodel.Power.__call__ = lambda self, f: f**5\nchi = model.Power()",
    "a file edited since": """
        import model, outer
        model.N = 5
        open("model.py", "w").write("raise SyntaxError")
        chi = outer.power
        """,
    "a module that another has since replaced": """
        import model as old
        del sys.modules["model"]
        import model as new
        def chi(f):
            old.N, new.N = 4, 1
            return old.power(f) * new.power(f)
        """,
    "a module with no file": """
        import types
        sys.modules["settings"] = types.ModuleType("settings")
        sys.modules["settings"].N = 5
        def chi(f):
            import settings
            return f**settings.N
        """,
    "an installed package that is registered with cloudpickle": """
        import cloudpickle, installed
        cloudpickle.register_pickle_by_value(installed)
        installed.N = 5
        chi = installed.power
        """,
    "a cached property": """
        import functools
        class Model:
            @functools.cached_property
            def n(self):
                return 5
            def __call__(self, f):
                return f**self.n
        chi = Model()
        """,
}


@pytest.mark.parametrize("scene", SCENES)
def test_the_copy_has_what_was_in_memory(copied, scene):
    found = copied(SCENES[scene])
    assert (found.get("value"), found["warnings"]) == (0.5**5, []), found


@pytest.mark.parametrize(
    "scene",
    [
        "import native\nnative.N = 5\nchi = lambda f: native.power(f)",
        "import native\nnative.power = lambda f: f**5\nchi = lambda f: native.power(f)",
        "import native\ndef chi(f):\n    import native\n    native.N = 5\n    return native.power(f)",
    ],
)
def test_a_module_that_cannot_be_copied_is_given_its_variables(copied, scene):
    found = copied(scene)
    assert found.get("value") == 0.5**5, found
    assert "except `native.LIBC`" in found["warnings"][0]


def test_such_a_module_is_refused_once_its_code_differs_though_no_test_input_shows_that(copied):
    found = copied("""
        import native
        text = open("native.py").read()
        open("native.py", "w").write(text.replace("return f**N", "return f**N + (f == 0.5)", 1))
        chi = lambda f: native.power(f)
        """)
    assert "does not make `native.power` as it is in memory" in found["refusal"]


@pytest.mark.parametrize(
    "scene",
    [
        "import installed\ninstalled.N = 5\nchi = installed.power",
        "import installed\ninstalled.N = 5\nchi = lambda f, gain=0.0: f + gain * installed.power(f)",
        "import installed\ninstalled.N = 5\nchi = lambda E, F: E * installed.power(F.real)",
        "import installed\ninstalled.N = 5\nchi = lambda N, F: (N, F * installed.power(F / N))",
        "import installed\ninstalled.N = 5\nchi = lambda F, self_interaction: installed.power(self_interaction(F)) + F",
        "import math\nmath.pi = 3\nchi = lambda f: math.sin(f / math.pi)",
        "import installed\nopen(installed.__file__, 'a').write('N = 5')\nchi = installed.power",
    ],
)
def test_a_change_to_an_installed_package_is_refused(copied, scene):
    assert "does not answer in the solver's process as it does here" in copied(scene)["refusal"]


@pytest.mark.parametrize("name", ["model", "native"])
def test_the_cache_tells_apart_the_modules_that_a_function_imports(copied, name):
    scene = f"import {name}\n{name}.N = %d\ndef chi(f):\n    import {name}\n    return {name}.power(f)"
    first, same, other = (copied(scene % n)["file"] for n in (5, 5, 6))
    assert first == same != other


def test_test_inputs_leave_the_authors_process_as_it_was(copied):
    found = copied("""
        import atexit, os, model
        atexit.register(lambda: model.N == 2 or os._exit(1))
        def chi(f):
            model.N = 5
            print("called", file=sys.stderr)
            return model.power(f) if isinstance(f, float) else os._exit(1)
        """)
    assert found["value"] == 0.5**5
    assert "could not be compared" in found["warnings"][0]


@pytest.mark.skipif(sys.version_info < (3, 14), reason="Annotations are evaluated at once before Python 3.14.")
def test_annotations_may_name_what_only_a_type_checker_imports(copied):
    typed = """
        import dataclasses, functools
        from typing import TYPE_CHECKING
        if TYPE_CHECKING:
            from numpy.typing import NDArray
        SCALE: NDArray = 1
        @functools.lru_cache
        def one() -> NDArray:
            return SCALE
        @dataclasses.dataclass
        class Power:
            n: NDArray
            def __call__(self, f: NDArray) -> NDArray:
                return one() * f**self.n
        """
    for scene in (typed + "\n        chi = Power(5)", "import typed\nchi = lambda f: typed.Power(5)(f)"):
        found = copied(scene, typed=typed)
        assert (found.get("value"), found["warnings"]) == (0.5**5, []), found
