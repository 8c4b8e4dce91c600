"""Reads swept solids. One that follows a curve becomes a prism on each chord."""

import math
from itertools import pairwise

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable, number
from ifccheck.ifc.geometry.bars import frame_of
from ifccheck.ifc.geometry.curves import Curves, arc, between, needed_direction
from ifccheck.ifc.geometry.drawing import Drawing, drawing_of, placed_rings
from ifccheck.ifc.geometry.shell import cross, lofted
from ifccheck.ifc.geometry.solid import Solid, extruded
from ifccheck.ifc.placement import Placements, direction, placed
from ifccheck.ifc.profiles import Profiles
from ifccheck.ifc.units import Units
from ifccheck.model.arrays import Floats, unit
from ifccheck.model.building import segment_axes
from ifccheck.model.section import Dimensions, Profile, Shape
from ifccheck.model.solids import Form


class Sweeps:
    def __init__(self, units: Units, placements: Placements, profiles: Profiles) -> None:
        self._units = units
        self._placements = placements
        self._profiles = profiles
        self._curves = Curves(units, placements)
        self._by_entity: dict[int, Drawing] = {}
        self._by_profile: dict[Profile, Drawing] = {}

    def read(self, item: Entity) -> list[Solid] | None:
        """None if the item is no sweep, or one that only the kernel can build."""
        match item.is_a():
            case "IfcExtrudedAreaSolid":
                frame = self._placements.of(item[1]).copy()
                frame[:3, 2] = frame[:3, :3] @ self._rise(item)
                return [extruded(self._drawing(item[0]), frame)]
            case "IfcExtrudedAreaSolidTapered":
                return self._tapered(item)
            case "IfcRevolvedAreaSolid":
                return self._revolved(item)
            case "IfcSweptDiskSolid" | "IfcSweptDiskSolidPolygonal":
                return self._disk(item)
            case "IfcFixedReferenceSweptAreaSolid":
                return self._along_directrix(item, needed_direction(item.FixedReference))
            case "IfcSurfaceCurveSweptAreaSolid":
                return self._on_surface(item)
        return None

    def _drawing(self, entity: Entity) -> Drawing:
        key = entity.id()
        if key not in self._by_entity:
            self._by_entity[key] = self._shared(self._profiles.of(entity))
        return self._by_entity[key]

    def _shared(self, profile: Profile) -> Drawing:
        if profile not in self._by_profile:
            self._by_profile[profile] = drawing_of(profile)
        return self._by_profile[profile]

    def _rise(self, item: Entity) -> Floats:
        rise: Floats = needed_direction(item[2]) * (self._units.length * item[3])
        if not 1e-7 < abs(rise[2]) < 1e7:
            raise Unreadable("its extrusion has no depth")
        return rise

    def _tapered(self, item: Entity) -> list[Solid] | None:
        start, end = self._profiles.of(item.SweptArea), self._profiles.of(item.EndSweptArea)
        bottom, top = placed_rings(start), placed_rings(end)
        counts = [[[len(ring) for ring in rings] for rings in regions] for regions in (bottom, top)]
        if not bottom or counts[0] != counts[1]:
            return None
        shell = lofted(bottom, top, self._rise(item)).moved(self._placements.of(item.Position))
        return [Solid(Form.PROFILE if start.dimensions else Form.OUTLINE, shell)]

    def _revolved(self, item: Entity) -> list[Solid] | None:
        drawing, angle = self._drawing(item.SweptArea), item.Angle * self._units.angle
        angle = math.radians(item.Angle) if abs(angle) > 1.001 * math.tau else angle
        pivot, spindle = self._placements.point(item.Axis.Location), needed_direction(item.Axis.Axis)
        arm = np.array([*drawing.centre, 0.0]) - pivot
        if np.linalg.norm(cross(arm, spindle)) <= drawing.size or abs(angle) > 1.001 * math.tau:
            return None  # a turned shape, such as a round column, and no bent bar

        def turned(vector: Floats, turns: Floats) -> Floats:
            axial = (vector @ spindle) * spindle
            result: Floats = axial + turns @ np.array([vector - axial, cross(spindle, vector)])
            return result

        turns = arc(0.0, angle)
        centres, halfway = pivot + turned(arm, turns), unit(turns[:-1] + turns[1:])
        position, solids = self._placements.of(item.Position), []
        for (start, end), turn in zip(pairwise(centres), halfway, strict=True):
            y, z = (turned(vector, turn) for vector in np.eye(2, 3))
            corner = start - drawing.centre[0] * y - drawing.centre[1] * z
            solids.append(extruded(drawing, position @ frame_of(y, z, end - start, corner)))
        return solids

    def _disk(self, item: Entity) -> list[Solid] | None:
        path = self._directrix(item)
        d, bore = (2 * self._units.length * (radius or 0.0) for radius in (item.Radius, item.InnerRadius))
        wall = (d - bore) / 2
        dimensions = Dimensions(Shape.CHS, d, d, wall, wall) if bore else Dimensions(Shape.ROUND, d, d)
        return None if path is None else _chords(self._shared(Profile("", dimensions)), path, None)

    def _on_surface(self, item: Entity) -> list[Solid] | None:
        """The profile's x is the normal of the surface."""
        surface = item.ReferenceSurface
        position = self._placements.of(getattr(surface, "Position", None))[:3, :3]
        if surface.is_a("IfcPlane"):
            return self._along_directrix(item, position[:, 2])
        if surface.is_a("IfcSurfaceOfLinearExtrusion"):
            rulings = direction(surface.ExtrudedDirection)
            return None if rulings is None else self._along_directrix(item, position @ rulings, ruled=True)
        return None

    def _along_directrix(self, item: Entity, reference: Floats, ruled: bool = False) -> list[Solid] | None:
        path = self._directrix(item)
        if path is None:
            return None
        references = (
            cross(np.diff(path, axis=0), reference) if ruled else np.tile(reference, (len(path) - 1, 1))
        )
        position = self._placements.of(item.Position)
        return _chords(self._drawing(item.SweptArea), placed(position, path), references @ position[:3, :3].T)

    def _directrix(self, item: Entity) -> Floats | None:
        """None where only a part of the curve is swept, and that part is hard to find."""
        curve, first, last = item.Directrix, number(item.StartParam), number(item.EndParam)
        if curve.is_a("IfcLine"):
            return None
        path = self._curves.points(curve)
        if (first, last) == (0, 1) and not curve.is_a("IfcConic"):  # exporters write this for "all of it"
            return path
        if curve.is_a("IfcPolyline"):
            return between(path, first or 0.0, len(path) - 1 if last is None else last)
        if curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcConic") and last is not None:
            steps = unit(np.diff(path, axis=0))
            sweep = len(steps) * math.acos(min(1.0, steps[0] @ steps[1]))
            return path if (last - (first or 0.0)) * self._units.angle > 0.999 * sweep else None
        if curve.is_a("IfcCompositeCurve") and not first and last is not None:
            return path if last == len(curve.Segments) else None
        return path if not first and last is None else None


