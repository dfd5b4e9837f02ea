import os
import signal
import time
from pathlib import Path

import pytest
from tiny_suites import bulb

import bulbcheck


def test_a_closures_exception_comes_with_its_traceback_and_the_other_results(capsys):
    def mine(f, radius_km):
        if 12.5 < radius_km < 13:
            print("nearly there", end="")
            raise KeyError("no table here")
        return (1 + 2 * f**2) / 3

    with pytest.raises(bulbcheck.SolveError) as caught:
        bulbcheck.run(bulb(mine, "two-moment"))
    assert "mine failed in small" in str(caught.value)
    assert 'in mine\n    raise KeyError("no table here")' in str(caught.value)
    assert len(caught.value.result.table("small", "two-moment", "radial")) == 21
    assert "nearly there" in capsys.readouterr().err


def test_bad_input_names_its_place_and_no_file_of_ours():
    with pytest.raises(bulbcheck.InputError, match=r"^cases\[0\].radii.start_km is 8"):
        bulbcheck.run(bulb(radii={"start_km": 8, "end_km": 14, "samples": 21}))
    with pytest.raises(bulbcheck.InputError, match=r"^cases\[0\].bulb_radius_km"):
        bulbcheck.run(bulb(bulb_radius_km=float("nan")))
    with pytest.raises(bulbcheck.InputError, match=r"^cases\[0\].frame is of the type set"):
        bulbcheck.run(bulb(frame={"lab"}))
    with pytest.raises(bulbcheck.InputError, match='The function cannot be loaded: .* takes "g"'):
        bulbcheck.verify(lambda f, g: f, bulb())
    with pytest.raises(bulbcheck.InputError, match="whole number.*\n.*`threads`"):
        bulbcheck.run("quick", threads=0)
    with pytest.raises(bulbcheck.InputError, match="cases is empty"):
        bulbcheck.run("quick", cases=[])
    with pytest.raises(bulbcheck.InputError, match="has its own name"):
        bulbcheck.verify("minerbo", name="mine")
    assert not list(Path().iterdir())


def test_a_broken_expectation_is_not_blessed_unless_by_force():
    suite = bulb("two-moment", expect={"two-moment": {"spectral_l1_nu": {"max": -1}}})
    with pytest.raises(bulbcheck.NotBlessed, match="spectral_l1_nu"):
        bulbcheck.bless(suite, "first")
    assert not Path("baselines/tiny/baseline.json").exists()
    assert bulbcheck.bless(suite, "first", force=True).exists()


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="It looks for processes in /proc.")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_the_work_ends_with_ctrl_c_or_with_the_python_that_asked_for_it(script, how):
    process = script("""
        import os, signal, time

        def endless(f, radius_km):
            if 12.5 < radius_km < 12.6:
                print("solving in", os.getpid(), flush=True)
                time.sleep(600)
            return (1 + 2 * f**2) / 3

        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            bulbcheck.run(bulb(endless, moments={"stall_s": 600}))
        except KeyboardInterrupt:
            print("stopped, and then", bulbcheck.run(bulb()).passed)
        """)
    closure = int(next(line for line in process.stderr if line.startswith("solving in")).split()[-1])
    os.kill(process.pid, how)
    assert process.stdout.read() == ("stopped, and then True\n" if how == signal.SIGINT else "")
    for _ in range(1200):
        if is_running(closure):
            time.sleep(0.05)
    assert not is_running(closure)
    assert not list(Path().glob(".bulbcheck-*"))


def test_a_node_that_is_too_new_for_the_machine_is_named_as_the_cause(monkeypatch):
    Path("node").write_text("#!/bin/sh\necho \"libc.so.6: version 'GLIBC_2.28' not found\" >&2; exit 1")
    Path("node").chmod(0o755)
    monkeypatch.setattr("bulbcheck._program.NODE", Path("node").absolute())
    monkeypatch.setattr("platform.libc_ver", lambda: ("glibc", "2.17"))
    with pytest.raises(bulbcheck.BulbcheckError, match="needs glibc 2.28 or later, and this machine has 2.17"):
        bulbcheck.run("quick")
