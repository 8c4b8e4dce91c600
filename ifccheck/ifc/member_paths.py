"""Reads a curve member's axis as straight segments, each with its local axes, profile and material."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifccheck.ifc.analysis_models import AnalysisModels
from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, Unreadable, number, text
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE, Path, Segment, segment_axes
from ifccheck.model.material import StatedMaterial
from ifccheck.model.section import Profile

NO_LENGTH = "it has no length"
_TAPER_STEPS = 8
_UP = np.array([0.0, 0.0, 1.0])


class MemberPaths:
    def __init__(self, context: Context, models: AnalysisModels) -> None:
        self._context = context
        self._models = models
        self.unturned: set[int] = set()  # the step ids of members whose roll the file leaves open

    def of(self, entity: Entity, whole: Entity) -> Path:
        """Of a plain member, which is its own `whole`, or of one part of a varying member."""
        placement = self._models.placement(entity, whole)
        points = self._context.topology.polyline(entity, placement)
        if points is None:
            raise Unreadable("it has no edge")
        profile, end_profile, material = self._makeup(entity, whole)
        if end_profile and len(points) == 2:
            points = np.linspace(points[0], points[1], _TAPER_STEPS + 1)
        towards_z, roll = self._orientation(entity, whole, placement)
        steps = len(points) - 1
        segments = []
        for index in range(steps):
            start, end = points[index], points[index + 1]
            along = end - start
            length = math.sqrt(along @ along)
            if length < TOLERANCE:
                continue
            axes = None if towards_z is None else segment_axes(along, towards_z)
            if axes is None:
                axes = _upright(along, self._models.origin(whole), roll or 0.0)
                if roll is None:
                    self.unturned.add(whole.id())
            shares = index / steps, (index + 1) / steps
            here = _tapered(profile, end_profile, shares) if profile and end_profile else profile
            segments.append(Segment(start, end, axes, length, here, material))
        if not segments:
            raise Unreadable(NO_LENGTH)
        return Path(tuple(segments))

    def joined(self, whole: Entity, parts: list[Path]) -> Path:
        """The parts of a varying member end to end, in the sense of the whole."""
        edge = self._context.topology.polyline(whole, self._models.placement(whole))
        left = list(parts)
        at = _free_end(parts) if edge is None else edge[0]
        segments: list[Segment] = []
        while left:
            gaps = np.linalg.norm(np.array([_ends(part) for part in left]) - at, axis=2)
            index, backwards = np.unravel_index(gaps.argmin(), gaps.shape)
            if gaps.min() > TOLERANCE:
                raise Unreadable("its parts do not follow each other")
            part = left.pop(index).segments
            segments += [segment.reversed() for segment in part[::-1]] if backwards else part
            at = segments[-1].end
        if edge is not None and np.linalg.norm(edge[-1] - at) > TOLERANCE:
            raise Unreadable("its parts do not reach its end")
        return Path(tuple(segments))

    def _makeup(self, entity: Entity, whole: Entity) -> tuple[Profile | None, Profile | None, StatedMaterial]:
        """The profile, the one it tapers to, and the material: its own, or those of what it stands for."""
        context = self._context
        profile = end_profile = None
        material = StatedMaterial()
        for owner in (entity, whole, *context.hosts(whole)):
            makeup = context.makeups.of(owner)
            material = material if material.name else makeup.material
            if profile is None and makeup.profiles:
                profile = context.profiles.of(makeup.profiles[0])
                end_profile = makeup.end_profile and context.profiles.of(makeup.end_profile)
            elif profile is None and (properties := context.relations.profile_properties.first(owner)):
                definition, name = properties.ProfileDefinition, text(properties.ProfileName)
                profile = context.profiles.of(definition) if definition else Profile(name)
                profile = profile if profile.name else replace(profile, name=name)
            if profile and material.name:
                break
        return profile, end_profile, material

    def _orientation(
        self, entity: Entity, whole: Entity, placement: Floats
    ) -> tuple[Floats | None, float | None]:
        """Where z leans, or in IFC2X3 an angle from the upright position; neither if the file is silent."""
        context = self._context
        properties = context.relations.profile_properties
        if links := properties.links(entity) or properties.links(whole):
            stated, placement = links[0].relation.ProfileOrientation, self._models.origin(whole)
            if (angle := number(stated)) is not None:
                return None, angle * context.units.angle
        else:
            stated = None if context.file.schema == "IFC2X3" else entity.Axis or whole.Axis
        towards = context.placements.direction(stated)
        return (None if towards is None else placement[:3, :3] @ towards), None


def path_through(points: Floats) -> Path:
    """A path that has no section, such as the edge that a load is drawn on."""
    segments = []
    for start, end in pairwise(points):
        length = float(np.linalg.norm(end - start))
        if length > 1e-9:
            axes = _upright(end - start, np.eye(4), 0.0)
            segments.append(Segment(start, end, axes, length, None, StatedMaterial()))
    if not segments:
        raise Unreadable(NO_LENGTH)
    return Path(tuple(segments))


def _upright(along: Floats, origin: Floats, roll: float) -> Floats:
    """Axes with z up, or along the model's X in a column, then turned about x."""
    is_column = abs(along[2]) > (1 - 1e-6) * math.sqrt(along @ along)
    tried = (segment_axes(along, towards) for towards in (origin[:3, :2].T if is_column else [_UP]))
    axes = next(each for each in tried if each is not None)
    cos, sin = math.cos(roll), math.sin(roll)
    return np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ axes if roll else axes


def _ends(path: Path) -> tuple[Floats, Floats]:
    return path.segments[0].start, path.segments[-1].end


def _free_end(parts: list[Path]) -> Floats:
    """An end that no other part meets; the start of a part if there is one."""
    ends = np.array([_ends(part) for part in parts]).transpose(1, 0, 2).reshape(-1, 3)
    meetings = (np.linalg.norm(ends[:, None] - ends, axis=2) < TOLERANCE).sum(axis=1)
    return np.asarray(ends[meetings.argmin()])


def _tapered(start: Profile, end: Profile, shares: tuple[float, float]) -> Profile:
    """The smaller of the two sections between which a stretch of a taper lies."""
    first, last = start.dimensions, end.dimensions
    if first is None or last is None or first.shape is not last.shape:
        raise Unreadable("it tapers between profiles of different kinds")
    sizes = {
        name: min((1 - share) * getattr(first, name) + share * getattr(last, name) for share in shares)
        for name in ("h", "b", "tw", "tf", "r", "r2")
    }
    return start if first == last else replace(start, name="", dimensions=replace(first, **sizes))
