"""Job keys that declare butt welds between plates of equal thickness, which no mesh shows."""

from typing import Self

from pydantic import Field, model_validator

from hotspot.job.base import Keys
from hotspot.job.details import Point

Plates = int | str  # a property id, or the name of an element set or property


class ButtWeld(Keys):
    """One [[butt_weld]] entry. It lies on the element edges that meet every key given."""

    point: Point | None = Field(None, description="A point of the weld's plane, in the model's length unit.")
    normal: Point | None = Field(None, description="Goes with point: the normal of that plane.")
    between: tuple[Plates, Plates] | None = Field(
        None, description="The weld is the boundary between these two property ids or sets."
    )
    around: tuple[Plates, ...] | None = Field(
        None, min_length=1, description="The weld is the boundary of each of these property ids or sets."
    )
    within: tuple[Plates, ...] | None = Field(
        None, min_length=1, description="Limits the weld to the plates of these property ids or sets."
    )
    box: tuple[Point, Point] | None = Field(
        None, description="Limits the weld to the box between two opposite corners."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.point is None) != (self.normal is None):
            raise ValueError("point and normal go together. Give both")
        if self.normal is not None and not any(self.normal):
            raise ValueError("normal has no length. Give a direction, such as [1, 0, 0]")
        if not (self.point or self.between or self.around):
            raise ValueError("it does not say where the weld is. Give point and normal, between, or around")
        return self
