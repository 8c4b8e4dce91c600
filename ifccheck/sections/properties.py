"""The properties of a standard shape, from its dimensions."""

from dataclasses import asdict, replace
from functools import lru_cache
from math import cosh, pi, tanh

from shapely import MultiPolygon

from ifccheck.model.section import Dimensions, Fabrication, Section, Shape
from ifccheck.sections.dimensions import SectionError, describe
from ifccheck.sections.outlines import area_of, outline_of
from ifccheck.sections.plane import Plane, plane_properties
from ifccheck.sections.warping import Torsion, solve_section

__all__ = ["SectionError", "outline_of", "section_from"]


@lru_cache(maxsize=4096)
def section_from(
    dimensions: Dimensions, name: str = "", fabrication: Fabrication = Fabrication.UNKNOWN
) -> Section:
    """Raises `SectionError` if the dimensions are impossible. Without a name, it is named by its sizes."""
    plane, torsion = _geometry(dimensions)
    A_v_y, A_v_z = _shear_areas(dimensions, plane.A, fabrication)
    return Section(
        name=name or describe(dimensions),
        dimensions=dimensions,
        fabrication=fabrication,
        A_v_y=A_v_y,
        A_v_z=A_v_z,
        **asdict(plane),
        **asdict(torsion),
    )


@lru_cache(maxsize=4096)
def _geometry(d: Dimensions) -> tuple[Plane, Torsion]:
    area = area_of(d)
    if d.shape in (Shape.CHS, Shape.ROUND):
        return _circular(d.h, d.h - 2 * d.tw if d.shape is Shape.CHS else 0.0)
    plane = plane_properties(area)
    torsion = _torsion(d, area, plane)
    # Symmetry makes these exactly zero, and the checks choose their buckling modes by that.
    y, z = plane.centroid
    if d.shape not in (Shape.CHANNEL, Shape.ANGLE):
        y, torsion = 0.0, replace(torsion, y_0=0.0)
    if d.shape not in (Shape.TEE, Shape.ANGLE):
        z, torsion = 0.0, replace(torsion, z_0=0.0)
    return replace(plane, centroid=(y, z)), torsion


def _circular(outer: float, inner: float) -> tuple[Plane, Torsion]:
    A = pi * (outer**2 - inner**2) / 4
    I = pi * (outer**4 - inner**4) / 64
    W_el, W_pl = 2 * I / outer, (outer**3 - inner**3) / 6
    return Plane(A, I, I, W_el, W_el, W_pl, W_pl), Torsion(I_t=2 * I, W_t=2 * W_el)


def _torsion(d: Dimensions, area: MultiPolygon, plane: Plane) -> Torsion:
    """By the catalogues' formulas where they apply, and by finite elements elsewhere."""
    if d.shape is Shape.RHS:
        return _hollow_torsion(d)
    if d.shape is Shape.RECTANGLE and not d.r:
        return _rectangle_torsion(max(d.h, d.b), min(d.h, d.b))
    if d.shape is Shape.I and _has_rolled_proportions(d):
        return _i_torsion(d, plane.I_z)
    torsion, _ = solve_section(area, plane)
    if d.shape is Shape.RECTANGLE:
        return torsion
    return replace(torsion, W_t=torsion.I_t / max(d.tw, d.tf))


def _has_rolled_proportions(d: Dimensions) -> bool:
    plain_flanges = not d.slope and not d.r2
    return plain_flanges and d.tw <= d.tf <= min(d.h, d.b) / 6 and d.r <= 1.75 * d.tf


def _i_torsion(d: Dimensions, I_z: float) -> Torsion:
    """Three plates, and the circle of diameter D inscribed where the web meets each flange.

    Continental and British tables weigh that circle by different fits. The lower of the two is taken.
    """
    D = ((d.r + d.tw / 2) ** 2 + (d.r + d.tf) ** 2 - d.r**2) / (2 * d.r + d.tf)
    web, root = d.tw / d.tf, d.r / d.tf
    continental = web * (0.145 + 0.1 * root)
    british = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * root * web - 0.0725 * web**2
    plates = 2 * (d.b - 0.63 * d.tf) * d.tf**3 / 3 + (d.h - 2 * d.tf) * d.tw**3 / 3
    I_t = plates + 2 * min(continental, british) * D**4
    return Torsion(I_t=I_t, W_t=I_t / d.tf, I_w=I_z * (d.h - d.tf) ** 2 / 4)


def _hollow_torsion(d: Dimensions) -> Torsion:
    """The formulas of EN 10210-2 and EN 10219-2, which neglect warping."""
    t, R_c = d.tw, (d.r + d.r2) / 2
    perimeter = 2 * (d.b + d.h - 2 * t) - 2 * R_c * (4 - pi)
    A_h = (d.b - t) * (d.h - t) - R_c**2 * (4 - pi)
    K = 2 * A_h * t / perimeter
    I_t = t**3 * perimeter / 3 + 2 * K * A_h
    return Torsion(I_t=I_t, W_t=I_t / (t + K / t))


def _rectangle_torsion(long: float, short: float) -> Torsion:
    """St Venant's series. The warping of a solid bar is neglected."""
    terms = [(n, min(n * pi * long / (2 * short), 50.0)) for n in range(1, 20, 2)]
    I_t = long * short**3 / 3 * (1 - 192 / pi**5 * short / long * sum(tanh(x) / n**5 for n, x in terms))
    stress = short * (1 - 8 / pi**2 * sum(1 / (n**2 * cosh(x)) for n, x in terms))
    return Torsion(I_t=I_t, W_t=I_t / stress)


def _shear_areas(d: Dimensions, A: float, fabrication: Fabrication) -> tuple[float, float]:
    """Along y and z: EN 1993-1-1:2005, 6.2.6(3), with eta = 1 and the corrected formula for a tee."""
    welded = fabrication is Fabrication.WELDED
    rolled = fabrication is Fabrication.ROLLED or (fabrication is Fabrication.UNKNOWN and d.r > 0)
    web, flange = (d.h - 2 * d.tf) * d.tw, d.b * d.tf
    match d.shape:
        case Shape.I | Shape.CHANNEL:
            root = d.tw + (2 if d.shape is Shape.I else 1) * d.r
            return min(2 * flange, A - web), max(A - 2 * flange + root * d.tf, web) if rolled else web
        case Shape.TEE:
            stem = A - flange + (d.tw + 2 * d.r) * d.tf / 2 if rolled else d.tw * (d.h - d.tf / 2)
            return flange, stem
        case Shape.RHS if welded:
            return 2 * (d.b - 2 * d.tw) * d.tf, 2 * web
        case Shape.RHS:
            return A * d.b / (d.b + d.h), A * d.h / (d.b + d.h)
        case Shape.CHS:
            return 2 * A / pi, 2 * A / pi
        case Shape.ANGLE:  # the principal z axis lies nearer to the longer leg
            return (min(d.h, d.b) - d.tw / 2) * d.tw, (max(d.h, d.b) - d.tw / 2) * d.tw
    return A, A
