"""Reads an IfcProfileDef as a `Profile`."""

import math
from dataclasses import replace

from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, number, optional, text
from ifccheck.ifc.placement import Placements, direction
from ifccheck.ifc.units import Units
from ifccheck.model.section import Dimensions, Point, Profile, Shape


class Profiles:
    """Reads the profiles of one file, each once."""

    def __init__(self, units: Units, placements: Placements) -> None:
        self._units = units
        self._placements = placements
        self._known: dict[int, Profile] = {}

    def of(self, profile: Entity) -> Profile:
        """A profile whose shape cannot be read keeps its name alone."""
        key = profile.id()
        if key not in self._known:
            name = text(profile.ProfileName)
            try:
                self._known[key] = self._read(profile, name)
            except (Unreadable, *MALFORMED):
                self._known[key] = Profile(name)
        return self._known[key]

    def _read(self, profile: Entity, name: str) -> Profile:
        if profile.is_a("IfcDerivedProfileDef"):
            return self._derived(profile, name)
        dimensions = self._dimensions(profile)
        if dimensions is None:
            return Profile(name)
        position = self._placements.of(profile.Position)
        angle = math.atan2(position[1, 0], position[0, 0])
        return Profile(name, dimensions, angle=angle, offset=(float(position[0, 3]), float(position[1, 3])))

    def _derived(self, profile: Entity, name: str) -> Profile:
        parent = self.of(profile.ParentProfile)
        parent = replace(parent, name=name or parent.name)
        if profile.is_a("IfcMirroredProfileDef"):
            return moved(parent, mirrored=True)
        operator = profile.Operator
        if any(number(getattr(operator, scale, None)) not in (None, 1.0) for scale in ("Scale", "Scale2")):
            return Profile(name)
        first, second = direction(operator.Axis1), direction(operator.Axis2)
        x = (1.0, 0.0) if first is None else (first[0], first[1])
        if first is None and second is not None:
            x = (second[1], -second[0])
        mirrored = second is not None and x[0] * second[1] - x[1] * second[0] < 0
        origin = self._placements.point(operator.LocalOrigin)
        angle = math.atan2(x[1], x[0]) + math.pi * mirrored
        return moved(parent, bool(mirrored), float(angle), (float(origin[0]), float(origin[1])))

    def _dimensions(self, profile: Entity) -> Dimensions | None:
        def size(*names: str) -> float:
            return self._units.length * (number(optional(profile, *names)) or 0.0)

        def flanged(shape: Shape, depth: str, width: str, toe: str) -> Dimensions:
            slope = math.tan(self._units.angle * (number(optional(profile, "FlangeSlope")) or 0.0))
            sizes = map(size, (depth, width, "WebThickness", "FlangeThickness", "FilletRadius", toe))
            return Dimensions(shape, *sizes, slope)

        match profile.is_a():
            case "IfcIShapeProfileDef":
                return flanged(Shape.I, "OverallDepth", "OverallWidth", "FlangeEdgeRadius")
            case "IfcUShapeProfileDef":
                return flanged(Shape.CHANNEL, "Depth", "FlangeWidth", "EdgeRadius")
            case "IfcTShapeProfileDef":
                return flanged(Shape.TEE, "Depth", "FlangeWidth", "FlangeEdgeRadius")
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


def moved(profile: Profile, mirrored: bool = False, angle: float = 0.0, shift: Point = (0.0, 0.0)) -> Profile:
    """The profile as it stands, then mirrored, turned and shifted once more."""
    sign = -1 if mirrored else 1
    y, z = sign * profile.offset[0], profile.offset[1]
    cos, sin = math.cos(angle), math.sin(angle)
    return replace(
        profile,
        mirrored=profile.mirrored != mirrored,
        angle=angle + sign * profile.angle,
        offset=(cos * y - sin * z + shift[0], sin * y + cos * z + shift[1]),
    )
