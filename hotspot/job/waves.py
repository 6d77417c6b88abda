"""Job keys of the direct calculation."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from hotspot.job.base import Keys

Share = Annotated[float, Field(ge=0)]
UnitLoad = int | str | Annotated[dict[str, float], Field(min_length=1)]  # one case, or a sum of factored ones


def _check_shares(**tables: dict[float, float] | None) -> None:
    for name, shares in tables.items():
        if shares is not None and abs((total := sum(shares.values())) - 1) > 0.005:
            raise ValueError(f"the probabilities of {name} sum to {total:.4g}. Make them sum to 1")


class ClimateKeys(Keys):
    """The waves that the ship meets. Of [assessment], and of a springing job's [springing]."""

    scatter: str | None = Field(
        None,
        description='The wave scatter diagram: "north-atlantic", "worldwide", "abs", or a table. '
        "Default: the rule's.",
    )
    spectrum: Literal["pierson-moskowitz", "jonswap", "ochi-hubble"] = Field(
        "pierson-moskowitz", description="The wave spectrum of every sea state."
    )
    peak_enhancement: float | None = Field(
        None, ge=1, le=10, description="γ of the JONSWAP spectrum, unless the scatter table has it."
    )
    spreading: Literal["cos-n", "cos-2s", "none"] = Field(
        "cos-n", description='The spreading function; "none" for long-crested waves.'
    )
    spreading_exponent: float | None = Field(
        None, gt=0, le=200, description="n of cos-n (default 2), or s of cos-2s."
    )
    second_spreading_exponent: float | None = Field(
        None,
        gt=0,
        le=200,
        description="Ochi-Hubble: the spreading exponent of the second wave system. Default: that of the "
        "first.",
    )
    headings: dict[float, Share] | None = Field(
        None, description="The probability of each main heading in degrees, 180 being head seas."
    )
    courses: dict[float, Share] | None = Field(
        None, description="The probability of each compass course, for a scatter table with wave directions."
    )

    @model_validator(mode="after")
    def _consistent_climate(self) -> Self:
        if self.peak_enhancement is not None and self.spectrum != "jonswap":
            raise ValueError('peak_enhancement belongs to JONSWAP. Set spectrum = "jonswap", or remove it')
        if self.spreading == "cos-2s" and self.spreading_exponent is None:
            raise ValueError("cos-2s spreading has no default s. Give spreading_exponent")
        if self.spreading == "none" and self.spreading_exponent is not None:
            raise ValueError("long-crested waves have no spreading_exponent. Remove it")
        if self.second_spreading_exponent and (self.spectrum != "ochi-hubble" or self.spreading == "none"):
            raise ValueError("second_spreading_exponent needs a spread Ochi-Hubble sea. Remove it")
        _check_shares(headings=self.headings, courses=self.courses)
        return self


Climate = TypeVar("Climate", bound=ClimateKeys)


class SeaKeys(ClimateKeys):
    """Of [assessment]."""

    approach: Literal["rule", "spectral", "time-domain", "histogram"] = Field(
        "rule", description="How loads are given."
    )
    two_band: float | None = Field(
        None,
        gt=0,
        description="Spectral: the encounter frequency, rad/s, that separates two bands of response. "
        "Applies the dual narrow band factor.",
    )
    loading_sequence: tuple[str, ...] = Field(
        (), description="Direct calculation: the names of the conditions in one loading cycle, in order."
    )


class SpeedKeys(Keys):
    """Of [[condition]], in a springing job too."""

    speed: float | None = Field(
        None,
        ge=0,
        le=60,
        description="Forward speed, knots; the design speed where there is a speed_profile.",
    )
    speed_profile: Literal["container-carrier", "ore-carrier"] | None = Field(
        None, description="Slows the ship in high seas, by ABS Springing Sec 2, Table 1 or 2."
    )
    mirror: bool = Field(
        False,
        description="The table has headings of one side only. Waves from the other side give the same "
        "stress.",
    )


class Strip(Keys):
    """A load case of uniform sea pressure on a level strip of the side shell."""

    case: int | str = Field(description="The load case, by id or label.")
    bottom: float = Field(description="The strip's lower edge, m above the still waterline.")
    top: float = Field(description="The strip's upper edge, m above the still waterline.")


class Wetting(Keys):
    """One [[condition.wetting]] entry: a stretch of side shell that the waves wet and leave."""

    zone: str = Field(description="The name by which wetting_zone refers to it.")
    pressure: str = Field(description="Table of the pressure at the waterline, kPa per m of wave amplitude.")
    strips: tuple[Strip, ...] = Field(min_length=2, description="Strips that cover the splash zone.")
    strip_pressure: float = Field(gt=0, description="The sea pressure that the strips were solved with, kPa.")
    footprint: Literal["long-term", "short-term"] = Field(
        "long-term", description="One footprint for all sea states, or one for each."
    )


class Histogram(Keys):
    """Counted ranges of one load, such as from hull monitoring."""

    table: str = Field(description="A table with the columns range and cycles.")
    case: UnitLoad = Field(description="The load case that the ranges scale, or cases with their factors.")
    size: float = Field(1.0, gt=0, description="The load in that case, in the unit of the ranges.")
    years: float = Field(gt=0, description="The calendar years in this condition that the counts cover.")


class LoadSpectrum(Keys):
    """A load with a spectrum of its own, such as slow drift or vortex-induced vibration."""

    table: str = Field(
        description="A table of frequency and density, or of deviation and period, by sea state."
    )
    case: UnitLoad = Field(description="The load case for one unit of it, or cases with their factors.")


class WaveKeys(SpeedKeys):
    """Of [[condition]]."""

    still_water: int | str | dict[str, float] | None = Field(
        None, description="Direct calculation: the still-water load case, or cases with their factors."
    )
    waves: str | None = Field(None, description="Table of load cases by heading and frequency.")
    antisymmetric: tuple[int | str, ...] = Field(
        (), description="With mirror: the unit load cases whose loads change sign on the other side."
    )
    solver_frequency: Literal["wave", "encounter"] | None = Field(
        None,
        description="Whether complex solver results are at wave or encounter frequencies. "
        "Needed at forward speed.",
    )
    wetting: tuple[Wetting, ...] = Field((), description="Spectral: zones of intermittent wetting.")
    histories: str | None = Field(
        None, description="Table of the simulated sea states. Spectral: one row, which corrects the damage."
    )
    histogram: Histogram | None = Field(None, description="For the histogram approach: the counted ranges.")
    slow_drift: LoadSpectrum | None = Field(
        None, description="Spectral: a load with its own spectrum, in addition to the waves."
    )
    scatter: str | None = Field(None, description="Spectral: this condition's own scatter diagram.")
    headings: dict[float, Share] | None = Field(None, description="Spectral: this condition's own headings.")
    courses: dict[float, Share] | None = Field(None, description="Spectral: this condition's own courses.")

    @model_validator(mode="after")
    def _consistent_waves(self) -> Self:
        _check_shares(headings=self.headings, courses=self.courses)
        return self

    def climate(self, keys: Climate) -> Climate:
        """The job's keys, with the waves that this condition has of its own."""
        own = {name: getattr(self, name) for name in ("scatter", "headings", "courses")}
        return keys.model_copy(update={name: value for name, value in own.items() if value is not None})


class WetKeys(Keys):
    """Of [defaults] and [[detail]]."""

    wetting_zone: str | None = Field(
        None, description="Spectral: the [[condition.wetting]] zone whose correction applies here."
    )
