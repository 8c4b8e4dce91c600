"""What a file describes, in world coordinates and SI units, before anything is inferred."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from ifccheck.model.arrays import Floats
from ifccheck.model.material import StatedMaterial
from ifccheck.model.notes import Assumption, Finding
from ifccheck.model.section import Profile
from ifccheck.model.solids import Footprint, MemberShape, PlateShape

TOLERANCE = 1e-3  # points nearer than this are one point


@dataclass(frozen=True, slots=True, eq=False)
class Element:
    """Something that can stand in the report: a building element or an analysis member."""

    step_id: int
    global_id: str
    name: str | None
    ifc_class: str
    storey: str | None = None
    labels: tuple[str, ...] = ()  # texts that may hold a designation or a material, the most trusted first
    grades: tuple[str, ...] = ()  # the texts of its properties that are meant for a material or grade
    inputs: Mapping[str, object] = field(default_factory=dict)  # its Eurocode_Input property set
    names: tuple[str, ...] = ()  # its own and its type's, which tell what it is for

    @property
    def label(self) -> str:
        return self.name or self.global_id


@dataclass(frozen=True, slots=True, eq=False)
class Segment:
    """A straight stretch of a member with one section. The profile is drawn in its y and z."""

    start: Floats
    end: Floats
    axes: Floats
    length: float
    profile: Profile | None
    material: StatedMaterial

    def reversed(self) -> "Segment":
        """The same body, running the other way: x and y turn round, so the drawing is mirrored."""
        profile = self.profile and self.profile.moved(mirrored=True)
        return replace(
            self, start=self.end, end=self.start, axes=self.axes * [[-1], [-1], [1]], profile=profile
        )


def segment_axes(along: Floats, towards_z: Floats | None) -> Floats | None:
    """The axes whose z leans most towards a direction; None if that is parallel to the segment.

    With no direction, z points up, or along X where the segment is vertical.
    """
    x1, x2, x3 = (along / np.sqrt(along @ along)).tolist()
    if towards_z is None:
        z1, z2, z3 = (1.0, 0.0, 0.0) if abs(x3) > 1 - 1e-6 else (0.0, 0.0, 1.0)
    else:
        z1, z2, z3 = towards_z.tolist()
    # Written out, since np.cross takes far longer than this for one vector.
    y1, y2, y3 = z2 * x3 - z3 * x2, z3 * x1 - z1 * x3, z1 * x2 - z2 * x1
    size = (y1 * y1 + y2 * y2 + y3 * y3) ** 0.5
    if size <= 1e-4 * (z1 * z1 + z2 * z2 + z3 * z3) ** 0.5:
        return None
    y1, y2, y3 = y1 / size, y2 / size, y3 / size
    return np.array([[x1, x2, x3], [y1, y2, y3], [x2 * y3 - x3 * y2, x3 * y1 - x1 * y3, x1 * y2 - x2 * y1]])


@dataclass(frozen=True, eq=False)
class Path:
    """Segments end to end. A position along it counts from the start of the first."""

    segments: tuple[Segment, ...]

    @cached_property
    def starts(self) -> list[float]:
        """The position of each segment's start, then the whole length."""
        positions = [0.0]
        for segment in self.segments:
            positions.append(positions[-1] + segment.length)
        return positions

    @property
    def length(self) -> float:
        return self.starts[-1]

    def at(self, position: float) -> tuple[Segment, Floats]:
        """The segment and the point at a position."""
        index = sum(start < position for start in self.starts[1:-1])
        segment = self.segments[index]
        return segment, segment.start + (position - self.starts[index]) * segment.axes[0]

    def nearest(self, point: Floats) -> tuple[float, float]:
        """The position that is nearest to a point, and the gap between them."""
        best = (np.inf, 0.0)
        for start, segment in zip(self.starts, self.segments, strict=False):
            x, y, z = (segment.axes @ (point - segment.start)).tolist()
            along = min(max(x, 0.0), segment.length)
            best = min(best, (((x - along) ** 2 + y * y + z * z) ** 0.5, start + along))
        return best[1], best[0]


@dataclass(frozen=True, slots=True, eq=False)
class Restraint:
    stiffness: tuple[float, ...]  # six values; 0 is free and infinity rigid
    axes: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Connection:
    name: str
    position: Floats
    support: Restraint | None  # in world axes
    model: int  # analysis models that share nothing are kept apart, even where they overlap


@dataclass(frozen=True, slots=True, eq=False)
class Joint:
    connection: int
    release: Restraint | None  # in the member's axes; None is rigid


