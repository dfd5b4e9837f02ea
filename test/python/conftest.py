"""The tests use the installed package, each from an empty folder. .ci/run installs it where there is no Node."""

import subprocess
import sys
import textwrap
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BULBCHECK_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.delenv("PYTHON", raising=False)
    # Node would read them at every start, and no test uses the network.
    monkeypatch.delenv("NODE_EXTRA_CA_CERTS", raising=False)


@pytest.fixture
def script():
    """Starts a Python program in a new process. It has `bulbcheck`, and `bulb` of tiny_suites.py."""
    started = []

    def start(text, name="script.py"):
        head = f"import sys; sys.path.append({str(Path(__file__).parent)!r})\n"
        Path(name).write_text(head + "import bulbcheck\nfrom tiny_suites import bulb\n" + textwrap.dedent(text))
        pipe = subprocess.PIPE
        started.append(subprocess.Popen([sys.executable, "-B", name], stdout=pipe, stderr=pipe, text=True))
        return started[-1]

    yield start
    for process in started:
        process.kill()


@pytest.fixture
def output_of(script):
    def run(text, name="script.py"):
        process = script(text, name)
        out, errors = process.communicate()
        assert process.returncode == 0, errors
        return out.strip()

    return run
