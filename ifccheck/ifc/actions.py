"""Reads structural actions as loads on the frame's nodes and members, in world axes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ifccheck.ifc.entities import (
    MALFORMED,
    Entity,
    Unreadable,
    describe,
    number,
    optional,
    related,
    text,
    why,
)
from ifccheck.ifc.frame_reader import FrameReader
from ifccheck.ifc.load_values import LoadValues
from ifccheck.ifc.placement import placed
from ifccheck.ifc.relations import Links
from ifccheck.model.arrays import Floats
from ifccheck.model.building import (
    TOLERANCE,
    AnyAction,
    Gap,
    LineAction,
    NodeAction,
    Path,
    PointAction,
    Segment,
    ThermalAction,
    segment_axes,
)
from ifccheck.model.material import StatedMaterial
from ifccheck.model.notes import Severity, some

_WEIGHT = re.compile(r"dead load|self.?weight", re.IGNORECASE)
_CURVE_STEPS = 32  # straight stretches for a parabola or a sine
_NEAR = 0.01  # m: how far from a member or node a load may be drawn and still be found by its place
_FARTHEST = 2.0  # m: and how far from the member that it is tied to

Sample = tuple[float, Floats]  # a position along the load's own path, and the value there


@dataclass
class ActionReader:
    frame: FrameReader
    values: LoadValues
    actions: list[AnyAction] = field(default_factory=list)
    weighs: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))  # members, by case

    def __post_init__(self) -> None:
        self.context = self.frame.context
        self._targets = Links(
            self.context.file,
            ("IfcRelConnectsStructuralActivity", "RelatedStructuralActivity", "RelatingElement"),
        )

    def read(self, actions: list[Entity], shares: dict[int, list[tuple[int, float]]]) -> list[Gap]:
        """Apply each action to its cases. Returns what could not be applied."""
        lost: dict[str, list[Entity]] = defaultdict(list)
        for entity in actions:
            try:
                for target in self._targets.all(entity) or [None]:
                    self._apply(entity, target, shares[entity.id()])
            except (Unreadable, *MALFORMED) as error:
                lost[why(error)].append(entity)
        return [self._gap(reason, entities) for reason, entities in lost.items()]

    def _gap(self, reason: str, entities: list[Entity]) -> Gap:
        found = [
            self.frame.members_of.get(t.id()) for each in entities for t in self._targets.all(each) or [each]
        ]
        members = tuple(member for each in found if each for member in each) if all(found) else ()
        names = some(map(describe, entities), most=50)
        text = f"Not applied, since {reason}: {names}. Give each as a point or line load on a curve member."
        return Gap("load_not_applied", text, members)

    def _apply(self, entity: Entity, target: Entity | None, shares: list[tuple[int, float]]) -> None:
        load = entity.AppliedLoad
        if target is not None and target.is_a("IfcStructuralSurfaceMember"):
            raise Unreadable("it acts on a surface")
        if load.is_a() == "IfcStructuralLoad" and _WEIGHT.search(f"{text(entity.Name)} {text(load.Name)}"):
            for case, _ in shares:
                self.weighs[case] += self._members(target)
            return
        for action in list(self._read(entity, target)):
            for case, factor in shares:
                if isinstance(action, LineAction):
                    self.actions.append(
                        LineAction(case, action.member, action.positions, factor * action.values)
                    )
                else:
                    self.actions.append(replace(action, case=case, value=factor * action.value))

    def _read(self, entity: Entity, target: Entity | None) -> Iterator[AnyAction]:
        load = entity.AppliedLoad
        loads = [
            *(related(optional(load, "Values")) or [load]),
            *related(optional(entity, "SubsequentAppliedLoads")),
        ]
        values = [self.values.of(each) for each in loads]
        if loads[0].is_a("IfcStructuralLoadTemperature"):
            if any((value != values[0]).any() for value in values):
                raise Unreadable("it is a temperature that varies along the member")
            yield from (ThermalAction(0, member, values[0]) for member in self._members(target))
        elif entity.is_a("IfcStructuralPointAction"):
            yield self._point_action(
                entity, target, values[0], loads[0].is_a("IfcStructuralLoadSingleDisplacement")
            )
        elif loads[0].is_a("IfcStructuralLoadSingleDisplacement"):
            raise Unreadable("it is a displacement along a line")
        else:
            yield from self._curve_action(
                entity, target, values, loads[0].is_a("IfcStructuralLoadSingleForce")
            )

    def _members(self, target: Entity | None) -> list[int]:
        if target is None or target.id() not in self.frame.members_of:
            raise Unreadable("it is tied to nothing that is analysed")
        return self.frame.members_of[target.id()]

    def _axes(self, entity: Entity, target: Entity | None, local: Floats) -> Floats:
        """The directions of an action's components, as rows."""
        return (
            local if entity.GlobalOrLocal == "LOCAL_COORDS" else self.frame.origin(target or entity)[:3, :3].T
        )

    def _point_action(
        self, entity: Entity, target: Entity | None, value: Floats, settlement: bool
    ) -> AnyAction:
        frame = self.frame
        placement = frame.placement(entity, target)
        point = self.context.topology.vertex(entity, placement)
        if target is not None and target.id() in frame.connection_of:
            index = frame.connection_of[target.id()]
            own = self.context.placements.of(optional(target, "ConditionCoordinateSystem"))
            axes = self._axes(entity, target, (frame.placement(target) @ own)[:3, :3].T)
            if settlement and frame.connections[index].support is None:
                raise Unreadable("it displaces a node that is no support")
            return NodeAction(0, index, _turned(value, axes), settlement)
        if settlement:
            raise Unreadable("it displaces a point that is no support")
        if point is None and entity.ObjectPlacement is None:
            raise Unreadable("it has no position")

        members = self._candidates(target)
        drawn = placement[:3, 3] if point is None else point
        member, position, gap = self._nearest(members, drawn)
        if point is None and gap > TOLERANCE and len(members) == 1:
            # A placement off the member is measured along it, from its start, as AxisVM writes it.
            x, y, z = self.context.placements.of(entity.ObjectPlacement.RelativePlacement)[:3, 3]
            if abs(y) + abs(z) < TOLERANCE and 0 <= x <= frame.members[member].path.length + TOLERANCE:
                position, gap, drawn = x, 0.0, frame.members[member].path.at(x)[1]
        self._require_near(target, gap)
        segment, on_axis = frame.members[member].path.at(position)
        return PointAction(
            0,
            member,
            position,
            _shifted(_turned(value, self._axes(entity, target, segment.axes)), drawn - on_axis),
        )

    def _candidates(self, target: Entity | None) -> list[int]:
        """A load that is tied to nothing, or to a line, goes to whichever member it is drawn on."""
        anywhere = target is None or target.is_a("IfcStructuralCurveConnection")
        return list(range(len(self.frame.members))) if anywhere else self._members(target)

    def _require_near(self, target: Entity | None, gap: float) -> None:
        if gap > (_FARTHEST if target is not None and target.id() in self.frame.members_of else _NEAR):
            raise Unreadable("it does not lie on a member")

    def _nearest(self, members: list[int], point: Floats) -> tuple[int, float, float]:
        found = [(member, *self.frame.members[member].path.nearest(point)) for member in members]
        return min(found, key=lambda each: each[2])

    def _curve_action(
        self, entity: Entity, target: Entity | None, values: list[Floats], discrete: bool
    ) -> Iterator[AnyAction]:
        members = self._candidates(target)
        owner = target if target is not None and target.is_a("IfcStructuralCurveConnection") else entity
        edge = self.context.topology.polyline(owner, self.frame.placement(owner, target))
        if edge is not None:
            paths = [_path_through(edge)]
        elif target is not None and (len(members) == 1 or len(values) == 1):
            paths = [self.frame.members[member].path for member in members]
        else:
            raise Unreadable("it has no position")

        for index, path in enumerate(paths):
            samples = self._samples(entity, target, values, path, discrete)
            on = members if edge is not None else [members[index]]
            if discrete:
                for position, value in samples:
                    member, position, gap = self._nearest(on, path.at(position)[1])
                    self._require_near(target, gap)
                    axes = self.frame.members[member].path.at(position)[0].axes
                    yield PointAction(0, member, position, _turned(value, self._axes(entity, target, axes)))
            else:
                for first, second in pairwise(samples):
                    yield from self._stretch(entity, target, path, on, first, second)

    def _samples(
        self, entity: Entity, target: Entity | None, values: list[Floats], path: Path, discrete: bool
    ) -> list[Sample]:
        kind = optional(entity, "PredefinedType") if entity.is_a() == "IfcStructuralCurveAction" else None
        if aspect := optional(entity, "VaryingAppliedLoadLocation"):
            places = [related(shape.Items)[0] for shape in aspect.ShapeRepresentations]
            positions = [
                self._position(place, self.frame.placement(entity, target), path) for place in places
            ]
        elif (locations := optional(entity.AppliedLoad, "Locations")) and (discrete or len(values) > 1):
            positions = [self.context.units.length * location[0] for location in locations]
        elif discrete:
            raise Unreadable("it has no position")
        elif kind in ("SINUS", "PARABOLA"):
            shares = np.linspace(0, 1, _CURVE_STEPS + 1)
            shape = np.sin(np.pi * shares) if kind == "SINUS" else 4 * shares * (1 - shares)
            shape *= (2 / np.pi if kind == "SINUS" else 2 / 3) / np.trapezoid(shape, shares)
            positions, values = list(shares * path.length), [height * values[0] for height in shape]
        else:
            values = values * 2 if len(values) == 1 else values
            positions = list(np.linspace(0, path.length, len(values)))
        if len(positions) != len(values) or not all(
            -_FARTHEST < at < path.length + _FARTHEST for at in positions
        ):
            raise Unreadable("its locations do not fit its values or its member")
        if not discrete and max(positions) - min(positions) < TOLERANCE:
            raise Unreadable("it has no length")
        return sorted(zip(positions, values, strict=True), key=lambda sample: sample[0])

    def _position(self, place: Entity, placement: Floats, path: Path) -> float:
        """Of a sample in IFC2X3: a point, or a share of the action's own edge."""
        if (share := number(optional(place, "PointParameter"))) is not None:
            curve = place.BasisCurve
            if not curve.is_a("IfcLine"):
                return share * path.length
            along = np.array(curve.Dir.Orientation.DirectionRatios)
            step = self.context.units.length * share * curve.Dir.Magnitude * along / np.linalg.norm(along)
            return path.nearest(placed(placement, self.context.placements.point(curve.Pnt) + step))[0]
        return path.nearest(placed(placement, self.context.topology.point(place)))[0]

    def _stretch(
        self,
        entity: Entity,
        target: Entity | None,
        path: Path,
        members: list[int],
        first: Sample,
        second: Sample,
    ) -> Iterator[AnyAction]:
        """Hand a load that varies linearly along `path` to the members beneath it."""
        (begin, start_value), (stop, stop_value) = first, second
        own = len(members) == 1 and self.frame.members[members[0]].path is path
        cuts = set(path.starts)
        for member in [] if own else members:
            for segment in self.frame.members[member].path.segments:
                found = (path.nearest(point) for point in (segment.start, segment.end))
                cuts |= {position for position, gap in found if gap < _NEAR or len(members) == 1}
        positions = [begin, *sorted(cut for cut in cuts if begin + 1e-6 < cut < stop - 1e-6), stop]

        for a, b in pairwise(positions):
            if b - a < 1e-9:
                continue
            drawn, middle = path.at((a + b) / 2)
            member, position, gap = (members[0], (a + b) / 2, 0.0) if own else self._nearest(members, middle)
            self._require_near(target, gap)
            carrier = self.frame.members[member].path
            segment, on_axis = carrier.at(min(max(position, 0.0), carrier.length))
            axes = self._axes(entity, target, segment.axes)
            shares = np.array([[a - begin], [b - begin]]) / (stop - begin)
            values = start_value + shares * (stop_value - start_value)
            if optional(entity, "ProjectedOrTrue") == "PROJECTED_LENGTH" and axes is not segment.axes:
                values[:, :3] *= np.sqrt(np.maximum(1 - (axes @ drawn.axes[0]) ** 2, 0))
            values = _shifted(_turned(values, axes), middle - on_axis)
            ends = (a, b) if own else tuple(carrier.nearest(path.at(at)[1])[0] for at in (a, b))
            low, high = max(min(ends), 0.0), min(max(ends), carrier.length)
            if high - low > 1e-6:
                values = values if ends[0] < ends[1] else values[::-1]
                yield LineAction(0, member, (low, high), values * (b - a) / (high - low))
            else:
                if b - a > TOLERANCE:
                    message = "The load {} runs past the end of its member. That part acts at the end."
                    self.context.note("load_overshoots", Severity.WARNING, message, [entity])
                yield PointAction(0, member, min(low, carrier.length), values.mean(axis=0) * (b - a))


def _turned(values: Floats, axes: Floats) -> Floats:
    return (values.reshape(-1, 3) @ axes).reshape(values.shape)


def _shifted(values: Floats, arm: Floats) -> Floats:
    """A load that acts at `arm` from the axis, as it acts on the axis."""
    if arm @ arm > TOLERANCE**2:
        values[..., 3:] += np.cross(arm, values[..., :3])
    return values


def _path_through(points: Floats) -> Path:
    segments = []
    for start, end in pairwise(points):
        length = float(np.linalg.norm(end - start))
        if length > 1e-9 and (axes := segment_axes(end - start, None)) is not None:
            segments.append(Segment(start, end, axes, length, None, StatedMaterial()))
    if not segments:
        raise Unreadable("it has no length")
    return Path(tuple(segments))
