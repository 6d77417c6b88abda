"""The size of each unit of length, stress and force."""

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
MEGAPASCALS = {
    "MPa": 1.0,
    "Pa": 1e-6,
    "kPa": 1e-3,
    "GPa": 1e3,
    "psi": 6.894757293168e-3,
    "ksi": 6.894757293168,
    "psf": 4.788025898034e-5,
}
NEWTONS = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": 9.80665, "tf": 9806.65}
NEWTONS |= {"lbf": 4.4482216152605, "kip": 4448.2216152605}
