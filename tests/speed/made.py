from benchmarks.grillage.mesh import THICKNESS, Bay, grillage


def one_bay(cases=4):
    return grillage(1, cases, bay=Bay(THICKNESS, 20, 16, 5, 2, 9))
