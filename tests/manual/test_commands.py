"""Every command of the manual is typed as a reader of its page would type it."""

import os
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest
from filelock import FileLock

import hotspot
from hotspot.cli import COMMANDS
from tests.manual.pages import PAGES, Block, Command, blocks, commands, files_listed, files_named, steps
from tests.manual.settings import NOT_RUN, SETTINGS, Setting, demo
from tests.manual.terminal import Terminal
from tests.shared import ROOT
from tests.window.desktop import lacking

EVERY_COMMAND = [command for page in PAGES for command in commands(page)]
IN_BLOCKS = {command.text for command in EVERY_COMMAND if not command.in_a_sentence}


def cannot_run(command):
    return command.text.startswith(tuple(NOT_RUN))


def is_only_a_name(command):
    """Such as `hotspot run` or `hotspot run --fresh` in a sentence, without the job."""
    named = re.fullmatch(r"hotspot (?!demo)\w[\w-]*( --(?!help)[\w-]+)*", command.text)
    return command.in_a_sentence and bool(named)


def is_to_type(command):
    """A demo that a sentence mentions is not run again if a block has it."""
    repeated = command.in_a_sentence and command.text.startswith("hotspot demo") and command.text in IN_BLOCKS
    return not (cannot_run(command) or is_only_a_name(command) or repeated)


def as_typed(text, values):
    """The words of a command, with all its optional parts, and the reader's values in place of capitals."""
    words = re.sub(r"[\[\]]", "", text).split()
    name = "".join(words[1:2])
    return shlex.split(" ".join(values.get(f"{name} {word}", values.get(word, word)) for word in words))


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    """The folder of the coarse hold's sub-models. The processes of one test run share it."""
    top = tmp_path_factory.getbasetemp()
    folder = (top.parent if "PYTEST_XDIST_WORKER" in os.environ else top) / "solved-coarse-hold"
    with FileLock(f"{folder}.lock"):
        if not (folder / "results.h5").exists():
            demo("coarse-hold", folder)
            hotspot.run(folder / "job.toml", folder)
    return folder / "submodels"


