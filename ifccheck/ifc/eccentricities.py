"""Moves the ends of a member off their nodes, where only the joints' eccentricities say so.

An edge that stops short of its node holds the offset already, and is left as it is.
"""

from dataclasses import replace

import numpy as np

from ifccheck.ifc.analysis_models import AnalysisModels
from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, Unreadable, number, optional
from ifccheck.ifc.placement import placed
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE, Path, segment_axes


def end_offsets(
    context: Context, models: AnalysisModels, path: Path, joints: list[tuple[Entity, Floats]]
) -> Floats:
    """(2, 3): how far the start and the end are to move. A joint is a relationship and its node's place."""
    offsets = np.zeros((2, 3))
    first, last = path.segments[0], path.segments[-1]
    for relation, node in joints:
        for end, (point, axes) in enumerate([(first.start, first.axes), (last.end, last.axes)]):
            if np.linalg.norm(point - node) < TOLERANCE:
                offsets[end] = _offset(context, models, relation, axes)
    return offsets


def moved(path: Path, offsets: Floats) -> tuple[Path, Path]:
    """The member between its moved ends, and the same line at its full length, on which its loads lie."""
    (segment,) = path.segments
    start, end = segment.start + offsets[0], segment.end + offsets[1]
    along = end - start
    axes = segment_axes(along, segment.axes[2]) if along @ segment.axes[0] > TOLERANCE else None
    if axes is None:
        raise Unreadable("its eccentricities leave it no length")
    member = replace(segment, start=start, end=end, axes=axes, length=float(np.linalg.norm(along)))
    before, after = offsets @ axes[0]
    full = replace(
        member,
        start=start - before * axes[0],
        end=end - after * axes[0],
        length=member.length + before - after,
    )
    return Path((member,)), Path((full,))


def _offset(context: Context, models: AnalysisModels, relation: Entity, axes: Floats) -> Floats:
    """From the node to the member. Two points beat the three distances, which are in the member's axes."""
    constraint = relation.ConnectionConstraint
    on_member, on_node = (optional(constraint, f"PointOn{side}Element") for side in ("Relating", "Related"))
    if on_member is None or on_node is None:
        distances = [number(optional(constraint, f"EccentricityIn{axis}")) or 0.0 for axis in "XYZ"]
        return np.asarray(context.units.length * np.array(distances) @ axes)
    member, node = relation.RelatingStructuralMember, relation.RelatedStructuralConnection
    point = context.topology.point
    return placed(models.placement(member), point(on_member)) - placed(models.placement(node), point(on_node))
