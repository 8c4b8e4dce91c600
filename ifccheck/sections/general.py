"""The properties of any outline."""

from dataclasses import asdict
from functools import lru_cache

import shapely

from ifccheck.model.section import Dimensions, Fabrication, Outline, Section, Shape
from ifccheck.sections.dimensions import describe
from ifccheck.sections.plane import plane_properties
from ifccheck.sections.polygons import polygons_of
from ifccheck.sections.warping import solve_section


@lru_cache(maxsize=1024)
def general_section(outline: Outline, name: str = "") -> Section:
    """Raises `SectionError` if the outline encloses nothing.

    Its dimensions are the bounding box, and as `tf` the greatest thickness. Separate parts are taken to
    bend as one; `Section.parts` counts them.
    """
    area = polygons_of(outline)
    plane = plane_properties(area)
    torsion, (A_v_y, A_v_z) = solve_section(area, plane)
    left, bottom, right, top = area.bounds
    precision = max(0.02 * area.area / area.length, 1e-4 * area.length)
    thickest = 2 * shapely.maximum_inscribed_circle(area, precision).length
    dimensions = Dimensions(Shape.GENERAL, h=top - bottom, b=right - left, tf=thickest)
    return Section(
        name=name or describe(dimensions),
        dimensions=dimensions,
        fabrication=Fabrication.UNKNOWN,
        A_v_y=A_v_y,
        A_v_z=A_v_z,
        parts=len(area.geoms),
        **asdict(plane),
        **asdict(torsion),
    )
