"""Systems of units. Inside, stresses are in MPa and sizes in mm; coordinates stay in the model's unit."""

from dataclasses import dataclass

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


@dataclass(frozen=True)
class Units:
    millimetres: float  # in one unit of the model's length
    megapascals: float  # in one unit of the model's stress


def parse_units(name: str) -> Units:
    length, stress = name.split("-")
    return Units(MILLIMETRES[length], MEGAPASCALS[stress])
