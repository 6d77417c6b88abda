"""The pages of the manual, and the examples and commands in them."""

import re
from dataclasses import dataclass

from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
_PIECE = re.compile(rf"{_BLOCK.pattern}|`([^`]+)`|^ {{4}}(\S[^\n]*)", re.DOTALL | re.MULTILINE)
# Outside an sh block, only this tells a command from a key or a file's name.
_PROGRAMS = "hotspot|python3?|pip|pytest|mkdocs|ulimit|apt|apt-get|sudo|git|dask|abaqus|nastran|mystran|ccx"
_COMMAND = re.compile(rf"({_PROGRAMS}) |\.ci/")
_FILE = re.compile(r"[\w-]+\.(?:csv|h5|html|xlsx|toml|png|vtp|vtu)\b")


@dataclass(frozen=True)
class Command:
    text: str
    comment: str = ""
    in_a_sentence: bool = False


@dataclass(frozen=True)
class Block:
    language: str
    text: str


def blocks(page, language):
    return [text for kind, text in _BLOCK.findall(page.read_text("utf-8")) if kind == language]


def prose(page):
    return _BLOCK.sub("", page.read_text("utf-8"))


def steps(text):
    """The commands of a page and its other blocks, in the order in which a reader meets them."""
    for language, block, span, indented in _PIECE.findall(text):
        if block.startswith("#!"):
            yield Command(" ".join(block.split()))  # a script is one command
        elif language == "sh":
            for line in block.splitlines():
                yield from _of_a_line(line)
        elif language:
            yield Block(language, block)
        elif _COMMAND.match(span):
            yield Command(" ".join(span.split()), in_a_sentence=True)
        else:
            for line in filter(_COMMAND.match, (block or indented).splitlines()):
                yield from _of_a_line(line)


def _of_a_line(line):
    typed, _, comment = f" {line}".partition(" # ")
    for text in filter(str.strip, typed.split("&&")):
        yield Command(text.strip().removeprefix(".venv/bin/"), comment)


def commands(page):
    return [step for step in steps(page.read_text("utf-8")) if isinstance(step, Command)]


def files_named(text):
    return set(_FILE.findall(text))


def files_listed(page):
    """The names in the first column of each table that is headed "File"."""
    tables = re.findall(r"^\| File \|.*?\n\n", prose(page) + "\n", re.DOTALL | re.MULTILINE)
    return files_named(" ".join(row.split("|")[1] for table in tables for row in table.strip().splitlines()))
