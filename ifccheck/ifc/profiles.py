"""Reads an IfcProfileDef as a `Profile`."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely
from shapely.errors import ShapelyError

from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, number, optional, text
from ifccheck.ifc.geometry import planar, rings
from ifccheck.ifc.geometry.curves import Curves
from ifccheck.ifc.geometry.drawing import covered
from ifccheck.ifc.geometry.planar import Area
from ifccheck.ifc.placement import Placements, direction
from ifccheck.ifc.units import Units
from ifccheck.model.arrays import Floats
from ifccheck.model.section import Dimensions, Profile, Region, Shape


class Profiles:
    """Reads the profiles of one file, each once."""

    def __init__(self, units: Units, placements: Placements) -> None:
        self._units = units
        self._placements = placements
        self._curves = Curves(units, placements)
        self._known: dict[int, Profile] = {}

    def of(self, profile: Entity) -> Profile:
        """A profile whose shape cannot be read keeps its name alone."""
        key = profile.id()
        if key not in self._known:
            name = text(profile.ProfileName)
            self._known[key] = Profile(name)  # also what a profile that is defined by itself finds
            with suppress(Unreadable, ShapelyError, *MALFORMED):
                self._known[key] = self._read(profile, name)
        return self._known[key]

    def _read(self, profile: Entity, name: str) -> Profile:
        if profile.is_a("IfcDerivedProfileDef"):
            return self._derived(profile, name)
        if not profile.is_a("IfcParameterizedProfileDef"):
            return Profile(name, outline=planar.outline_of(self._drawn(profile)))
        position = self._placements.of(profile.Position)
        angle, offset = (
            math.atan2(position[1, 0], position[0, 0]),
            (float(position[0, 3]), float(position[1, 3])),
        )
        sizes = _Sizes(profile, self._units)
        if dimensions := _dimensions(sizes):
            return Profile(name, dimensions, angle=angle, offset=offset)
        # The points stay in the order drawn, so that the two ends of a taper match.
        ring = tuple((y, z) for y, z in _ring(sizes).tolist())
        return Profile(name, outline=(Region(ring),), angle=angle, offset=offset)

    def _drawn(self, profile: Entity) -> Area:
        if profile.is_a("IfcArbitraryClosedProfileDef"):
            voids = profile.InnerCurves if profile.is_a("IfcArbitraryProfileDefWithVoids") else ()
            return planar.filled([self._curves.ring(curve) for curve in (profile.OuterCurve, *voids)])
        if profile.is_a("IfcCenterLineProfileDef"):
            line = shapely.LineString(self._curves.points(profile.Curve)[:, :2])
            return line.buffer(
                self._units.length * profile.Thickness / 2, cap_style="flat", join_style="mitre"
            )
        if profile.is_a("IfcCompositeProfileDef"):
            parts = [covered(self.of(part)) for part in profile.Profiles]
            return (
                planar.NOTHING
                if any(part.is_empty for part in parts)
                else planar.tidied(planar.united(parts))
            )
        return planar.NOTHING

    def _derived(self, profile: Entity, name: str) -> Profile:
        parent = self.of(profile.ParentProfile)
        parent = replace(parent, name=name or parent.name)
        if profile.is_a("IfcMirroredProfileDef"):
            return parent.moved(mirrored=True)
        operator = profile.Operator
        first = number(operator.Scale) or 1.0
        second = number(getattr(operator, "Scale2", None)) or first
        if (first, second) != (1.0, 1.0):  # the parent's name is that of another size
            parent = Profile(name, outline=_scaled(parent, first, second))
        x_axis, y_axis = direction(operator.Axis1), direction(operator.Axis2)
        x = (1.0, 0.0) if x_axis is None else (x_axis[0], x_axis[1])
        if x_axis is None and y_axis is not None:
            x = (y_axis[1], -y_axis[0])
        mirrored = y_axis is not None and x[0] * y_axis[1] - x[1] * y_axis[0] < 0
        origin = self._placements.point(operator.LocalOrigin)
        angle = math.atan2(x[1], x[0]) + math.pi * mirrored
        return parent.moved(bool(mirrored), float(angle), (float(origin[0]), float(origin[1])))


class _Sizes:
    """The attributes of a parametric profile in metres; zero where they are unset."""

    def __init__(self, profile: Entity, units: Units) -> None:
        self.profile = profile
        self._units = units

    def __call__(self, *names: str) -> float:
        return self._units.length * (number(optional(self.profile, *names)) or 0.0)

    def needed(self, *names: str) -> list[float]:
        sizes = [self(name) for name in names]
        if min(sizes) <= 0:
            raise Unreadable("a size of its profile is missing")
        return sizes

    def slope(self, name: str) -> float:
        return math.tan(self._units.angle * (number(optional(self.profile, name)) or 0.0))

    def flanged(self, shape: Shape, depth: str, width: str, toe: str) -> Dimensions:
        h, b, tw, tf, r, r2 = map(
            self, (depth, width, "WebThickness", "FlangeThickness", "FilletRadius", toe)
        )
        return Dimensions(shape, h, b, tw, tf, r, r2, self.slope("FlangeSlope"))

    def halves(self) -> tuple[Dimensions, Dimensions]:
        """The I sections that have the bottom and the top flange of an asymmetric one."""
        h, tw = self.needed("OverallDepth", "WebThickness")
        b, tf = self("BottomFlangeWidth", "OverallWidth"), self("BottomFlangeThickness", "FlangeThickness")
        radii = self("BottomFlangeFilletRadius", "FilletRadius"), self("BottomFlangeEdgeRadius")
        bottom = Dimensions(Shape.I, h, b, tw, tf, *radii, self.slope("BottomFlangeSlope"))
        b, tf = self("TopFlangeWidth"), self("TopFlangeThickness") or tf
        radii = self("TopFlangeFilletRadius"), self("TopFlangeEdgeRadius")
        return bottom, Dimensions(Shape.I, h, b, tw, tf, *radii, self.slope("TopFlangeSlope"))


def _dimensions(size: _Sizes) -> Dimensions | None:
    match size.profile.is_a():
        case "IfcIShapeProfileDef":
            return size.flanged(Shape.I, "OverallDepth", "OverallWidth", "FlangeEdgeRadius")
        case "IfcAsymmetricIShapeProfileDef":
            bottom, top = size.halves()
            return bottom if bottom == top else None
        case "IfcUShapeProfileDef":
            return size.flanged(Shape.CHANNEL, "Depth", "FlangeWidth", "EdgeRadius")
        case "IfcTShapeProfileDef":
            return size.flanged(Shape.TEE, "Depth", "FlangeWidth", "FlangeEdgeRadius")
        case "IfcLShapeProfileDef":
            h, b, t = size("Depth"), size("Width", "Depth"), size("Thickness")
            return Dimensions(Shape.ANGLE, h, b, t, t, size("FilletRadius"), size("EdgeRadius"))
        case "IfcRectangleHollowProfileDef":
            t, outer, inner = size("WallThickness"), size("OuterFilletRadius"), size("InnerFilletRadius")
            return Dimensions(Shape.RHS, size("YDim"), size("XDim"), t, t, outer, inner)
        case "IfcCircleHollowProfileDef":
            d, t = 2 * size("Radius"), size("WallThickness")
            return Dimensions(Shape.CHS, d, d, t, t)
        case "IfcRectangleProfileDef":
            return Dimensions(Shape.RECTANGLE, size("YDim"), size("XDim"))
        case "IfcCircleProfileDef":
            return Dimensions(Shape.ROUND, 2 * size("Radius"), 2 * size("Radius"))
    return None


def _ring(size: _Sizes) -> Floats:
    """A parametric shape that has no `Dimensions`."""
    match size.profile.is_a():
        case "IfcAsymmetricIShapeProfileDef":
            return rings.asymmetric_i(*size.halves())
        case "IfcCShapeProfileDef":
            h, b, t, lip = size.needed("Depth", "Width", "WallThickness", "Girth")
            return rings.lipped_channel(h, b, t, lip, size("InternalFilletRadius"))
        case "IfcZShapeProfileDef":
            h, b, tw, tf = size.needed("Depth", "FlangeWidth", "WebThickness", "FlangeThickness")
            return rings.zed(h, b, tw, tf, size("FilletRadius"), size("EdgeRadius"))
        case "IfcRoundedRectangleProfileDef":
            b, h = size.needed("XDim", "YDim")
            return rings.box(b, h, size("RoundingRadius"))
        case "IfcEllipseProfileDef":
            y, z = size.needed("SemiAxis1", "SemiAxis2")
            return rings.ellipse(2 * y, 2 * z)
        case "IfcTrapeziumProfileDef":
            bottom, top, h = size.needed("BottomXDim", "TopXDim", "YDim")
            return rings.trapezium(bottom, top, h, size("TopXOffset"))
    raise Unreadable(f"an {size.profile.is_a()} is not read")


def _scaled(profile: Profile, y: float, z: float) -> tuple[Region, ...]:
    return planar.outline_of(planar.mapped(covered(profile), np.diag([y, z])))
