"""Types a command of the manual, and checks that it did its job."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

from typer.testing import CliRunner

from hotspot.cli import application
from hotspot.present.pictures.opengl import NoOpenGL, require_opengl
from tests.pipeline.test_cluster import loopback

_VERDICT = r"^(PASS|FAIL): .*shortest life"
# What each command must print, and the files that it must write.
_RESULT = {
    "demo": (rf"{_VERDICT}|^Wrote cracks.csv|^springing_factor = \d", ()),
    "init": (r"^Then: hotspot run", ("*.toml",)),
    "info": (r"^Load cases", ()),
    "run": (_VERDICT, ("hotspots.csv", "results.h5")),
    "refine": (r"^Wrote (\d+) of \1 sub-model", ("N*.bdf", "N*.toml")),
    "view": (r"^Wrote .*\.png", ("*.png",)),
    "explain": (r"^ +life +\d.* years|^Life\n.*\d years", ()),
    "report": (r"^Wrote .*(report|cracks)\.html", ("*.html",)),
    "compare": (r"^Life in years", ()),
    "diff": (r"^[1-9]\d* worse, ", ()),
    "convert": (r"^Wrote .*: [1-9][\d,]* shells, [1-9]\d* load case", ("*.vtu",)),
    "springing": (r"^springing_factor = \d", ("springing.html",)),
    "crack": (r"\d years", ("cracks.csv", "growth.csv", "cracks.html")),
    "design-waves": (r"midship bending", ("design-waves.csv", "sea-states.csv")),
    "fit-curve": (r"^For a job, .*curve = ", ("curves.csv", "curves.png", "curves.html")),
}
# Options that are added unless the page gives them: no window waits for a user, and reports stay short.
_ADDED = {
    "view": (["--screenshot", "view.png"], ["--size", "800x500"]),
    "report": (["--sketches"], ["--passing", "0"]),
}


class Terminal:
    def __init__(self, top):
        self.top = top
        self.shown = ""  # by the last command
        self.no_opengl = ""  # why a picture was left out

    def files(self):
        return {path: path.stat().st_mtime_ns for path in self.top.rglob("*") if path.is_file()}

    def invoke(self, words):
        done = CliRunner().invoke(application(), words, catch_exceptions=False)
        self.shown = done.output
        assert "internal error" not in self.shown, self.shown
        return done.exit_code

    def python(self, words):
        done = subprocess.run([sys.executable, *words], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        self.shown = done.stdout

    def hotspot(self, words):
        name = words[0]
        if {"--help", "--version"} & set(words):
            assert self.invoke(words) == 0 and re.match(r"Usage: |hotspot \d", self.shown)
            return
        for option in _ADDED.get(name, ()):
            if option[0] not in words:
                words = [*words, *option]
        if name == "view":
            try:
                require_opengl()
            except NoOpenGL as error:
                self.no_opengl = str(error)
                return

        before = self.files()
        code = self._on_a_cluster(words) if "--scheduler" in words else self.invoke(words)
        printed, patterns = _RESULT[name]
        said = f"hotspot {shlex.join(words)}\n{self.shown}"
        assert re.search(printed, self.shown, re.MULTILINE), said
        must_fail = "--check" in words and not re.search("^PASS", self.shown, re.MULTILINE)
        assert code == (1 if must_fail else 0), said

        written = [path for path, time in self.files().items() if before.get(path) != time]
        for option in {"--out", "--screenshot"} & set(words):
            target = Path(words[words.index(option) + 1]).resolve()
            written = [path for path in written if path.is_relative_to(target)]
            assert written, said
        for pattern in patterns:
            assert any(path.match(pattern) and path.stat().st_size for path in written), f"{pattern}: {said}"

    def _on_a_cluster(self, words):
        """The page's address is never used: a cluster on the loopback interface takes its place."""
        at = words.index("--scheduler") + 1
        with loopback(1) as cluster:
            return self.invoke([*words[:at], cluster.scheduler_address, *words[at + 1 :]])
