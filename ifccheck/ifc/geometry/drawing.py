"""A profile set square and centred on its bounding box, with the area that it covers."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.planar import Area
from ifccheck.ifc.geometry.rings import rings_of
from ifccheck.model.arrays import Floats
from ifccheck.model.section import Point, Profile, Shape


@dataclass(frozen=True, eq=False)
class Drawing:
    profile: Profile  # neither turned nor shifted
    area: Area  # empty if the profile is only a name, or its sizes are impossible
    angle: float  # the turn and then the shift that put it back where it was drawn
    centre: Point
    round: bool = False  # it has no sides that could tell how it is turned

    @cached_property
    def placement(self) -> Floats:
        matrix = np.eye(4)
        matrix[:2, :2], matrix[:2, 3] = planar.rotation(self.angle), self.centre
        return matrix

    @cached_property
    def surface(self) -> float:
        return self.area.area

    @cached_property
    def size(self) -> float:
        """The longer side of its bounding box."""
        return float(np.ptp(self.hull[:, :2], axis=0).max())

    @cached_property
    def hull(self) -> Floats:
        """Its outermost points at heights 0 and 1, in homogeneous coordinates."""
        points = shapely.get_coordinates(self.area.convex_hull).tolist() or [[0.0, 0.0]]
        return np.array([(y, z, height, 1.0) for y, z in points for height in (0.0, 1.0)])

    def is_like(self, other: "Drawing") -> bool:
        if self is other or self.profile == other.profile:
            return True
        alike = self.profile.dimensions is other.profile.dimensions is None and self.surface > 0
        return alike and self.area.symmetric_difference(other.area).area < 1e-3 * self.surface


def drawing_of(profile: Profile) -> Drawing:
    if profile.outline:
        return traced(covered(profile), profile.name)
    square = replace(profile, angle=0.0, offset=(0.0, 0.0))
    is_round = profile.dimensions is not None and profile.dimensions.shape in (Shape.ROUND, Shape.CHS)
    return Drawing(square, covered(square), profile.angle, profile.offset, is_round)


def traced(area: Area, name: str) -> Drawing:
    """The drawing of an area."""
    rings = [ring for piece in planar.boundaries(area) for ring in piece]
    if not rings:
        return Drawing(Profile(name), planar.NOTHING, 0.0, (0.0, 0.0))
    found = planar.prevailing_angle(np.concatenate([np.roll(ring, -1, axis=0) - ring for ring in rings]))
    angle = found if found and abs(found) > 1e-6 else 0.0
    turn = planar.rotation(angle)
    square = np.concatenate(rings) @ turn
    middle = (square.min(axis=0) + square.max(axis=0)) / 2
    centred = planar.mapped(area, turn.T, -middle)
    y, z = (turn @ middle).tolist()
    return Drawing(Profile(name, outline=planar.outline_of(centred)), centred, angle, (y, z), found is None)


def placed_rings(profile: Profile) -> list[list[Floats]]:
    """For each region, its outer ring and its voids, where the profile puts them."""
    if profile.dimensions:
        regions = [rings_of(profile.dimensions)] if _is_possible(profile) else []
    else:
        regions = [[np.array(ring) for ring in (each.outer, *each.voids)] for each in profile.outline]
    turn = planar.rotation(profile.angle) * [-1 if profile.mirrored else 1, 1]
    return [[ring @ turn.T + profile.offset for ring in rings] for rings in regions]


def covered(profile: Profile) -> Area:
    """The area that a profile covers, where it puts it."""
    return planar.united([planar.filled(rings) for rings in placed_rings(profile)])


def _is_possible(profile: Profile) -> bool:
    d = profile.dimensions
    if d is None or not (0 < d.h < 1e6 and 0 < d.b < 1e6 and math.isfinite(d.slope)):
        return False
    walls = 2 if d.shape in (Shape.RHS, Shape.CHS) else 1
    return d.shape in (Shape.RECTANGLE, Shape.ROUND) or (0 < walls * d.tw < d.b and 0 < walls * d.tf < d.h)
