"""Damage the loads of decks, and the tables of connections, joints and tests, at random.

For a long run: python -m tests.readers.fuzz_loads SECONDS [FIRST_SEED]
"""

import random
import warnings

import hotspot
from hotspot.demo import files_of
from hotspot.pipeline.fit_curve import fit_curves
from hotspot.readers.errors import InputError
from hotspot.readers.files import open_run
from hotspot.readers.loading import read_loading
from tests.readers.fuzz import long_run, mutated
from tests.readers.solved_loads import with_cases
from tests.readers.test_loading import GRIDS, NODES, PLATE, QUADS, SECTION, SHELLS, STEEL

CONTROL = "SOL 101\nCEND\nSPC=7\nSUBCASE 1\nLOAD=9\nMPC=4\nSUBCASE 2\nLOAD=2\nSUBCOM 3\nSUBSEQ=1.,-2.\n"
CARDS = """\
FORCE,1,2,5,3.,1.,0.,1.
FORCE1,1,1,5.,1,5
MOMENT2,1,1,7.,1,3,1,5
PLOAD2,1,4.,1,THRU,3
PLOAD4,2,1,1.,2.,3.,4.,THRU,3
,5,0.,0.,1.
GRAV,2,,9.81,0.,0.,-1.
RFORCE,3,1,,2.,0.,0.,1.
,0.5
LOAD,9,2.,1.,1,-1.,3,0.5,2
CONM2,20,3,,10.,0.,0.,0.1
CORD2C,5,,0.,0.,0.,0.,0.,1.
,1.,0.,0.
SPCADD,7,8
SPC1,8,123,1,THRU,4
SPC,8,5,456,0.
MPC,4,6,1,1.,7,1,-1.
RBE2,30,8,123,7
CBAR,10,2,1,2,0.,0.,1.
,,,0.,0.,0.1,0.,0.,0.1
PBARL,2,1,,T
,0.1,0.3,0.015,0.011
PARAM,WTMASS,0.5
ENDDATA
"""
STEPS = """\
*ELEMENT,TYPE=B31,ELSET=BAR
10,1,2
*BEAM SECTION,ELSET=BAR,MATERIAL=STEEL,SECTION=RECT
0.01,0.2
0,1,0
*NSET,NSET=END,GENERATE
1,5,4
*SURFACE,NAME=TOP
ALL,SPOS
*AMPLITUDE,NAME=RISE
0,0,1,2
*TRANSFORM,NSET=END
0,1,0,-1,0,0
*EQUATION
2
6,1,1.0,7,1,-1.0
*BOUNDARY
END,1,3
2,ENCASTRE
*STEP
*STATIC
0.5,1.0
*CLOAD,AMPLITUDE=RISE
4,3,10.0
*DLOAD
ALL,P,2.0
ALL,GRAV,9.81,0,0,-1
2,HP,5.0,1.0,-1.0
*END STEP
*STEP
*STATIC
*DSLOAD,OP=NEW
TOP,P,3.0
*DLOAD
ALL,CENTRIF,4.0,0,0,0,0,0,1
1,TRVEC,2.0,1,0,0
*END STEP
"""
TESTS = "series,range [MPa],cycles,failed\n" + "".join(
    f"{'AB'[k % 2]},{80 + 10 * k},{(2 + k % 3) * 10**12 // (80 + 10 * k) ** 3},{k > 0}\n" for k in range(12)
)


def _deck(path):
    for case in read_loading(with_cases(open_run([path]), (1, 2, 3))).cases:
        case.loads()


def _job(path):
    hotspot.run(path.with_name("job.toml"))


def samples(folder):
    """Each file, the bytes at its start that are left whole, and what reads it."""
    found = []
    for name, head, rest, read in (
        ("loads.bdf", "", f"{CONTROL}BEGIN BULK\n{GRIDS}{QUADS}{PLATE}{CARDS}", _deck),
        ("cards.bdf", f"{CONTROL}BEGIN BULK\n{GRIDS}{QUADS}{PLATE}", CARDS, _deck),
        ("loads.inp", f"{NODES}{SHELLS}{SECTION}{STEEL}", STEPS, _deck),
        ("tests.csv", "", TESTS, fit_curves),
    ):
        (folder / name).write_text(head + rest, newline="\n")
        found.append((folder / name, len(head), read))
    for demo in ("tubular", "longitudinals"):
        (folder / demo).mkdir()
        for name, data in files_of(demo).items():
            (folder / demo / name).write_bytes(data)
        found += [(path, 0, _job) for path in sorted((folder / demo).glob("*.csv"))]
    return found


def attempt(found, seed):
    """True if the damaged file was read, False if refused. Anything else raises."""
    path, head, read = found[seed % len(found)]
    whole = path.read_bytes()
    path.write_bytes(whole[:head] + mutated(whole[head:], random.Random(seed)))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            read(path)
    except InputError as error:
        assert error.remedy
        return False
    finally:
        path.write_bytes(whole)
    return True


if __name__ == "__main__":
    long_run(samples, attempt)
