"""Job keys for the ends of longitudinals, hatch corners and nominal stress details."""

from typing import Literal, Self

from pydantic import Field, model_validator

from hotspot.job.base import Keys

Vector = tuple[float, float, float]
Space = Literal[
    "ballast-tank",
    "ballast-tank-top",
    "cargo-oil-tank",
    "cargo-oil-tank-top",
    "chemical-tank",
    "fuel-oil-tank",
    "fuel-oil-tank-top",
    "brine-tank",
    "fresh-water-tank",
    "bulk-hold",
    "bulk-hold-lower",
    "container-hold",
    "accommodation",
    "void",
    "stainless",
    "external",
    "sea",
]


class UnitLoads(Keys):
    """The two load cases of a fine model from which K_a and K_b follow (IRS 3.7.3, BV Sec 3 [3.3])."""

    axial_case: int | str = Field(description="The load case that stretches the longitudinal.")
    axial_stress: float = Field(description="Its nominal stress at the flange, MPa; tension is positive.")
    pressure_case: int | str = Field(description="The load case of uniform pressure on the plating.")
    pressure: float = Field(description="That pressure, kPa; positive from the stiffener's side.")

    @model_validator(mode="after")
    def _loaded(self) -> Self:
        if not self.axial_stress or not self.pressure:
            raise ValueError("a unit load is nil. Give the stress and the pressure that were solved")
        return self


class EndKeys(Keys):
    """Of [defaults] and [[detail]], and the columns of a connection table.

    The bounds are wide for ships, and narrow enough to catch metres given for millimetres.
    """

    longitudinal: str | None = Field(
        None, description='Names the longitudinal in the pictures, such as "L12". Default: by position.'
    )
    frame: str | None = Field(None, description="Names the frame in the pictures.")
    profile: Literal["tee", "angle", "bulb", "flat"] | None = Field(
        None, description="Longitudinals: the profile. Default in a model: the beam's."
    )
    web_height: float | None = Field(
        None, ge=30, le=5000, description="mm, without the flange. For a bulb, the whole height."
    )
    web_thickness: float | None = Field(None, ge=2, le=200, description="mm, net.")
    flange_width: float | None = Field(None, ge=10, le=2000, description="mm.")
    flange_thickness: float | None = Field(None, ge=2, le=200, description="mm, net.")
    overhang: float | None = Field(
        None,
        ge=1,
        le=1000,
        description="b_g, mm, from the web's middle to the nearer edge of the flange. Default: half the "
        "flange on a tee, half the web on an angle.",
    )
    plate_thickness: float | None = Field(
        None, ge=2, le=200, description="mm, net: the attached plating, or the deck clear of a hatch corner."
    )
    spacing: float | None = Field(
        None, ge=100, le=10_000, description="The spacing of the longitudinals, mm."
    )
    span: float | None = Field(
        None, ge=100, le=50_000, description="Effective bending span ℓ_bdg, mm. Default in a model: its own."
    )
    toe_distance: float | None = Field(
        None, ge=0, le=25_000, description="x_e, mm, from the end of the span inward. Default: 0."
    )
    connection: int | None = Field(
        None, ge=1, le=32, description="The ID in IRS Table 3.7.2, which is BV Sec 3 Tab 1."
    )
    point: Literal["A", "B"] | None = Field(
        None, description="The toe of that connection. Default: the larger factors of the two."
    )
    point_a: Vector | None = Field(
        None,
        description="In a model: a direction. An end whose span lies this way is point A, and the other B.",
    )
    attachment_length: float | None = Field(
        None, ge=5, le=5000, description="d of connections 1, 2 and 25, mm."
    )
    edge_weld: bool | None = Field(
        None, description="The weld is within 8 mm of the flange's edge: × 1.12. Default: on a flat bar."
    )
    overlapped: bool | None = Field(None, description="The attachment laps onto the web: × 1.15.")
    k_a: float | None = Field(None, ge=0, le=20, description="Your own factor on axial stress: K_a or K_H.")
    k_b: float | None = Field(None, ge=0, le=20, description="Your own factor on bending stress: K_b or K_L.")
    k_n: float | None = Field(
        None, gt=0, le=10, description="Your own factor for an unsymmetrical flange: K_n or K_S."
    )
    k_d: float | None = Field(
        None, gt=0, le=10, description="CSR's factor at a bulkhead, on the pressure stress. Default: 1."
    )
    toe: Literal["aft", "fwd"] | None = Field(
        None, description="The side of the frame that the toe is on. Needed with deflections."
    )
    other_span: float | None = Field(
        None,
        ge=100,
        le=50_000,
        description="The span on the other side of the frame, mm. Default: this span.",
    )
    other_inertia: float | None = Field(
        None, ge=1, le=1e8, description="The inertia of that span, with plating, cm⁴. Default: this span's."
    )
    bulkhead: bool | None = Field(
        None, description="In a model with one or two beams in each span: use the frames' displacements."
    )
    unit_loads: UnitLoads | None = Field(
        None, description="In a fine model: gives K_a and K_b of the selected hot spots."
    )
    vertical_inertia: float | None = Field(None, gt=0, le=50_000, description="Of the hull girder, m⁴.")
    horizontal_inertia: float | None = Field(None, gt=0, le=50_000, description="Of the hull girder, m⁴.")
    neutral_axis: float | None = Field(None, gt=0, le=50, description="m above the baseline.")
    corrosion_addition: float | None = Field(
        None, ge=0, le=10, description="t_c, mm. The table's sizes are then gross, and lose half of it."
    )
    space: Space | None = Field(
        None, description="irs: the space that the stiffener is in. Sizes are then gross (IRS 1.5.1)."
    )
    space_behind: Space | None = Field(None, description="Goes with space: the other side of the plating.")
    heated: bool | None = Field(
        None, description="Goes with space: the plating separates ballast from heated oil."
    )
    hogging_moment: float | None = Field(
        None, ge=0, description="rs loads: the hogging wave moment here, kN·m."
    )
    sagging_moment: float | None = Field(
        None, le=0, description="rs loads: the sagging wave moment here, as a negative number, kN·m."
    )
    waterline_breadth: float | None = Field(None, gt=0, le=150, description="rs loads: B_w here, m.")
    tank: str | None = Field(
        None, description='rs loads: the tank on the stiffener\'s side, or "sea". Default: dry.'
    )
    behind: str | None = Field(
        None, description='rs loads: the tank behind the plating, or "sea". Default: dry.'
    )
    slope: float | None = Field(
        None,
        ge=0,
        le=90,
        description="rs loads: the slope of the plating under bulk cargo, degrees. Default: 0.",
    )
    corner: Literal["deck", "coaming-end", "girder", "unsymmetric-girder"] | None = Field(
        None, description="Hatch corners: where it is. Default: deck."
    )
    corner_radius: float | None = Field(None, ge=20, le=20_000, description="R, or the major R_1, mm.")
    minor_radius: float | None = Field(None, ge=20, le=20_000, description="R_2, mm: an elliptical corner.")
    arc_angle: float | None = Field(
        None, gt=25, lt=90, description="θ, degrees. With minor_radius: a corner of double curvature."
    )
    insert_thickness: float | None = Field(None, ge=2, le=200, description="t_i, mm, at the corner.")
    cross_deck_thickness: float | None = Field(None, ge=2, le=200, description="t_c, mm.")
    cutout: float | None = Field(None, ge=0, le=10_000, description="c, mm, by which the corner is cut back.")
    deck_width: float | None = Field(
        None, ge=100, le=50_000, description="Of the cross deck, or of the deck girder, mm."
    )
    hatch_width: float | None = Field(
        None, ge=1000, le=100_000, description="b_1, mm, where the cross deck's width varies."
    )
    short_insert: bool | None = Field(
        None, description="The insert is smaller than ABS App 1 5.2.3 asks, so its thickness gets no credit."
    )


