"""Job keys that pick out places and steer their read-out."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from hotspot.core.kinds import Kind
from hotspot.job.base import Keys
from hotspot.job.fatigue import SpotKeys
from hotspot.job.longitudinals import EndKeys

FOLD_ANGLE = 30.0

Point = tuple[float, float, float]
MethodName = Literal["single-point", "extrapolate", "lagrange", "iiw-linear", "iiw-quadratic"]
if TYPE_CHECKING:
    KindName = str
else:
    KindName = Literal[tuple(kind.label for kind in Kind)]


class ReadOutKeys(Keys):
    """Of [assessment]."""

    method: MethodName | None = Field(None, description="The read-out method. Default: the rule's.")
    fold_angle: float = Field(
        FOLD_ANGLE, gt=0, lt=180, description="Two shells that meet at this many degrees or more are welded."
    )


class Defaults(EndKeys, SpotKeys):
    """The [defaults] table."""


class Detail(Defaults):
    """One [[detail]] entry. A hot spot is selected when it meets every selector given."""

    name: str | None = Field(None, description="Shown in the tables, the report and the window.")
    near: Point | None = Field(None, description="Selects around this point, in the model's length unit.")
    radius: float | None = Field(None, gt=0, description="Goes with near; in the model's length unit.")
    box: tuple[Point, Point] | None = Field(None, description="Selects between two opposite corners.")
    nodes: tuple[int | str, ...] | None = Field(
        None, description='Selects by node id; "INSTANCE.12" in an Abaqus assembly.'
    )
    properties: tuple[int, ...] | None = Field(
        None, description="Selects by the plate's property id; the end of a longitudinal, by its beam's."
    )
    sets: tuple[str, ...] | None = Field(
        None, description="Selects by element set, node set or property name."
    )
    ids: tuple[str, ...] | None = Field(
        None, description="Selects by hot spot id, or name in a stress table."
    )
    kinds: tuple[KindName, ...] | None = Field(None, description="Selects only hot spots of these kinds.")
    ignore: bool | None = Field(None, description="Leaves the selection out of the verdict; it is counted.")
    kind: KindName | None = Field(None, description="Reads the selection as this kind.")
    method: MethodName | None = Field(None, description="Reads the selection by this method.")
    weld: bool | None = Field(
        None, description="false: the selected folds and kinks of edges are not welded."
    )
    direction: Point | None = Field(
        None, description="Adds a hot spot at each node in nodes. This is the direction of its line A-A."
    )
    face: Point | None = Field(None, description="Goes with direction: the outward normal of the face.")
    simple_joint: bool | None = Field(None, description="Overrules whether a weld line is a simple joint.")
    screening: Literal["stringer-toe", "bracket-toe"] | None = Field(
        None, description="Applies the CSR stress magnification factor on a 50 × 50 mm mesh."
    )
    refine: bool | None = Field(
        None, description="true: assesses the selection in sub-models, where its mesh is too coarse."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.near is None) != (self.radius is None):
            raise ValueError("near and radius go together. Give both")
        if (self.direction is None) != (self.face is None) or (self.direction and not self.nodes):
            raise ValueError("an added hot spot needs nodes, direction and face. Give all three")
        selectors = (self.near, self.box, self.nodes, self.properties, self.sets, self.ids, self.kinds)
        if all(selector is None for selector in selectors):
            raise ValueError("it selects nothing. Give near and radius, box, nodes, properties, sets or ids")
        return self
