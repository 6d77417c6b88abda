"""Job keys that let every output say where a place is in the ship's own words."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from hotspot.job.base import Keys


class FrameKeys(Keys):
    """One row of the frame table."""

    number: int = Field(description="The frame's number.")
    x: float = Field(description="Where it lies along the ship, in the model's length unit.")
    spacing: float | None = Field(
        None,
        gt=0,
        description="The frame spacing from here on. Default: equal spaces up to the next row's frame.",
    )


class LongitudinalKeys(Keys):
    """One longitudinal. It stands for both sides of the ship."""

    name: str = Field(min_length=1, description='Such as "L12".')
    y: float = Field(description="From the centreline, in the model's length unit.")
    z: float = Field(description="The model's z, where it meets the plating.")


class PositionKeys(Keys):
    """The [positions] table."""

    frames: tuple[FrameKeys, ...] = Field((), description="A row wherever the frame spacing changes.")
    longitudinals: tuple[LongitudinalKeys, ...] = Field((), description="Each one's name and place.")
    port: Literal["+y", "-y", "+x", "-x"] = Field(
        "+y", description="The model's axis that points to port. The other level axis runs along the ship."
    )
    centreline: float = Field(0.0, description="The model's coordinate of the centreline, on that axis.")
    reach: float = Field(
        500.0,
        gt=0,
        description="mm. A place further than this from every longitudinal gets no longitudinal in its "
        "position.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.frames and not self.longitudinals:
            raise ValueError("it has neither frames nor longitudinals. Give one of them")
        if len(self.frames) == 1 and self.frames[0].spacing is None:
            raise ValueError("one frame gives no spacing. Give spacing, or a second frame")
        directions = set()
        for one, other in pairwise(self.frames):
            if other.number <= one.number or other.x == one.x:
                raise ValueError(
                    f"frame {other.number} follows frame {one.number}. List distinct frames by rising number"
                )
            even = (other.x - one.x) / (other.number - one.number)
            directions.add(even > 0)
            if one.spacing is not None and abs(one.spacing - abs(even)) * (
                other.number - one.number
            ) > 0.01 * abs(even):
                raise ValueError(
                    f"frames {one.number} to {other.number} lie {abs(even):g} apart, but their spacing is "
                    f"{one.spacing:g}. Correct one of them"
                )
        if len(directions) > 1:
            raise ValueError("x rises between some frames and falls between others. Correct it")
        return self
