"""From the keys of longitudinals' ends to their sections and stress concentration factors."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.rules import stiffeners
from hotspot.rules.end_connections import BY_LENGTH, EDGE_WELD, NO_WEB_STIFFENER, OVERLAP, tabled_factors
from hotspot.rules.end_method import rules_with
from hotspot.rules.irs.corrosion_additions import corrosion_additions, net_profile
from hotspot.rules.stiffeners import BuiltUp
from hotspot.sources.longitudinals.place_keys import PlaceKeys

YOUNGS_MODULUS = {"steel": 206_000.0, "aluminium": 70_000.0}  # MPa
Trail = dict[str, Numbers]  # what the hand calculation prints; arrays have the places last


@dataclass(frozen=True)
class Connections:
    """The connections of n ends."""

    connection: Integers  # its ID; 0 for none
    point: Numbers
    attachment_length: Floats
    edge_weld: Flags
    overlapped: Flags
    k_a: Floats
    k_b: Floats
    from_table: Flags  # a factor that its loads need is the table's, not the user's

    def factors_as(self, connection: int) -> tuple[Floats, Floats]:
        """K_a and K_b if each were of this type."""
        ids = np.full(len(self.point), connection)
        return tabled_factors(ids, self.point, self.attachment_length, self.edge_weld, self.overlapped)


class Ends:
    """n ends. Each method asks for the keys that it needs, at the ends that need them, and leaves a trail."""

    def __init__(self, keys: PlaceKeys, may_be_gross: bool) -> None:
        self.keys, self.method, self.trail = keys, keys.method, Trail()
        refuse_kind(keys, Kind.STIFFENER_END, np.ones(len(keys), bool))
        keys.read.add("warping_factor")  # the rule applies it
        self.shape = keys.word("profile")
        self.flanged = np.isin(self.shape, ("tee", "angle"))
        self.additions = self._corrosion_additions() if may_be_gross else np.zeros((2, len(keys)))
        self.span, self.spacing = keys.number("span"), keys.number("spacing")
        self.plate_thickness = keys.number("plate_thickness") - self.additions[1] / 2
        self.toe_distance = keys.number("toe_distance", 0.0) if self.method.tabled else np.zeros(len(keys))
        self._refuse_odd_distance()
        self.profile = self._profile()
        self.trail |= {"profile": self.shape.astype(str), "plate_thickness": self.plate_thickness}
        self.trail |= {"span": self.span, "spacing": self.spacing, "toe_distance": self.toe_distance}
        for each in fields(BuiltUp):
            size = getattr(self.profile, each.name)
            self.trail[each.name] = np.where(size > 0, size, np.nan)

    def _refuse_odd_distance(self) -> None:
        distance = self.toe_distance
        self.keys.refuse(
            ((distance > 0) & (distance < 1)) | (distance >= self.span / 2),
            "toe_distance is {distance:g} mm, in a span of {span:g} mm",
            "Give it in mm, from the nearer end of the span.",
            distance=distance,
            span=self.span,
        )

    def _corrosion_additions(self) -> Floats:
        """(2, n) t_c of the stiffener and of the plating; nil where the sizes are net already."""
        keys = self.keys
        space, own = keys.word("space"), keys.number("corrosion_addition")
        tabled = (space != "") & np.isnan(own)
        keys.refuse(
            tabled & (not self.method.corrosion_additions),
            f"space gives the corrosion additions of IRS, and the rule is {keys.job.assessment.rule}",
            "Give your rule's corrosion_addition, or net sizes with neither key.",
        )
        additions = np.array([own, own])
        if tabled.any():
            behind = keys.word("space_behind")
            keys.missing("space_behind", tabled & (behind == ""), "the corrosion addition of the plating")
            additions = np.where(tabled, corrosion_additions(space, behind, keys.flag("heated")), additions)
        self.trail |= {"addition": additions[0], "plate_addition": additions[1]}
        return np.nan_to_num(additions)

    def _profile(self) -> BuiltUp:
        keys, bulb = self.keys, self.shape == "bulb"
        height, web = keys.number("web_height"), keys.number("web_thickness")
        width, flange = (
            np.where(self.flanged, keys.number(k), 0.0) for k in ("flange_width", "flange_thickness")
        )
        overhang = keys.number("overhang", np.where(self.shape == "tee", width, web) / 2)
        given = BuiltUp(height, web, width, flange, np.where(self.flanged, overhang, 0.0))
        keys.refuse(
            self.flanged & ((given.overhang > width / 2 + 1e-6) | (width < web)),
            "a flange {width:g} mm wide cannot have a web of {web:g} mm at {overhang:g} mm from its nearer "
            "edge",
            "Check flange_width, web_thickness and overhang.",
            width=width,
            web=web,
            overhang=overhang,
        )
        equivalent = self.method.bulb(height, web)
        keys.refuse(
            bulb & np.isfinite(height) & np.isnan(equivalent.flange_thickness),
            "IRS Table 3.7.1 has no bulb of height {height:g} mm",
            f"Its heights are {', '.join(map(str, stiffeners.BULBS))}. Enter another bulb as its equivalent "
            '"angle", with overhang.',
            height=height,
        )
        names = [each.name for each in fields(BuiltUp)]
        gross = BuiltUp(*(np.where(bulb, getattr(equivalent, name), getattr(given, name)) for name in names))
        net = net_profile(gross, *self.additions) if self.additions.any() else gross
        thinnest = np.fmin(net.web_thickness, self.plate_thickness)
        keys.refuse(
            np.fmin(thinnest, np.where(self.flanged, net.flange_thickness, np.inf)) < 1,
            "the corrosion addition leaves under 1 mm of thickness",
            "Give gross thicknesses, or remove the addition.",
        )
        return net

    def thickness(self, where: Flags | bool) -> tuple[Floats, Floats]:
        """The thickness for the thickness effect (IRS 2.3.5.2), and that of the web behind a flange."""
        keys, reason = self.keys, "the thickness effect"
        keys.missing("profile", (self.shape == "") & where, reason)
        keys.needed("flange_thickness", self.flanged & where, reason)
        keys.needed("web_thickness", where, reason)
        web = self.profile.web_thickness
        return np.where(self.flanged, self.profile.flange_thickness, web), np.where(self.flanged, web, 0.0)

    def _need_section(self, where: Flags, reason: str, plating: bool = True) -> None:
        self.keys.needed("web_height", where, reason)
        self.keys.needed("flange_width", where & self.flanged, reason)
        for key in ("plate_thickness", "spacing", "span") if plating else ():
            self.keys.needed(key, where, reason)

    @cached_property
    def _with_effective_plating(self) -> tuple[Floats, Floats]:
        """Inertia and section modulus."""
        breadth = self.method.effective_breadth(self.span, self.spacing)
        inertia, modulus = self.profile.with_plating(breadth, self.plate_thickness)
        self.trail |= {"breadth": breadth, "inertia": inertia / 1e4, "modulus": modulus / 1e3}
        return inertia, modulus

    def unsymmetry(self, where: Flags | bool) -> Floats:
        """K_n; under `rs`, K_S."""
        own, profile = self.keys.number("k_n"), self.profile
        no_overhang = np.isnan(self.keys.number("overhang"))
        centred = np.abs(2 * profile.overhang - profile.flange_width) < 1e-6
        by_formula = (
            np.isnan(own) & ~centred & ~((self.shape == "tee") & no_overhang) & (self.shape != "flat")
        )
        of_bare_profile = self.method.section_factor
        self._need_section(by_formula & where, "the factor of an unsymmetrical flange", not of_bare_profile)
        with np.errstate(divide="ignore", invalid="ignore"):
            if of_bare_profile:
                factor = of_bare_profile(profile)
            else:
                factor, steps = stiffeners.unsymmetry_factor(
                    profile, self.span, self.spacing, self.plate_thickness
                )
                self.trail |= {name: np.where(by_formula, step, np.nan) for name, step in steps.items()}
        k_n = np.where(by_formula, factor, np.nan_to_num(own, nan=1.0))
        self.trail["k_n"] = k_n
        return k_n

    def per_kilopascal(self, where: Flags) -> Floats:
        """The nominal stress of pressure at the toe, without K_n."""
        self._need_section(where, "the stress of pressure")
        modulus = self._with_effective_plating[1]
        stress = stiffeners.stress_per_kilopascal(self.span, self.spacing, self.toe_distance, modulus)
        self.trail["per_kilopascal"] = np.where(where, stress, np.nan)
        return stress

    def _youngs_modulus(self, where: Flags) -> Floats:
        aluminium = self.keys.word("material") == "aluminium"
        modulus = np.where(aluminium, YOUNGS_MODULUS["aluminium"], YOUNGS_MODULUS["steel"])
        self.trail["youngs_modulus"] = np.where(where, modulus, np.nan)
        return modulus

    def per_deflection(self, where: Flags) -> tuple[Floats, Floats]:
        """The nominal stress for each mm of the frame that ends this span, and of that across the frame."""
        self._need_section(where, "the stress of the frames' deflection")
        inertia, modulus = self._with_effective_plating
        other_span = self.keys.number("other_span", self.span)
        other_inertia = 1e4 * self.keys.number("other_inertia", inertia / 1e4)
        own, other = stiffeners.stress_per_deflection(
            self.span,
            other_span,
            inertia,
            other_inertia,
            modulus,
            self.toe_distance,
            self._youngs_modulus(where),
        )
        steps = {"other_span": other_span, "other_inertia": other_inertia / 1e4}
        steps |= {"per_own_deflection": own, "per_other_deflection": other}
        self.trail |= {name: np.where(where, step, np.nan) for name, step in steps.items()}
        return own, other

    def per_deflection_range(self, where: Flags) -> Floats:
        """RS's stress range for each mm of the deflection's range."""
        self._need_section(where, "the stress of the frames' deflection")
        inertia, modulus = self._with_effective_plating
        assert self.method.deflection_range is not None
        stress = self.method.deflection_range(self.span, inertia, modulus, self._youngs_modulus(where))
        self.trail["per_deflection_range"] = np.where(where, stress, np.nan)
        return stress

    def connections(self, point: Numbers | None, stretched: Flags, bent: Flags) -> Connections:
        """`point` overrules the key where it is not "". K_a is needed where `stretched`, K_b where `bent`."""
        keys, count = self.keys, len(self.keys)
        k_a, k_b = keys.number("k_a"), keys.number("k_b")
        if not self.method.tabled:
            keys.missing("k_a", np.isnan(k_a) & stretched, "K_H, which RS App 2 gives with its drawings")
            keys.missing("k_b", np.isnan(k_b) & bent, "K_L, which RS App 2 gives with its drawings")
            no = np.zeros(count, bool)
            found = Connections(
                np.zeros(count, int), np.full(count, ""), np.full(count, np.nan), no, no, k_a, k_b, no
            )
        else:
            found = self._tabled(point, k_a, k_b, stretched, bent)
        keys.refuse(
            ((found.k_a == 0) & stretched) | ((found.k_b == 0) & bent),
            "k_a or k_b is 0, which would take a load off the longitudinal",
            "Give the connection's factor, or leave the cell empty.",
        )
        self.trail |= {"k_a": found.k_a, "k_b": found.k_b, "point": found.point.astype(str)}
        self.trail |= {"connection": np.where(found.connection > 0, found.connection, np.nan)}
        return found

    def _tabled(
        self, point: Numbers | None, k_a: Floats, k_b: Floats, stretched: Flags, bent: Flags
    ) -> Connections:
        keys = self.keys
        connection = keys.number("connection", 0).astype(int)
        point = keys.word("point") if point is None else np.where(point != "", point, keys.word("point"))
        from_table = (connection > 0) & ((np.isnan(k_a) & stretched) | (np.isnan(k_b) & bent))
        length = keys.needed(
            "attachment_length", from_table & np.isin(connection, BY_LENGTH), "connections 1, 2 and 25"
        )
        edge_weld, overlapped = keys.flag("edge_weld", self.shape == "flat"), keys.flag("overlapped")
        tabled = tabled_factors(connection, point, length, edge_weld, overlapped)
        if self.method.by_class:
            by_class = (connection == 0) & np.isnan(k_a)
            keys.refuse(
                by_class & (keys.word("curve") == "") & (stretched | bent),
                "it has neither connection nor k_a, so its stress is nominal and needs its own class",
                'Give curve from ABS App 1 Table 1, such as "F2"; or give connection.',
            )
            tabled = (np.where(by_class, 1.0, tabled[0]), np.where(by_class, 1.0, tabled[1]))
        k_a, k_b = np.where(np.isnan(k_a), tabled[0], k_a), np.where(np.isnan(k_b), tabled[1], k_b)
        keys.refuse(
            (np.isnan(k_a) & stretched) | (np.isnan(k_b) & bent),
            "its stress concentration factors are missing",
            "Give connection, its ID in IRS Table 3.7.2 or BV Sec 3 Tab 1; or give both k_a and k_b.",
        )
        self.trail |= {
            "attachment_length": np.where(np.isin(connection, BY_LENGTH), length, np.nan),
            "edge_weld": np.where(
                from_table & edge_weld & ~np.isin(connection, NO_WEB_STIFFENER), EDGE_WELD, np.nan
            ),
            "overlapped": np.where(from_table & overlapped, OVERLAP, np.nan),
        }
        return Connections(connection, point, length, edge_weld, overlapped, k_a, k_b, from_table)


def refuse_kind(keys: PlaceKeys, kind: Kind, where: Flags) -> None:
    """Refuses these places if the job's rule has no formula for their kind."""
    if kind not in keys.method.kinds:
        problem = f"rule {keys.job.assessment.rule} has no formula for a {kind.label}"
        keys.refuse(where, problem, f"Use rule {rules_with(lambda method: kind in method.kinds)}.")


def times(factor: Floats, load: Numbers) -> Numbers:
    """A factor that was not asked for is NaN, and then its load is nil."""
    return np.where(load == 0, 0, factor * load)


def loaded(load: Numbers) -> Flags:
    """(n,) the places that have a load (cases, n) in some case."""
    return np.asarray((np.nan_to_num(load) != 0).any(axis=0))
