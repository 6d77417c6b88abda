"""Job keys of crack growth (BV NI 611 Sec 12)."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from hotspot.job.base import Keys
from hotspot.job.project import ProjectKeys

_OWN_LOADS = ("range", "mean", "cycles", "probability", "weibull_shape")


class ParisLaw(Keys):
    """da/dN = c·ΔK^m, with ΔK in MPa√m."""

    c: float = Field(
        gt=0, lt=1e-6, description="Paris's constant, in metres per cycle. Steel in air has 1.65e-11."
    )
    m: float = Field(ge=1, le=10, description="The exponent.")
    threshold: float = Field(0.0, ge=0, le=20, description="ΔK_th, MPa√m. No smaller range grows the crack.")


class Charpy(Keys):
    """Charpy V-notch results, from which the toughness is estimated (Sec 12 [6.4])."""

    temperature: float | None = Field(None, ge=-200, le=200, description="The service temperature, °C.")
    t27: float | None = Field(
        None, ge=-200, le=200, description="The temperature at which the Charpy energy is 27 J, °C."
    )
    energy: float | None = Field(
        None, ge=3, le=600, description="The Charpy energy at the service temperature, J."
    )
    upper_shelf: float | None = Field(None, ge=3, le=600, description="J. Default: energy, and at least 27.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.t27 is None and self.energy is None:
            raise ValueError("charpy needs t27 or energy. Give one of them, or both")
        if self.t27 is not None and self.temperature is None:
            raise ValueError("t27 needs the service temperature. Give temperature")
        return self


class CrackKeys(Keys):
    """One [[crack]] entry. Lengths are in mm and stresses in MPa, whatever the model's units."""

    name: str = Field(min_length=1, description="Shown in the tables.")
    shape: Literal["surface", "corner", "embedded", "through", "edge"] = Field(
        description="The crack's model: Sec 12 Fig 2, 3, 6, 4 and 5."
    )
    depth: float | None = Field(
        None,
        gt=0,
        description="mm; an embedded crack's whole height. Default of a surface crack: length / 6.",
    )
    length: float | None = Field(
        None, gt=0, le=10_000, description="mm, from tip to tip. Default of an embedded crack: 10 × depth."
    )
    thickness: float | None = Field(
        None, ge=1, le=500, description="B, mm. At a root, the plate and both legs. Default: the hot spot's."
    )
    width: float | None = Field(None, gt=0, description="W of the plate, mm. Default: infinite.")
    at: Literal["toe", "root", "plate"] | None = Field(
        None, description="Where it lies. Default: toe, but plate for a free edge's hot spot."
    )
    attachment_length: float | None = Field(
        None, ge=1, description="L, mm, from toe to toe across the attachment or the butt. Default: long."
    )
    hot_spot: str | None = Field(
        None, description="The name or id of a hot spot of this job, which gives the loads. Needs rule bv."
    )
    range: float | None = Field(None, ge=0, le=5000, description="Without hot_spot: the stress range, MPa.")
    mean: float | None = Field(None, ge=-2000, le=2000, description="Goes with range: MPa. Default: 0.")
    cycles: float | None = Field(None, gt=0, description="Goes with range: cycles a year.")
    probability: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="The share of the cycles that exceed range. Default: all cycles have that range.",
    )
    weibull_shape: float | None = Field(None, ge=0.3, le=3, description="Goes with probability. Default: 1.")
    max_stress: float | None = Field(
        None,
        ge=-5000,
        le=5000,
        description="For the failure criteria, MPa. Default: mean plus half the range at 1e-8.",
    )
    bending: float = Field(
        0.0, ge=0, le=1, description="The share of the surface stress that is plate bending."
    )
    residual_stress: float | None = Field(
        None, ge=-2000, le=2000, description="MPa. Default: the yield stress, but 0 where at is plate."
    )
    material: Literal["steel", "aluminium"] | None = Field(
        None, description="Default: the hot spot's, or steel."
    )
    environment: Literal["air", "cathodic", "seawater"] | None = Field(
        None, description="Picks the growth law of Sec 12 [6.5]. Default: seawater."
    )
    paris: ParisLaw | None = Field(None, description="Your own growth law, in place of environment.")
    yield_stress: float | None = Field(None, ge=50, le=2000, description="MPa. Default: the hot spot's.")
    tensile_strength: float = Field(ge=50, le=3000, description="MPa.")
    yield_plateau: bool | None = Field(
        None, description="Picks the row of Sec 12 Tab 1. Default: true for steel."
    )
    toughness: float | None = Field(
        None, gt=0, le=1000, description="K_mat, MPa√m. Without it or charpy, fracture is not checked."
    )
    charpy: Charpy | None = Field(None, description="In place of toughness.")
    years: float = Field(25.0, gt=0, le=1000, description="For how long the crack is followed.")
    max_depth: float | None = Field(None, gt=0, description="mm. The growth ends at this depth.")
    max_length: float | None = Field(None, gt=0, description="mm. The growth ends at this length.")
    stop_at_leak: bool = Field(False, description="true: the growth ends when the crack breaks through.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._check_size()
        self._check_loads()
        if self.toughness is not None and self.charpy is not None:
            raise ValueError("it has both toughness and charpy. Keep one")
        if self.paris is not None and self.environment is not None:
            raise ValueError("paris replaces the law that environment picks. Keep one")
        return self

    def _check_size(self) -> None:
        needed = {"corner": ("depth", "length"), "embedded": ("depth",)}.get(self.shape, ("length",))
        for key in needed:
            if getattr(self, key) is None:
                raise ValueError(f"a crack of shape {self.shape} needs its {key}. Give it in mm")
        if self.shape in ("through", "edge") and self.depth is not None:
            raise ValueError(f"a crack of shape {self.shape} goes through the plate. Remove depth")

    def _check_loads(self) -> None:
        given = [key for key in _OWN_LOADS if getattr(self, key) is not None]
        if self.hot_spot is not None:
            if given:
                raise ValueError(f"hot_spot gives the loads. Remove {', '.join(given)}, or hot_spot")
            return
        for key in ("range", "cycles", "thickness", "yield_stress"):
            if getattr(self, key) is None:
                raise ValueError(f"it has neither hot_spot nor {key}. Give one of them")
        if self.weibull_shape is not None and self.probability is None:
            raise ValueError("weibull_shape goes with probability. Give both")


class CrackJob(Keys):
    """A job whose cracks all give their own loads, so that it needs no other table."""

    crack: tuple[CrackKeys, ...] = Field(min_length=1, description="One entry for each crack.")
    project: ProjectKeys | None = Field(None, description="For the head of the page.")
    # Set by the loader, not by the user:
    path: Path = Path("job.toml")
    text: str = ""
    warnings: tuple[str, ...] = ()
