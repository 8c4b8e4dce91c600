"""Area, second moments and moduli of a polygon, from integrals along its edges."""

from dataclasses import dataclass
from math import atan2, sqrt

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon

from ifccheck.model.arrays import Floats
from ifccheck.model.section import Point
from ifccheck.sections.polygons import edges_of, turned

_SYMMETRIC = 1e-4  # a product of area this small, over sqrt(I_y I_z), is rounding
_CUTS = 101


@dataclass(frozen=True, slots=True)
class Plane:
    """Properties about the principal axes, as in `Section`."""

    A: float
    I_y: float
    I_z: float
    W_el_y: float
    W_el_z: float
    W_pl_y: float
    W_pl_z: float
    centroid: Point = (0.0, 0.0)
    principal_angle: float = 0.0


def plane_properties(area: Polygon | MultiPolygon, angle: float | None = None) -> Plane:
    """About the principal axes, or axes turned by `angle`. Outer rings run anticlockwise, voids clockwise."""
    centroid = shapely.get_coordinates(area.centroid)[0]
    start, end = (points - centroid for points in edges_of(area))
    if angle is None:
        I_y, I_z, I_yz = _second_moments(start, end)
        angle = 0.0 if abs(I_yz) < _SYMMETRIC * sqrt(I_y * I_z) else atan2(-2 * I_yz, I_y - I_z) / 2
    start, end = turned(start, -angle), turned(end, -angle)
    I_y, I_z, _ = _second_moments(start, end)
    y_max, z_max = np.abs(start).max(axis=0).tolist()
    return Plane(
        A=area.area,
        I_y=I_y,
        I_z=I_z,
        W_el_y=I_y / z_max,
        W_el_z=I_z / y_max,
        W_pl_y=_plastic_modulus(start, end, area.area),
        W_pl_z=_plastic_modulus(turned(start, np.pi / 2), turned(end, np.pi / 2), area.area),
        centroid=(float(centroid[0]), float(centroid[1])),
        principal_angle=angle,
    )


def first_yield_shear_area(part: Polygon, angle: float) -> float:
    """The least I t / S over cuts parallel to the y axis turned by `angle` (EN 1993-1-1:2005, 6.2.6(4))."""
    centroid = shapely.get_coordinates(part.centroid)[0]
    start, end = (turned(points - centroid, -angle) for points in edges_of(part))
    levels = np.linspace(start[:, 1].min(), start[:, 1].max(), _CUTS + 2)[1:-1]
    width, _, moment = _above(start, end, levels)
    cuts = width > 0  # rounding can close a cut through a pinch
    return _second_moments(start, end)[0] / float((moment[cuts] / width[cuts]).max())


def _second_moments(start: Floats, end: Floats) -> tuple[float, float, float]:
    (y0, z0), (y1, z1) = start.T, end.T
    cross = y0 * z1 - y1 * z0
    return (
        float(cross @ (z0 * z0 + z0 * z1 + z1 * z1)) / 12,
        float(cross @ (y0 * y0 + y0 * y1 + y1 * y1)) / 12,
        float(cross @ (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0)) / 24,
    )


def _above(start: Floats, end: Floats, levels: Floats) -> tuple[Floats, Floats, Floats]:
    """For each level of z: the width there, and the area above it with its first moment about z = 0."""
    (y0, z0), (y1, z1) = start.T, end.T
    lean = np.divide(y1 - y0, z1 - z0, out=np.zeros_like(y0), where=z1 != z0)
    level = levels[:, None]
    za, zb = np.maximum(z0, level), np.maximum(z1, level)
    ya, yb = y0 + lean * (za - z0), y1 + lean * (zb - z1)
    width = np.where((z0 <= level) & (z1 > level), ya, 0) - np.where((z1 <= level) & (z0 > level), yb, 0)
    area = (zb - za) * (ya + yb) / 2
    moment = (zb - za) * (ya * (2 * za + zb) + yb * (za + 2 * zb)) / 6
    return width.sum(axis=1), area.sum(axis=1), moment.sum(axis=1)


def _plastic_modulus(start: Floats, end: Floats, A: float) -> float:
    """The integral of |z - c| is least where c halves the area; each pass narrows the search tenfold."""
    low, high = start[:, 1].min(), start[:, 1].max()
    for _ in range(6):
        levels = np.linspace(low, high, 21)
        _, area, moment = _above(start, end, levels)
        moduli = 2 * moment + levels * (A - 2 * area)
        best = int(moduli.argmin())
        low, high = levels[max(best - 1, 0)], levels[min(best + 1, 20)]
    return float(moduli[best])
