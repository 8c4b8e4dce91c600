"""Writes small IFC files: `Model` for any one shape, and `frame` for one frame written in many ways.

Sizes are given in metres, whatever the file's unit. Nothing here uses the code under test to draw.
"""

import math
from dataclasses import dataclass
from itertools import count, pairwise

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely

from ifccheck.ifc.geometry.reader import Geometry
from ifccheck.ifc.placement import Placements
from ifccheck.ifc.profiles import Profiles
from ifccheck.ifc.units import read_units
from tests.geometry.sections import ANGLE, CHS, FLAT, IPE300, RHS, TEE, UPE200, Section

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
WAYS = ("profile", "outline", "brep", "mesh")
X, Y, Z = np.eye(3)
ORIGIN = (0, 0, 0)


class Model:
    """A valid file with a project, units, a site, a building and a storey."""

    def __init__(self, schema="IFC4", unit=1.0, turn=0.0, shift=ORIGIN, degrees=False):
        self.file = ifcopenshell.file(schema=schema)
        self.old, self.unit, self.degrees = schema == "IFC2X3", unit, degrees
        self._numbers, self._relations = count(1), {}
        self.history = self._history() if self.old else None
        self.context = self.new("GeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        project = self.rooted("Project", RepresentationContexts=[self.context], UnitsInContext=self._units())
        self.placement = self.new(
            "LocalPlacement", None, self.axes(shift, Z, (math.cos(turn), math.sin(turn), 0))
        )
        self.storey = project
        for kind in ("Site", "Building", "BuildingStorey"):
            placement = self.placement if kind == "Site" else self._local(self.axes())
            part = self.rooted(kind, ObjectPlacement=placement, CompositionType="ELEMENT")
            self.aggregate(self.storey, [part])
            self.storey = part
        self.material = self.new("Material", "S355")

    def new(self, kind, *values, **named):
        return self.file.create_entity(f"Ifc{kind}", *values, **named)

    def rooted(self, kind, **named):
        global_id = ifcopenshell.guid.compress(f"{next(self._numbers):032x}")
        return self.new(kind, GlobalId=global_id, OwnerHistory=self.history, **{"Name": kind, **named})

    def readers(self):
        units = read_units(self.file, "the model")
        placements = Placements(units.length)
        return units, placements, Profiles(units, placements)

    def geometry(self):
        return Geometry(self.file, *self.readers())

    def coordinates(self, points):
        return (np.array(points, dtype=float) / self.unit).tolist()

    def point(self, point):
        return self.new("CartesianPoint", self.coordinates(point))

    def direction(self, vector):
        return self.new("Direction", [float(value) for value in vector])

    def axes(self, origin=ORIGIN, z=Z, x=X):
        return self.new("Axis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def flat_axes(self, origin=(0, 0), angle=0.0):
        return self.new(
            "Axis2Placement2D", self.point(origin), self.direction((math.cos(angle), math.sin(angle)))
        )

    def polyline(self, points, closed=False):
        points = [self.point(point) for point in points]
        return self.new("Polyline", points + points[:closed])

    def arc(self, centre, radius, start, end, anticlockwise=True):
        """Trimmed by parameters, from angles in radians."""
        circle = self.new("Circle", self.flat_axes(centre), radius / self.unit)
        angles = (math.degrees(angle) if self.degrees else angle for angle in (start, end))
        trims = ([self.new("ParameterValue", float(angle))] for angle in angles)
        return self.new("TrimmedCurve", circle, *trims, anticlockwise, "PARAMETER")

    def composite(self, curves):
        segments = [self.new("CompositeCurveSegment", "CONTINUOUS", True, curve) for curve in curves]
        return self.new("CompositeCurve", segments, False)

    def profile(self, kind, name=None, at=(0, 0), angle=0.0, **sizes):
        sizes = {key: size / self.unit for key, size in sizes.items()}
        return self.new(f"{kind}ProfileDef", "AREA", name, self.flat_axes(at, angle), **sizes)

    def outline(self, outer, *voids, name=None):
        """From curves or lists of points."""
        outer, *voids = (c if hasattr(c, "is_a") else self.polyline(c, closed=True) for c in (outer, *voids))
        if voids:
            return self.new("ArbitraryProfileDefWithVoids", "AREA", name, outer, voids)
        return self.new("ArbitraryClosedProfileDef", "AREA", name, outer)

    def extrusion(self, profile, depth, origin=ORIGIN, z=X, x=Y, along=Z):
        """By default a beam along X with its profile upright."""
        position = self.axes(origin, z, x)
        return self.new(
            "ExtrudedAreaSolid", profile, position, self.direction(along), float(depth / self.unit)
        )

    def block(self, low, high):
        size, centre = np.subtract(high, low), np.add(high, low) / 2
        profile = self.profile("Rectangle", XDim=float(size[0]), YDim=float(size[1]))
        return self.extrusion(profile, size[2], (*centre[:2], low[2]), Z, X)

    def half_space(self, origin, normal):
        """What the normal points into."""
        normal = np.divide(normal, np.linalg.norm(normal))
        plane = self.new("Plane", self.axes(origin, normal, np.cross(normal, (0.3, 0.5, 0.7))))
        return self.new("HalfSpaceSolid", plane, False)

    def less(self, solid, *others):
        for other in others:
            solid = self.new("BooleanResult", "DIFFERENCE", solid, other)
        return solid

    def brep(self, faces):
        """Each face is a list of loops, the outer first."""
        return self.new("FacetedBrep", self.new("ClosedShell", self._faces(faces)))

    def mesh(self, faces):
        triangles = [triangle for face in faces for triangle in _triangles(face)]
        if self.old:
            shell = self.new("ConnectedFaceSet", self._faces([[triangle] for triangle in triangles]))
            return self.new("FaceBasedSurfaceModel", [shell])
        points, index = np.unique(np.reshape(triangles, (-1, 3)).round(12), axis=0, return_inverse=True)
        listed = self.new("CartesianPointList3D", self.coordinates(points))
        return self.new(
            "TriangulatedFaceSet", Coordinates=listed, CoordIndex=(index.reshape(-1, 3) + 1).tolist()
        )

    def mapped(self, items, origin=ORIGIN, x=X, y=Y, z=Z, scale=1.0):
        source = self.new("RepresentationMap", self.axes(), self._representation("Body", items))
        x, y, z = map(self.direction, (x, y, z))
        target = self.new("CartesianTransformationOperator3D", x, y, self.point(origin), scale, z)
        return self.new("MappedItem", source, target)

    def element(self, kind, *items, axis=None, position=None, name=None):
        shapes = [self._representation("Body", items)] if items else []
        shapes += [self._representation("Axis", [self.polyline(axis)])] if axis else []
        element = self.rooted(
            kind,
            Name=name or kind,
            ObjectPlacement=self._local(position or self.axes()),
            Representation=self.new("ProductDefinitionShape", None, None, shapes) if shapes else None,
        )
        if kind not in ("OpeningElement", "Space"):
            self._relate(
                "ContainedInSpatialStructure", "RelatedElements", element, RelatingStructure=self.storey
            )
            self._relate("AssociatesMaterial", "RelatedObjects", element, RelatingMaterial=self.material)
        return element

    def opening(self, host, *items):
        opening = self.element("OpeningElement", *items)
        self.rooted("RelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)

    def aggregate(self, whole, parts):
        self.rooted("RelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def _relate(self, kind, side, element, **named):
        key = (kind, *(entity.id() for entity in named.values()))
        if key not in self._relations:
            self._relations[key] = self.rooted(f"Rel{kind}", **named, **{side: [element]})
        else:
            setattr(self._relations[key], side, [*getattr(self._relations[key], side), element])

    def _local(self, position):
        return self.new("LocalPlacement", self.placement, position)

    def _representation(self, identifier, items):
        kinds = {
            "IfcExtrudedAreaSolid": "SweptSolid",
            "IfcFacetedBrep": "Brep",
            "IfcFaceBasedSurfaceModel": "SurfaceModel",
            "IfcTriangulatedFaceSet": "Tessellation",
            "IfcMappedItem": "MappedRepresentation",
            "IfcPolyline": "Curve3D",
        }
        kind = kinds.get(items[0].is_a(), "SolidModel")
        return self.new("ShapeRepresentation", self.context, identifier, kind, list(items))

    def _faces(self, faces):
        def bound(loop, outer):
            loop = self.new("PolyLoop", [self.point(point) for point in loop])
            return self.new("FaceOuterBound" if outer else "FaceBound", loop, True)

        return [self.new("Face", [bound(loop, not k) for k, loop in enumerate(face)]) for face in faces]

    def _units(self):
        length = self.new("SIUnit", None, "LENGTHUNIT", {1.0: None, 1e-3: "MILLI"}[self.unit], "METRE")
        angle = self.new("SIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")
        if self.degrees:
            factor = self.new("MeasureWithUnit", self.new("PlaneAngleMeasure", math.pi / 180), angle)
            exponents = self.new("DimensionalExponents", *[0] * 7)
            angle = self.new("ConversionBasedUnit", exponents, "PLANEANGLEUNIT", "DEGREE", factor)
        return self.new("UnitAssignment", [length, angle])

    def _history(self):
        office = self.new("Organization", Name="ifccheck")
        user = self.new("PersonAndOrganization", self.new("Person", FamilyName="Test"), office)
        application = self.new("Application", office, "1", "ifccheck tests", "ifccheck")
        return self.new("OwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=0)


def tube_faces(*sections):
    """The faces of a body through some sections, each a list of rings in space that match point for point."""
    faces = [[ring[::-1] for ring in sections[0]], list(sections[-1])]
    for near, far in pairwise(sections):
        for a, b in zip(near, far, strict=True):
            faces += [[np.array([a[k - 1], a[k], b[k], b[k - 1]])] for k in range(len(a))]
    return faces


def prism_faces(rings, start, end, y=Y, z=Z):
    return tube_faces(*([np.array(ring) @ np.array([y, z]) + at for ring in rings] for at in (start, end)))


def _triangles(face):
    outer = face[0]
    if len(face) == 1 and len(outer) == 4:
        return [outer[[0, 1, 2]], outer[[0, 2, 3]]]
    normal = np.cross(outer - outer[0], np.roll(outer, -1, axis=0) - outer[0]).sum(axis=0)
    kept = [(np.abs(normal).argmax() + k) % 3 for k in (1, 2)]
    points = {tuple(point[kept]): point for ring in face for point in ring}
    polygon = shapely.Polygon(outer[:, kept], [ring[:, kept] for ring in face[1:]])
    flat = shapely.constrained_delaunay_triangles(polygon).geoms
    triangles = [np.array([points[corner] for corner in each.exterior.coords[:3]]) for each in flat]
    return [t if np.cross(t[1] - t[0], t[2] - t[0]) @ normal > 0 else t[::-1] for t in triangles]


@dataclass(frozen=True)
class Member:
    """Its axis passes through the centre of the section's bounding box."""

    name: str
    kind: str
    section: Section
    start: tuple
    end: tuple
    roll: float = 0.0  # in degrees, anticlockwise, from z up or, in a column, towards X

    def axes(self):
        x = np.subtract(self.end, self.start) / math.dist(self.start, self.end)
        y = np.cross(X if abs(x[2]) == 1 else Z, x)
        y /= np.linalg.norm(y)
        z, cos, sin = np.cross(x, y), math.cos(math.radians(self.roll)), math.sin(math.radians(self.roll))
        return x, cos * y + sin * z, cos * z - sin * y


# One bay of 6 × 4 m under a roof that rises from 3 m to 4 m, braced in both directions.
MEMBERS = (
    Member("C1", "Column", IPE300, (0, 0, 0), (0, 0, 3)),
    Member("C2", "Column", IPE300, (6, 0, 0), (6, 0, 4)),
    Member("C3", "Column", RHS, (0, 4, 0), (0, 4, 3), roll=90),
    Member("C4", "Column", CHS, (6, 4, 0), (6, 4, 4)),
    Member("R1", "Beam", IPE300, (0, 0, 3), (6, 0, 4)),
    Member("R2", "Beam", IPE300, (6, 4, 4), (0, 4, 3)),
    Member("B1", "Beam", RHS, (0, 0, 3), (0, 4, 3)),
    Member("B2", "Beam", UPE200, (6, 4, 4), (6, 0, 4)),
    Member("P1", "Beam", UPE200, (2, 0, 3 + 1 / 3), (2, 4, 3 + 1 / 3), roll=-9.46),
    Member("P2", "Beam", TEE, (4, 0, 3 + 2 / 3), (4, 4, 3 + 2 / 3), roll=-9.46),
    Member("D1", "Member", ANGLE, (0, 0, 0), (0, 4, 3), roll=30),
    Member("D2", "Member", CHS, (6, 0, 0), (0, 0, 3)),
    Member("D3", "Member", FLAT, (6, 0, 4), (6, 4, 0)),
    Member("D4", "Member", CHS, (6, 4, 0), (0, 4, 3)),
)


def frame(way="profile", **options):
    """The frame as a `Model`, which takes the options; `frame().file.write(path)` saves it."""
    model = Model(**options)
    for member in MEMBERS:
        x, y, z = member.axes()
        if way in ("brep", "mesh"):  # the slope and the roll are in the points
            item = getattr(model, way)(prism_faces(member.section.rings(), member.start, member.end, y, z))
            position = None
        else:
            profile = getattr(member.section, way)(model)
            item = model.extrusion(profile, math.dist(member.start, member.end), ORIGIN, Z, X)
            position = model.axes(member.start, x, y)
        model.element(member.kind, item, position=position, name=member.name)
    return model
