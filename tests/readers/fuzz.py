"""Damage our own files at random. For a long run: python -m tests.readers.fuzz SECONDS [FIRST_SEED]"""

import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

from fixtures.writers.abaqus import write_csv
from fixtures.writers.known import plates
from hotspot.readers.errors import InputError
from hotspot.readers.files import open_run
from tests.readers.support import HARMONIC, WRITERS, alone, everything, unpacked, with_deck
from tests.shared import FIXTURES

WORDS = [
    b"",
    b"0",
    b"-1",
    b"1e400",
    b"nan",
    b"99999999999999999999",
    b"4000000",
    b"x",
    b",",
    b"\n",
    b"*",
    b'"',
    b"<",
]


def samples(folder):
    """Lists of files that are read together."""
    writers = {
        **WRITERS,
        "csv": with_deck(write_csv, ".csv"),
        "ascii": alone(".vtu", binary=False),
        "old": alone(".vtk", file_format="vtk42", binary=False),
    }
    found = []
    for name, write in writers.items():
        (folder / name).mkdir()
        found.append(write(plates("S8R", 1, *[HARMONIC] * (name in ("dat", "fil ascii"))), folder / name))
    for name, suffix in (("harmonic", ".dat"), ("transient", ".frd"), ("strips", ".dat")):
        found.append(unpacked(folder, f"calculix/{name}{suffix}", f"calculix/{name}.inp"))
    (folder / "a.inp").write_bytes((FIXTURES / "writers/keywords.inp").read_bytes())
    return [*found, [folder / "a.inp"], found[0][:1]]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        at, span = chance.randrange(len(data) + 1), chance.choice([1, 4, 20, 200])
        how = chance.randrange(6)
        if how == 0:
            data = data[:at] + chance.randbytes(1) + data[at + 1 :]
        elif how == 1:
            data = data[:at] + data[at : at + span] * chance.choice([0, 2]) + data[at + span :]
        elif how == 2:
            lines = data.split(b"\n")
            lines[chance.randrange(len(lines))] = chance.choice([b"", chance.choice(lines)])
            data = b"\n".join(lines)
        elif words := list(
            re.finditer(rb"[A-Za-z_]+" if how == 3 else rb"(?<![\d.])\d+\b|[\d.E+-]{9,}", data)
        ):
            word = chance.choice(words)
            data = (
                data[: word.start()] + chance.choice([*WORDS, chance.choice(words)[0]]) + data[word.end() :]
            )
    return data


def attempt(found, seed):
    """True if the damaged files were read, False if refused. Anything else raises."""
    chance = random.Random(seed)
    files = found[seed % len(found)]
    path = chance.choice([files[0], *files])
    whole = path.read_bytes()
    path.write_bytes(mutated(whole, chance))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            run = open_run(files, accept=["averaged", "one-face"])
            for case in range(len(run.cases)):
                everything(run, case)
    except InputError as error:
        assert error.file and error.remedy
        return False
    finally:
        path.write_bytes(whole)
    return True


def long_run(samples, attempt):
    """For the seconds on the command line. Prints each place that raises, once."""
    with tempfile.TemporaryDirectory() as scratch:
        found, seed, seen = samples(Path(scratch)), int([*sys.argv, "0"][2]), set()
        while time.process_time() < float(sys.argv[1]):
            try:
                attempt(found, seed := seed + 1)
            except Exception as error:
                frames = traceback.extract_tb(error.__traceback__)
                frame = next((f for f in reversed(frames) if "site-" not in f.filename), frames[-1])
                if (frame.filename, frame.lineno) not in seen:
                    seen.add((frame.filename, frame.lineno))
                    print(f"seed {seed}: {frame.filename}:{frame.lineno}: {error!r:.150}", flush=True)
        print(f"stopped at seed {seed}")


if __name__ == "__main__":
    long_run(samples, attempt)
