"""Notes the modules, files and variables that a Python closure reads. traced-reads.ts reads the log."""

import contextlib
import hashlib
import importlib.machinery as machinery
import os
import re
import sys

LOG = 5
STANDARD = os.path.dirname(os.__file__) + os.sep
INSTALLED = re.compile(r"/(site|dist)-packages/")
# Their native code opens no files of its own.
TRANSPARENT = re.compile(r"-packages/(numpy|scipy)/")
# A package that asks for these as it starts is fitting itself to the machine, and they differ between nodes.
MACHINE = re.compile(
    r"(SLURM|CUDA|OMP|KMP|XDG|LC|SSH)_.*|.*_THREADS|TMP|TEMP|TMPDIR|(LD_LIBRARY_)?PATH"
    r"|HOME|HOSTNAME|USER|SHELL|DISPLAY|LANG(UAGE)?|TERM|COLUMNS|LINES|PWD"
)
PROGRAMS = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn", "os.fork")
BLIND = "uses native code, and following what that reads needs Linux and a C compiler"


def is_library(path):
    return bool(INSTALLED.search(path)) or path.startswith(STANDARD)


def tracer_switch():
    """The descriptor to which tracer.c logs, if it is loaded."""
    preloaded, _, rest = os.environ.get("LD_PRELOAD", "").partition(":")
    if not preloaded.startswith("/proc/self/fd/"):
        return None
    os.environ["LD_PRELOAD"] = rest
    if not rest:
        del os.environ["LD_PRELOAD"]
    try:
        import ctypes

        own = ctypes.CDLL(None)
        # The interpreter's own reads are heard below, where imports can be told from data.
        own.bulbcheck_trace_all_but(ctypes.cast(ctypes.pythonapi.Py_Initialize, ctypes.c_void_p))
        return ctypes.c_int.in_dll(own, "bulbcheck_trace_to")
    except (ImportError, AttributeError, ValueError):
        return None


class Reads:
    def __init__(self):
        self.sources = hashlib.sha256()
        self.noted = set()
        self.written = set()
        self.tracer = tracer_switch()
        self.set_starting(False)

    def set_starting(self, starting):
        """While an installed package starts, it looks about the machine. Only what it opens or names counts."""
        self.starting = starting
        if self.tracer is not None:
            self.tracer.value = 0 if starting else LOG

    def note(self, letter, name):
        if (letter, name) not in self.noted:
            self.noted.add((letter, name))
            os.write(LOG, letter.encode() + os.fsencode(name) + b"\0")

    def path(self, letter, path):
        if not isinstance(path, int):
            path = os.path.join(os.getcwd(), os.fsdecode(path or "."))
            self.note("i" if letter == "f" and INSTALLED.search(path) else letter, path)

    def audit(self, event, args):
        if event in ("open", "os.listdir", "os.scandir"):
            if sys._getframe(1).f_code.co_filename.startswith("<frozen importlib"):
                return
            if event != "open":
                if not self.starting:
                    self.path("d", args[0])
            elif args[2] & os.O_ACCMODE != os.O_WRONLY and not args[2] & (os.O_TRUNC | os.O_EXCL):
                self.path("f", args[0])
        elif event == "sqlite3.connect" and args[0] != ":memory:":
            self.path("f", args[0])
        elif self.starting:
            return
        elif event in PROGRAMS:
            self.note("u", "runs another program")
        elif event == "socket.connect":
            self.note("u", "uses the network")
        elif event == "ctypes.dlopen" and self.tracer is None:
            self.note("u", BLIND)

    @contextlib.contextmanager
    def importing(self, path, native):
        installed = INSTALLED.search(path)
        standard = not installed and path.startswith(STANDARD)
        if not standard:
            self.note("i" if installed else "m", os.path.abspath(path))
            if native and self.tracer is None and not TRANSPARENT.search(path):
                self.note("u", BLIND)
        before = self.starting
        self.set_starting(is_library(path))
        try:
            yield
        finally:
            self.set_starting(before)

    def watch_imports(self):
        def watch(loader, method):
            real = getattr(loader, method)

            def watched(this, module):
                with self.importing(this.path, loader is machinery.ExtensionFileLoader):
                    return real(this, module)

            setattr(loader, method, watched)

        for loader in (machinery.SourceFileLoader, machinery.SourcelessFileLoader, machinery.ExtensionFileLoader):
            watch(loader, "exec_module")
        watch(machinery.ExtensionFileLoader, "create_module")
        cached_code = machinery.SourceFileLoader.get_code

        def get_code(this, name):
            if is_library(this.path):
                return cached_code(this, name)
            # A .pyc is trusted by size and whole seconds, and so can miss an edit.
            source = this.get_data(this.path)
            self.sources.update(b"%d:" % len(source) + source)
            return this.source_to_code(source, this.path)

        machinery.SourceFileLoader.get_code = get_code

    def watch_variables(self):
        environ = type(os.environ)
        get, put, walk = environ.__getitem__, environ.__setitem__, environ.__iter__

        def getitem(this, key):
            name = os.fsdecode(key)
            # Walking the whole environment, as a package does to start a program, names nothing.
            walking = sys._getframe(1).f_code.co_name in ("__iter__", "copy")
            if name not in self.written and not (self.starting and (walking or MACHINE.fullmatch(name))):
                self.note("v", name)
            return get(this, key)

        def setitem(this, key, value):
            self.written.add(os.fsdecode(key))
            put(this, key, value)

        def iterate(this):
            if not self.starting:
                self.note("e", "")
            return walk(this)

        environ.__getitem__, environ.__setitem__, environ.__iter__ = getitem, setitem, iterate

    def watch_existence(self, name):
        """Whether a file exists is an input too, and asking raises no audit event."""
        real = getattr(os, name)

        def watched(path, *args, **keywords):
            if not self.starting and keywords.get("dir_fd") is None:
                self.path("f", path)
            return real(path, *args, **keywords)

        for supported in (os.supports_fd, os.supports_dir_fd, os.supports_follow_symlinks):
            if real in supported:
                supported.add(watched)
        setattr(os, name, watched)


def follow():
    reads = Reads()
    reads.watch_imports()
    reads.watch_variables()
    reads.watch_existence("stat")
    reads.watch_existence("access")
    sys.addaudithook(reads.audit)
    return reads
