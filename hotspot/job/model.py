"""Job keys that say what to read."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PositiveFloat

from hotspot.job.base import Keys
from hotspot.readers.text import code_page

Arrays = str | tuple[str, ...]


class VtkKeys(Keys):
    """The [model.vtk] table: where VTK files keep what. In a name, {case} stands for the load case."""

    thickness: str | PositiveFloat | None = Field(
        None, description="The array of plate thickness, or one thickness for all. Default: thickness."
    )
    top: Arrays | None = Field(
        None,
        description="Stress on the face to which the normal points: one array, or a list with an array for "
        "each component. Default: stress_top:{case}.",
    )
    bottom: Arrays | None = Field(
        None, description="Stress on the other face. Default: stress_bottom:{case}."
    )
    membrane: Arrays | None = Field(None, description="Membrane stress, in place of top and bottom.")
    bending: Arrays | None = Field(
        None, description="Bending stress on the top face: top is membrane plus bending."
    )
    components: tuple[str, ...] | None = Field(
        None,
        description="The order of the components, from xx, yy, zz, xy, yz, xz (or 11, 22, 12 and so on). "
        "Default: the file's own component names, else xx, yy, zz, xy, yz, xz.",
    )
    axes: Literal["global", "bisector", "first-edge", "projected-x"] | None = Field(
        None,
        description="The axes of the stress: global (the default), or in the shell's plane with x on the "
        "bisector of the diagonals (Nastran), the first edge, or global X projected (Abaqus).",
    )
    x_axis: str | None = Field(
        None, description="In place of axes: a cell array with the global direction of the stress's x axis."
    )
    element_id: str | None = Field(None, description="The array of element ids. Default: element_id.")
    node_id: str | None = Field(None, description="The array of node ids. Default: node_id.")
    beam_stress: str | None = Field(
        None, description="Axial stress of line cells. Default: stress_beam:{case}."
    )
    shear_force: str | None = Field(
        None, description="Transverse shear force of shells, for weld roots. Default: shear_force:{case}."
    )
    displacement: str | None = Field(None, description="Nodal displacement. Default: displacement:{case}.")
    rotation: str | None = Field(None, description="Nodal rotation in radians. Default: rotation:{case}.")


class EncodingKeys(Keys):
    """Of [model] and [springing]."""

    encoding: Annotated[str, AfterValidator(code_page)] | None = Field(
        None,
        description="The code page of the job and of its files, where they are not UTF-8: cp949 (Korean), "
        "cp932 (Japanese), gbk or big5 (Chinese), cp1252 and others. Default: detected, with a warning.",
    )


class ModelKeys(EncodingKeys):
    """The [model] table."""

    files: tuple[str, ...] = Field(
        min_length=1, description="Relative to the job, in any order; wildcards too."
    )
    units: str = Field(description="The model's length and stress units, such as mm-MPa or m-Pa.")
    accept: tuple[Literal["averaged", "one-face"], ...] = Field(
        (), description="Use stress that is averaged at nodes, or given on one face only."
    )
    vtk: VtkKeys | None = Field(None, description="Names and layout of the arrays in VTK files.")