def _chords(drawing: Drawing, path: Floats, references: Floats | None) -> list[Solid]:
    """A prism on each chord, with the x of its profile towards that chord's reference."""
    steps, solids = np.diff(path, axis=0), []
    bends = np.abs(np.diff(unit(steps), axis=0)).max(axis=1) > 1e-9
    corners = np.flatnonzero(np.concatenate([[True], bends, [True]]))
    frames = []
    for first, last in pairwise(corners):
        axes = segment_axes(path[last] - path[first], None if references is None else references[first])
        if axes is None:
            raise Unreadable("its sweep does not say which way the profile is turned")
        frames.append((axes[2], -axes[1]))
    # The sections are centred on a line beside the directrix, whose corners are mitred.
    shifts = np.array(drawing.centre) @ np.array(frames)
    normals = unit(np.diff(path[corners], axis=0))
    centres = [path[0] + shifts[0]]
    for index, corner in enumerate(corners[1:-1]):
        mitre = normals[index] + normals[index + 1]
        slide = (shifts[index] @ mitre) / max(normals[index] @ mitre, 0.1)
        centres.append(path[corner] + shifts[index] - slide * normals[index])
    centres.append(path[-1] + shifts[-1])
    for (start, end), (y, z), shift in zip(pairwise(centres), frames, shifts, strict=True):
        solids.append(extruded(drawing, frame_of(y, z, end - start, start - shift)))
    return solids
