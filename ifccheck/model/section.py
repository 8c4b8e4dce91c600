"""Cross-sections: as a file draws them (`Profile`) and with their properties (`Section`).

A section is drawn in the y-z plane, y to the right and z up, as IFC draws its profiles: the web of an
I, channel or tee is upright; a channel opens towards +y; a tee has its flange on top; an angle has its
heel at the bottom left, with the leg `h` upright and the leg `b` along y.
"""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

Point = tuple[float, float]
Ring = tuple[Point, ...]


class Shape(StrEnum):
    I = "I"  # doubly symmetric
    RHS = "rectangular hollow"
    CHS = "circular hollow"
    CHANNEL = "channel"
    ANGLE = "angle"
    TEE = "tee"
    RECTANGLE = "rectangle"
    ROUND = "round"
    GENERAL = "general"


class Fabrication(StrEnum):
    ROLLED = "rolled"
    WELDED = "welded"
    HOT_FINISHED = "hot_finished"
    COLD_FORMED = "cold_formed"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Dimensions:
    """The sizes of a standard shape. Round shapes have h = b; hollow shapes and angles have tw = tf."""

    shape: Shape
    h: float
    b: float
    tw: float = 0.0
    tf: float = 0.0  # of a sloped flange: its mean thickness
    r: float = 0.0  # root fillet; the outer corner of a rectangular hollow section
    r2: float = 0.0  # toe; the inner corner of a rectangular hollow section
    slope: float = 0.0  # of the inner face of a flange, as a tangent


@dataclass(frozen=True, slots=True)
class Region:
    """One connected area of an outline. Rings do not repeat their first point; arcs are chords."""

    outer: Ring
    voids: tuple[Ring, ...] = ()


Outline = tuple[Region, ...]


@dataclass(frozen=True, slots=True)
class Profile:
    """A section as the file gives it: by dimensions, by outline, or by name alone.

    The drawing is first mirrored (y to -y) if `mirrored`, then turned anticlockwise by `angle`, then
    shifted by `offset` from the member's axis. Dimensions are drawn about the centre of their bounding box.
    """

    name: str
    dimensions: Dimensions | None = None
    outline: Outline = ()
    angle: float = 0.0
    mirrored: bool = False
    offset: Point = (0.0, 0.0)

    def moved(self, mirrored: bool = False, angle: float = 0.0, shift: Point = (0.0, 0.0)) -> "Profile":
        """The profile as it stands, then mirrored, turned and shifted once more."""
        sign = -1 if mirrored else 1
        y, z = sign * self.offset[0], self.offset[1]
        cos, sin = math.cos(angle), math.sin(angle)
        return replace(
            self,
            mirrored=self.mirrored != mirrored,
            angle=angle + sign * self.angle,
            offset=(cos * y - sin * z + shift[0], sin * y + cos * z + shift[1]),
        )


@dataclass(frozen=True, slots=True)
class Section:
    """Properties about the principal axes through the centroid.

    These are the drawing's y and z, turned anticlockwise by `principal_angle`. That angle is zero
    for every shape with an axis of symmetry along y or z; otherwise y is the major principal axis.
    """

    name: str
    dimensions: Dimensions
    fabrication: Fabrication
    A: float
    I_y: float
    I_z: float
    W_el_y: float  # to the farthest fibre
    W_el_z: float
    W_pl_y: float
    W_pl_z: float
    A_v_y: float  # shear areas of EN 1993-1-1, 6.2.6(3), with eta = 1
    A_v_z: float
    I_t: float
    W_t: float  # torque per unit of St Venant shear stress
    I_w: float
    y_0: float = 0.0  # shear centre, from the centroid
    z_0: float = 0.0
    centroid: Point = (0.0, 0.0)  # in the drawing
    principal_angle: float = 0.0
    parts: int = 1  # separate areas; the properties hold only if something makes them bend as one

    @property
    def shape(self) -> Shape:
        return self.dimensions.shape
