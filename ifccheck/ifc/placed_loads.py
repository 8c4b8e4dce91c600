"""Finds the point actions that have a placement in place of a vertex."""

from functools import cached_property

import numpy as np

from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, instances
from ifccheck.ifc.frame_reader import FrameReader
from ifccheck.ifc.relations import Links
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE


class PlacedLoads:
    def __init__(self, frame: FrameReader, targets: Links) -> None:
        self._frame = frame
        self._targets = targets

    def point(self, action: Entity, target: Entity | None) -> Floats:
        """A placement that is only the model's own says nothing about where the load is."""
        if action.id() in self._measured_along:
            return self._measured_along[action.id()]
        placement = self._frame.models.placement(action, target)
        if np.abs(placement - self._frame.origin(target or action)).max() < 1e-9:
            raise Unreadable("it has no position")
        return placement[:3, 3]

    @cached_property
    def _measured_along(self) -> dict[int, Floats]:
        """By step id: where the actions are, if the file places them from the start of their members.

        AxisVM writes (x, 0, 0) for a load at x along its member. That is the file's manner if all its
        placed loads on members read so, and at least one would otherwise miss its member.
        """
        frame, placements = self._frame, self._frame.context.placements
        points, misses = {}, False
        for action in instances(frame.context.file, "IfcStructuralPointAction"):
            target = self._targets.first(action)
            members = frame.members_of.get(target.id(), []) if target is not None else []
            if len(members) != 1 or action.Representation is not None or action.ObjectPlacement is None:
                continue
            path = frame.members[members[0]].path
            try:
                place = placements.of(action.ObjectPlacement)[:3, 3]
                x, y, z = placements.of(action.ObjectPlacement.RelativePlacement)[:3, 3].tolist()
            except (Unreadable, *MALFORMED):
                continue
            if abs(y) + abs(z) > TOLERANCE or not 0 <= x <= path.length + TOLERANCE:
                return {}
            points[action.id()] = path.at(min(x, path.length))[1]
            misses |= x > 0 and path.nearest(place)[1] > TOLERANCE
        return points if misses else {}
