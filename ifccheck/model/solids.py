"""The shapes of building elements, in world coordinates and metres."""

import math
from dataclasses import dataclass
from enum import StrEnum

from ifccheck.model.arrays import Floats
from ifccheck.model.section import Outline, Profile


class Form(StrEnum):
    """How the file writes a body."""

    PROFILE = "profile"  # a swept parametric profile
    OUTLINE = "outline"  # a swept outline
    BREP = "brep"
    MESH = "mesh"  # a face set or a surface model
    KERNEL = "kernel"  # anything else, as the geometry kernel tessellates it
    AXIS = "axis"  # a line and no body


@dataclass(frozen=True, slots=True, eq=False)
class Box:
    low: Floats
    high: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Stretch:
    """A straight part of a member, with one section.

    The profile is drawn in y and z about the centre of its bounding box, and `profile.offset` leads from
    the axis to that centre. It is zero except where the section steps or tapers along one straight axis.
    The axes turn with the section; of its four sides, z leaves by the one that faces most nearly up, or
    towards X in a vertical member.
    """

    start: Floats
    end: Floats
    axes: Floats  # rows x, y, z
    profile: Profile | None  # None where there is only an axis

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


Strand = tuple[Stretch, ...]  # end to end, from the lower end; if level, towards +X, or else +Y


@dataclass(frozen=True, slots=True)
class Cuts:
    """Material that the body lacks although its stretches show it."""

    openings: bool = False  # a hole or a notch away from the ends
    notched: bool = False  # a cope, a seat or bolt holes at an end; a plain mitre is none
    remaining: float = 1.0  # the least share of the section's area left at either; 0 if unknown
    gap: float = 0.0  # the longest break that a strand runs across, as where a column crosses concrete
    unjoined: bool = False  # several solids side by side make the section, and nothing shows a joint

    def __or__(self, other: "Cuts") -> "Cuts":
        return Cuts(
            self.openings or other.openings,
            self.notched or other.notched,
            min(self.remaining, other.remaining),
            max(self.gap, other.gap),
            self.unjoined or other.unjoined,
        )


UNCUT = Cuts()


@dataclass(frozen=True, slots=True, eq=False)
class MemberShape:
    strands: tuple[Strand, ...]  # several where the body is separate bars
    form: Form
    bounds: Box
    volume: float | None = None
    curved: bool = False  # or cranked
    tapered: bool = False  # each stretch then has the section of its weaker end
    cuts: Cuts = UNCUT
    axis: tuple[Floats, Floats] | None = None  # the ends of the 'Axis' representation, as the strands run
    from_parts: bool = False  # the body is that of the elements that it aggregates

    @property
    def openings(self) -> bool:
        return self.cuts.openings

    @property
    def length(self) -> float:
        """Of the longest strand."""
        return max(sum(stretch.length for stretch in strand) for strand in self.strands)


@dataclass(frozen=True, slots=True, eq=False)
class Facet:
    """A flat piece of a plate. The outline is drawn in x and y of the mid-plane; its voids are openings.

    The normal z points up, or in a wall towards +X, or else +Y. x is level; y leads up the slope.
    """

    origin: Floats
    axes: Floats  # rows x, y, z
    outline: Outline
    area: float  # without the openings
    thickness: float  # the mean: area × thickness is the volume
    depth: float  # overall, with ribs and steps; the mid-plane halves it


@dataclass(frozen=True, slots=True, eq=False)
class PlateShape:
    facets: tuple[Facet, ...]  # the largest first; several where it is folded, curved or in separate planes
    form: Form
    bounds: Box
    from_parts: bool = False

    @property
    def area(self) -> float:
        return sum(facet.area for facet in self.facets)

    @property
    def volume(self) -> float:
        return sum(facet.area * facet.thickness for facet in self.facets)

    @property
    def thickness(self) -> float:
        return self.volume / self.area


@dataclass(frozen=True, slots=True)
class Footprint:
    outline: Outline  # in world X and Y
    area: float
    floor: float
    ceiling: float  # the highest point; the floor level if the space has no height