class Behaviour(StrEnum):
    BEAM = "beam"
    PINNED = "pinned"
    TENSION_ONLY = "tension only"
    COMPRESSION_ONLY = "compression only"


@dataclass(frozen=True, slots=True, eq=False)
class CurveMember:
    element: Element
    hosts: tuple[Element, ...]  # the building elements that it stands for
    path: Path
    behaviour: Behaviour
    joints: tuple[Joint, ...]
    model: int
    cardinal_point: int | None = None
    assumptions: tuple[Assumption, ...] = ()
    unmodelled: str | None = None  # what the file says of it that the analysis leaves out

    @property
    def shown_as(self) -> tuple[Element, ...]:
        return self.hosts or (self.element,)


class Action(StrEnum):
    PERMANENT = "permanent"
    IMPOSED = "imposed"
    SNOW = "snow"
    WIND = "wind"
    TEMPERATURE = "temperature"
    ACCIDENTAL = "accidental"
    SEISMIC = "seismic"
    IGNORED = "ignored"


@dataclass(frozen=True, slots=True)
class StatedCase:
    name: str
    action: Action | None = None  # where the file says what it is
    variable: bool = False  # the file says this much, whether or not it says more
    family: str | None = None  # the group that the file puts it in with other cases
    self_weight: tuple[float, float, float] | None = (
        None  # times g, in world axes; None if the file is silent
    )
    weighs: tuple[int, ...] = ()  # members whose weight the file puts in this case, one by one


@dataclass(frozen=True, slots=True)
class StatedCombination:
    name: str
    purpose: str
    factors: Mapping[int, float]  # by case


@dataclass(frozen=True, slots=True, eq=False)
class NodeAction:
    case: int
    connection: int
    value: Floats
    settlement: bool = False  # the value is a displacement of the support


@dataclass(frozen=True, slots=True, eq=False)
class PointAction:
    case: int
    member: int
    position: float
    value: Floats


@dataclass(frozen=True, slots=True, eq=False)
class LineAction:
    case: int
    member: int
    positions: tuple[float, float]
    values: Floats  # (2, 6), per true length


@dataclass(frozen=True, slots=True, eq=False)
class ThermalAction:
    case: int
    member: int
    value: Floats  # the uniform change, and how much warmer the +y and +z faces are than those opposite


AnyAction = NodeAction | PointAction | LineAction | ThermalAction


@dataclass(frozen=True, slots=True)
class Gap:
    """Something in the file that the analysis leaves out, so that forces near it are in doubt."""

    code: str
    text: str  # what it is, and the remedy
    members: tuple[int, ...] = ()  # where it is; nowhere in particular if empty
    either_way: bool = False  # it may also relieve members, so that even a failure is not sure


@dataclass(frozen=True, eq=False)
class AnalysisModel:
    connections: tuple[Connection, ...] = ()
    members: tuple[CurveMember, ...] = ()
    cases: tuple[StatedCase, ...] = ()
    combinations: tuple[StatedCombination, ...] = ()
    actions: tuple[AnyAction, ...] = ()
    gaps: tuple[Gap, ...] = ()

    @cached_property
    def members_of(self) -> dict[int, list[int]]:
        """By the step id of each element that the report lists: the members that it stands for."""
        found: dict[int, list[int]] = {}
        for index, member in enumerate(self.members):
            for element in member.shown_as:
                found.setdefault(element.step_id, []).append(index)
        return found


@dataclass(frozen=True, slots=True)
class Layer:
    thickness: float
    material: StatedMaterial


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    """A building element as it is built."""

    shape: MemberShape | PlateShape | None
    problem: str | None  # why it has no shape
    linear: bool  # a beam, column, member or pile
    material: StatedMaterial
    profile: Profile | None = None  # the one that goes with its material
    layers: tuple[Layer, ...] = ()
    load_bearing: bool | None = None
    predefined_type: str | None = None
    part_of: str | None = None  # the class of the curtain wall, window, door or railing that it belongs to


@dataclass(frozen=True, slots=True, eq=False)
class Space:
    name: str
    use: str | None  # as the file words it
    storey: str | None
    footprint: Footprint | None


@dataclass(frozen=True, slots=True)
class Storey:
    name: str
    level: float


@dataclass(frozen=True, eq=False)
class Building:
    elements: tuple[Element, ...]  # all that the report lists, in the file's order
    analysis: AnalysisModel
    bodies: Mapping[int, Body]  # by step id
    spaces: tuple[Space, ...]
    storeys: tuple[Storey, ...]  # from the lowest
    unreadable: Mapping[int, str] = field(default_factory=dict)  # by step id: why it has no axis
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