class Tank(Keys):
    """One [[condition.tank]] entry: a full tank or hold, for RS's own loads."""

    name: str = Field(description="The name by which tank and behind refer to it.")
    box: tuple[Vector, Vector] = Field(description="Two opposite corners, in the job's length unit.")
    density: float = Field(gt=0, le=8, description="t/m³.")
    acceleration: Vector = Field(description="a_x, a_y and a_z, m/s². a_y includes the roll's g sin θ.")
    air_pipe: float = Field(
        0.0, ge=0, le=30, description="Δz, the height of the air pipe above the tank's top, m."
    )
    valve_pressure: float = Field(
        0.0, ge=0, le=1000, description="p_v, the setting of the pressure valve, kPa."
    )
    friction_angle: float | None = Field(
        None, ge=0, lt=90, description="Degrees. It makes the contents bulk cargo, level with the top."
    )

    @model_validator(mode="after")
    def _sized(self) -> Self:
        if any(one == two for one, two in zip(*self.box, strict=True)):
            raise ValueError("the tank's box is flat. Give two opposite corners")
        if min(self.acceleration) < 0:
            raise ValueError("an acceleration is negative. Give the three amplitudes")
        return self


class ShipLoadKeys(Keys):
    """Of [assessment]."""

    summer_draught: float | None = Field(None, gt=0, le=50, description="rs loads: the summer draught d, m.")
    block_coefficient: float | None = Field(None, ge=0.3, le=1, description="rs loads: C_b.")
    wave_factor: float | None = Field(None, gt=0, le=20, description="rs loads: c_w of RS Part II.")
    service_factor: float | None = Field(None, gt=0, le=1, description="rs loads: φ_r. Default: 1.")


class ConditionLoadKeys(Keys):
    """Of [[condition]]."""

    loads: Literal["rule"] | None = Field(
        None, description="rs: the loads of RS Sec 2 on a connection table, in place of pairs."
    )
    roll_angle: float | None = Field(None, ge=1, le=60, description="rs loads: θ, degrees.")
    tank: tuple[Tank, ...] = Field((), description="rs loads: the full tanks. Any other is empty.")