@pytest.fixture
def follow(tmp_path, monkeypatch, request):
    """Follows the text of a page from top to bottom, and returns the terminal."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):  # or `demo` would open its window
        monkeypatch.delenv(name, raising=False)
    terminal = Terminal(tmp_path)

    def type_in(command, setting):
        program, *words = as_typed(command.text, setting.words)
        if command.text in setting.refused:
            assert terminal.invoke(words) == 2 and setting.refused[command.text] in terminal.shown
        elif program == "cd":
            monkeypatch.chdir(*words)
        elif program in setting.stand_ins:
            setting.stand_ins[program](*words)
        elif program == "python":
            terminal.python(words)
        else:
            assert program == "hotspot", f"give `{command.text}` a setting, or a reason in NOT_RUN"
            terminal.hotspot(words)
        assert files_named(command.comment) <= {path.name for path in terminal.files()}, command

    def follow(text, setting):
        setting.files()
        for folder in setting.solved:
            shutil.copytree(request.getfixturevalue("solved"), Path(folder, "submodels"))
        for step in steps(text):
            if isinstance(step, Command):
                if is_to_type(step):
                    type_in(step, setting)
            elif step.language == "text":
                assert all(line in terminal.shown for line in step.text.splitlines()), terminal.shown
            elif step.language == "toml" and setting.added_to:
                with open(setting.added_to, "a", encoding="utf-8") as file:
                    file.write(step.text)
        return terminal

    return follow


def the_tutorial_did_what_it_says():
    finished = tomllib.loads(Path("job.toml").read_text("utf-8"))
    defaults, knuckle = map(tomllib.loads, blocks(ROOT / "docs/tutorial.md", "toml"))
    assert defaults["defaults"].items() <= finished["defaults"].items()
    assert knuckle["detail"][0] in finished["detail"]
    table = hotspot.table(hotspot.open_results("."))
    assessed = table["status"] == "assessed"
    assert len(set(table["x"][assessed & (table["kind"] == "cruciform-flange")])) == 7  # every floor
    assert (assessed & (table["kind"] == "stiffener-end")).any()
    assert "lower hopper knuckle" in Path("report.html").read_text("utf-8")


def the_fine_mesh_was_reported():
    """The page ends with another run, which renames the report."""
    assert "CW-1039-4" in Path("mine-results/superseded-report.html").read_text("utf-8")


def the_exported_knuckle_has_the_ranges_in_the_table():
    table = hotspot.table(hotspot.open_results("N1063-16-results"), all=True)
    assessed = table["status"] == "assessed"
    kinds = ("cruciform-flange", "cruciform-web", "weld-line")
    largest = " | ".join(f"{table['range'][assessed & (table['kind'] == kind)].max():.1f}" for kind in kinds)
    assert f"| hotspot | {largest} |" in (ROOT / "docs/export.md").read_text("utf-8")


def the_generated_files_are_those_of_the_manual():
    made = [Path("docs/job.md"), *Path("docs/pictures").glob("*.svg")]
    assert len(made) == 1 + len(list(ROOT.glob("docs/pictures/*.svg")))
    assert [path for path in made if path.read_text("utf-8") != (ROOT / path).read_text("utf-8")] == []


AFTERWARDS = {
    "tutorial.md": the_tutorial_did_what_it_says,
    "fine-mesh.md": the_fine_mesh_was_reported,
    "export.md": the_exported_knuckle_has_the_ranges_in_the_table,
    "architecture.md": the_generated_files_are_those_of_the_manual,
}
TO_FOLLOW = [page for page in PAGES if any(map(is_to_type, commands(page)))]


@pytest.mark.parametrize("page", TO_FOLLOW, ids=lambda page: page.name)
def test_the_commands_of_a_page(page, follow):
    terminal = follow(page.read_text("utf-8"), SETTINGS.get(page.name, Setting()))
    assert files_listed(page) <= {path.name for path in terminal.files()}
    if page.name in AFTERWARDS:
        AFTERWARDS[page.name]()
    if terminal.no_opengl:
        lacking(terminal.no_opengl)


def test_a_command_that_is_only_named_exists(cli):
    for text in {command.text for command in EVERY_COMMAND if is_only_a_name(command)}:
        _, name, *options = text.split()
        assert name in COMMANDS and set(options) <= set(cli(name, "--help").split()), text


def test_a_command_that_cannot_run_names_files_that_exist():
    for command in filter(cannot_run, EVERY_COMMAND):
        for name in re.findall(r"(?:\.ci|tests|benchmarks)[./][\w./]+", command.text):
            module = ROOT / name.replace(".", "/")
            assert (ROOT / name).exists() or module.is_dir() or module.with_suffix(".py").exists(), command


def test_no_reason_or_setting_is_left_over():
    assert [start for start in NOT_RUN if not any(c.text.startswith(start) for c in EVERY_COMMAND)] == []
    assert {*SETTINGS, *AFTERWARDS} <= {page.name for page in TO_FOLLOW}


def test_commands_are_found_however_a_page_sets_them():
    page = (
        "Type `hotspot info\nhold.bdf`, not `weld_leg`.\n\n    hotspot run a.toml\n    *NODE PRINT\n\n"
        "```\nhotspot run b.toml\nSOL 101\n```\n\n```sh\nls && .venv/bin/hotspot demo  # why\n```\n\n"
        "```toml\nrule = 'bv'\n```\n"
    )
    assert list(steps(page)) == [
        Command("hotspot info hold.bdf", in_a_sentence=True),
        Command("hotspot run a.toml"),
        Command("hotspot run b.toml"),
        Command("ls", "why"),
        Command("hotspot demo", "why"),
        Block("toml", "rule = 'bv'\n"),
    ]


@pytest.mark.parametrize(
    "line",
    [
        "hotspot run other.toml",
        "hotspot run job.toml --quick",
        "hotspot run job.toml  # writes lives.csv",
        "ls",
    ],
)
def test_a_wrong_command_is_noticed(line, follow):
    with pytest.raises(AssertionError):
        follow(f"```sh\n{line}\n```\n", Setting(lambda: demo("tubular")))
