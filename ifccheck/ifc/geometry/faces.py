"""Reads bodies that are written face by face, and hands what is not read here to the geometry kernel."""

from collections.abc import Iterable

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable
from ifccheck.ifc.geometry.curves import picked
from ifccheck.ifc.geometry.shell import Shell, shell_of
from ifccheck.ifc.geometry.solid import Solid
from ifccheck.ifc.placement import Placements
from ifccheck.model.solids import Form


def faceted(item: Entity, placements: Placements) -> list[Solid] | None:
    """None if the item is not made of flat faces with straight edges."""
    match item.is_a():
        case "IfcFacetedBrep":
            form, shell = Form.BREP, _shell([item.Outer], placements)
        case "IfcFacetedBrepWithVoids":
            form, shell = Form.BREP, _shell([item.Outer, *item.Voids], placements)
        case "IfcFaceBasedSurfaceModel" | "IfcShellBasedSurfaceModel":
            # Its sets make one surface: each may be a body, a void in another, or a single face.
            form, shell = Form.MESH, _shell(item[0], placements)
        case "IfcTriangulatedFaceSet" | "IfcPolygonalFaceSet":
            form, shell = Form.MESH, _face_set(item, placements)
        case _:
            return None
    return None if shell is None else [Solid(form, shell)]


def _shell(face_sets: Iterable[Entity], placements: Placements) -> Shell | None:
    # Attributes are taken by position, which is several times faster than by name.
    coordinates, sizes, faces = [], [], []
    for number, face in enumerate(face for each in face_sets for face in each.CfsFaces):
        for bound in face.get_argument(0):
            loop = bound.get_argument(0)
            if loop.is_a() != "IfcPolyLoop":
                return None
            points = [point.get_argument(0) for point in loop.get_argument(0)]
            if len(points) > 2:
                coordinates += points if bound.get_argument(1) else points[::-1]
                sizes.append(len(points))
                faces.append(number)
    return shell_of(placements.points(coordinates), sizes, faces)


def _face_set(item: Entity, placements: Placements) -> Shell:
    points = placements.points(item.Coordinates.CoordList)
    if item.PnIndex:
        points = picked(points, item.PnIndex)
    if item.is_a("IfcTriangulatedFaceSet"):
        loops = list(enumerate(item.CoordIndex))
    else:
        loops = [(number, loop) for number, face in enumerate(item.Faces) for loop in _loops(face)]
    indices = tuple(index for _, loop in loops for index in loop)
    return shell_of(picked(points, indices), [len(loop) for _, loop in loops], [face for face, _ in loops])


def _loops(face: Entity) -> list[tuple[int, ...]]:
    return [face[0], *face[1]] if face.is_a("IfcIndexedPolygonalFaceWithVoids") else [face[0]]


def tessellated(item: Entity) -> list[Solid]:
    """The last resort, which takes milliseconds."""
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("mesher-linear-deflection", 5e-4)
    settings.set("mesher-angular-deflection", 0.25)
    try:
        mesh = ifcopenshell.geom.create_shape(settings, item)
        points, corners = np.reshape(mesh.verts, (-1, 3)), np.array(mesh.faces, dtype=int)
    except RuntimeError:
        corners = np.empty(0, dtype=int)
    if not len(corners):
        raise Unreadable(f"its {item.is_a()} (#{item.id()}) cannot be built")
    count = len(corners) // 3
    return [Solid(Form.KERNEL, shell_of(points[corners], [3] * count, range(count)))]
