"""Writes small structural analysis models, in any schema and units. The samples and the tests use it.

Everything is given in N, m and Pa, and converted as it is written.
"""

import math
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid

Entity = Any
Vector = Sequence[float]
Stiffness = Sequence[bool | float | None]  # True is rigid and False free

FIXED: Stiffness = (True,) * 6
PINNED: Stiffness = (True, True, True, False, False, False)
FORK: Stiffness = (True, True, True, True, False, False)  # for a beam along X; as a release, a hinge
ROLLER: Stiffness = (False, True, True, True, False, False)
HINGE = FORK

_SOURCES = {
    "permanent": ("PERMANENT_G", "DEAD_LOAD_G"),
    "imposed": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "snow": ("VARIABLE_Q", "SNOW_S"),
    "wind": ("VARIABLE_Q", "WIND_W"),
    "temperature": ("VARIABLE_Q", "TEMPERATURE_T"),
    "accidental": ("EXTRAORDINARY_A", "IMPACT"),
    "unknown": ("NOTDEFINED", "NOTDEFINED"),
}
_PREFIXES = {1.0: None, 1e-3: "MILLI", 1e-2: "CENTI", 1e3: "KILO", 1e6: "MEGA"}


@dataclass(frozen=True)
class Shape:
    """A parametric profile: its class, its name and its lengths."""

    ifc_class: str
    name: str
    sizes: Mapping[str, float]


def i_section(name: str, h: float, b: float, tw: float, tf: float, r: float = 0.0) -> Shape:
    """Sizes in millimetres, as tables give them."""
    sizes = {
        "OverallDepth": h,
        "OverallWidth": b,
        "WebThickness": tw,
        "FlangeThickness": tf,
        "FilletRadius": r,
    }
    return shape("IfcIShapeProfileDef", name, **sizes)


def shape(ifc_class: str, name: str, **millimetres: float) -> Shape:
    return Shape(ifc_class, name, {key: size / 1000 for key, size in millimetres.items() if size})


class Model:
    """`length` and `force` are the sizes of the file's units in metres and newtons."""

    def __init__(
        self, name: str = "Model", schema: str = "IFC4", length: float = 1.0, force: float = 1.0
    ) -> None:
        self.file = ifcopenshell.file(schema=schema)
        self.length, self.force = length, force
        self._old = schema == "IFC2X3"
        self._name, self._count = name, 0
        self._nodes: dict[tuple[float, ...], Entity] = {}
        self._shared: dict[str, Entity] = {}
        self._history = self._owner_history() if self._old else None
        origin = self.new("IfcAxis2Placement3D", self.point((0, 0, 0)))
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, origin)
        self.placement = self.new("IfcLocalPlacement", None, origin)
        self.project = self.root(
            "IfcProject", name, RepresentationContexts=[self.context], UnitsInContext=self._units()
        )
        site = self.root("IfcSite", "Site", ObjectPlacement=self.placement, CompositionType="ELEMENT")
        self.root("IfcRelAggregates", RelatingObject=self.project, RelatedObjects=[site])
        shared = {} if self._old else {"SharedPlacement": self.placement}
        self.analysis = self.root("IfcStructuralAnalysisModel", name, PredefinedType="LOADING_3D", **shared)

    def new(self, ifc_class: str, *values: object, **named: object) -> Entity:
        return self.file.create_entity(ifc_class, *values, **named)

    def root(self, ifc_class: str, name: str | None = None, /, **named: object) -> Entity:
        """An entity with a GlobalId, which is the same on every run."""
        self._count += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self._name}/{self._count}").hex)
        return self.new(ifc_class, GlobalId=guid, OwnerHistory=self._history, Name=name, **named)

    def point(self, position: Vector) -> Entity:
        return self.new("IfcCartesianPoint", [value / self.length for value in position])

    def direction(self, vector: Vector) -> Entity:
        return self.new("IfcDirection", [float(value) for value in vector])

    def node(self, position: Vector, support: Stiffness | None = None, name: str | None = None) -> Entity:
        """The connection at a position, made if there is none."""
        key = tuple(round(value, 9) for value in position)
        if key not in self._nodes:
            vertex = self.new("IfcVertexPoint", self.point(position))
            self._nodes[key] = self._item("IfcStructuralPointConnection", f"N{len(self._nodes) + 1}", vertex)
        node = self._nodes[key]
        node.Name = name or node.Name
        if support:
            node.AppliedCondition = self.condition(support)
        return node

    def member(
        self,
        name: str,
        start: Vector,
        end: Vector,
        section: Shape,
        grade: str = "S355",
        z: Vector | None = None,
        releases: tuple[Stiffness | None, Stiffness | None] = (None, None),
        kind: str = "RIGID_JOINED_MEMBER",
    ) -> Entity:
        """`z` is where the web points: up by default, or along X in a column."""
        nodes = self.node(start), self.node(end)
        edge = self.new("IfcEdge", *(node.Representation.Representations[0].Items[0] for node in nodes))
        axis = self.direction(z or ((1, 0, 0) if math.dist(start[:2], end[:2]) < 1e-9 else (0, 0, 1)))
        member = self._item(
            "IfcStructuralCurveMember",
            name,
            edge,
            PredefinedType=kind,
            **({} if self._old else {"Axis": axis}),
        )
        for node, release in zip(nodes, releases, strict=True):
            self.root(
                "IfcRelConnectsStructuralMember",
                RelatingStructuralMember=member,
                RelatedStructuralConnection=node,
                AppliedCondition=release and self.condition(release),
            )
        material, profile = self.material(grade), self.profile(section)
        if self._old:
            properties = self.new("IfcStructuralProfileProperties", section.name, profile)
            self.root(
                "IfcRelAssociatesProfileProperties",
                RelatedObjects=[member],
                RelatingProfileProperties=properties,
                ProfileOrientation=axis,
            )
        else:
            key = f"{grade}/{section}"
            if key not in self._shared:
                self._shared[key] = self.new(
                    "IfcMaterialProfileSet",
                    None,
                    None,
                    [self.new("IfcMaterialProfile", None, None, material, profile)],
                )
            material = self._shared[key]
        self.root("IfcRelAssociatesMaterial", RelatedObjects=[member], RelatingMaterial=material)
        return member

    def element(self, ifc_class: str, name: str, members: Sequence[Entity]) -> Entity:
        """A beam or column that stands for some analysis members."""
        element = self.root(ifc_class, name)
        if self._old:
            for member in members:
                self.root(
                    "IfcRelConnectsStructuralElement", RelatingElement=element, RelatedStructuralMember=member
                )
        else:
            self.root("IfcRelAssignsToProduct", RelatedObjects=list(members), RelatingProduct=element)
        return element

    def material(self, name: str) -> Entity:
        if name not in self._shared:
            self._shared[name] = self.new("IfcMaterial", name)
        return self._shared[name]

    def profile(self, section: Shape) -> Entity:
        if repr(section) not in self._shared:
            position = self.new("IfcAxis2Placement2D", self.point((0, 0)))
            sizes = {key: size / self.length for key, size in section.sizes.items()}
            self._shared[repr(section)] = self.new(section.ifc_class, "AREA", section.name, position, **sizes)
        return self._shared[repr(section)]

    def condition(self, stiffness: Stiffness) -> Entity:
        values: list[object] = []
        for index, value in enumerate(stiffness):
            if value is None:
                values.append(None)
            elif isinstance(value, bool):
                values.append(-float(value) + 0.0 if self._old else self.new("IfcBoolean", value))
            else:
                size = value / self.force * (self.length if index < 3 else 1 / self.length)
                measure = "IfcLinearStiffnessMeasure" if index < 3 else "IfcRotationalStiffnessMeasure"
                values.append(size if self._old else self.new(measure, size))
        return self.new("IfcBoundaryNodeCondition", None, *values)

    def case(self, name: str, action: str, self_weight: Vector | None = None) -> Entity:
        kind, source = _SOURCES[action]
        weight = {"SelfWeightCoefficients": [float(value) for value in self_weight]} if self_weight else {}
        ifc_class = "IfcStructuralLoadGroup" if self._old else "IfcStructuralLoadCase"
        case = self.root(
            ifc_class,
            name,
            PredefinedType="LOAD_CASE",
            ActionType=kind,
            ActionSource=source,
            Coefficient=1.0,
            **weight,
        )
        self.analysis.LoadedBy = [*(self.analysis.LoadedBy or ()), case]
        return case

    def point_load(
        self,
        case: Entity,
        target: Entity,
        force: Vector,
        moment: Vector = (0, 0, 0),
        at: Vector | None = None,
        local: bool = False,
    ) -> Entity:
        """On a node, or on a member `at` a point in the world."""
        values = [value / self.force for value in (*force, *(value / self.length for value in moment))]
        load = self.new("IfcStructuralLoadSingleForce", None, *values)
        shape = at and self._topology(self.new("IfcVertexPoint", self.point(at)))
        return self.action("IfcStructuralPointAction", case, target, load, local, Representation=shape)

    def line_load(
        self,
        case: Entity,
        member: Entity,
        load: Vector | Mapping[float, Vector],
        local: bool = False,
        projected: bool = False,
    ) -> Entity:
        """One force per length for the whole member, or those at several distances from its start."""
        named: dict[str, object] = {"ProjectedOrTrue": "PROJECTED_LENGTH" if projected else "TRUE_LENGTH"}
        samples = load if isinstance(load, Mapping) else {0.0: load}
        values = [
            self.new(
                "IfcStructuralLoadLinearForce", None, *(each * self.length / self.force for each in value)
            )
            for value in samples.values()
        ]
        if len(values) == 1:
            named |= {} if self._old else {"PredefinedType": "CONST"}
            return self.action("IfcStructuralLinearAction", case, member, values[0], local, **named)
        if self._old:
            named |= {
                "VaryingAppliedLoadLocation": self._places(member, list(samples)),
                "SubsequentAppliedLoads": values[1:],
            }
            return self.action("IfcStructuralLinearActionVarying", case, member, values[0], local, **named)
        configuration = self.new(
            "IfcStructuralLoadConfiguration", None, values, [[x / self.length] for x in samples]
        )
        kind = "LINEAR" if len(values) == 2 else "POLYGONAL"
        return self.action(
            "IfcStructuralCurveAction", case, member, configuration, local, PredefinedType=kind, **named
        )

    def action(
        self, ifc_class: str, case: Entity, target: Entity, load: Entity, local: bool = False, **named: object
    ) -> Entity:
        coordinates = "LOCAL_COORDS" if local else "GLOBAL_COORDS"
        placement = self._place() if named.get("Representation") else None
        action = self.root(
            ifc_class,
            ObjectPlacement=placement,
            AppliedLoad=load,
            GlobalOrLocal=coordinates,
            DestabilizingLoad=False,
            **named,
        )
        self.root(
            "IfcRelConnectsStructuralActivity", RelatingElement=target, RelatedStructuralActivity=action
        )
        self._group(action, case)
        return action

    def properties(self, owner: Entity, set_name: str, values: Mapping[str, str | float | bool]) -> None:
        kinds = {str: "IfcLabel", bool: "IfcBoolean", float: "IfcReal", int: "IfcInteger"}
        listed = [
            self.new("IfcPropertySingleValue", key, None, self.new(kinds[type(value)], value))
            for key, value in values.items()
        ]
        self.root(
            "IfcRelDefinesByProperties",
            RelatedObjects=[owner],
            RelatingPropertyDefinition=self.root("IfcPropertySet", set_name, HasProperties=listed),
        )

    def save(self, path: Path) -> Path:
        header = self.file.header.file_name
        header.name, header.time_stamp = path.name, "2026-01-01T00:00:00"
        header.preprocessor_version = header.originating_system = "ifccheck samples"
        path.write_bytes(self.file.to_string().encode())
        return path

    def _item(self, ifc_class: str, name: str, topology: Entity, **named: object) -> Entity:
        item = self.root(
            ifc_class, name, ObjectPlacement=self._place(), Representation=self._topology(topology), **named
        )
        self._group(item, self.analysis)
        return item

    def _place(self) -> Entity:
        """IFC2X3 wants a placement for each product; later schemas want all items to share one."""
        if not self._old:
            return self.placement
        return self.new(
            "IfcLocalPlacement", self.placement, self.new("IfcAxis2Placement3D", self.point((0, 0, 0)))
        )

    def _group(self, item: Entity, group: Entity) -> None:
        """IFC2X3 allows a group only one relationship, which is slow to add to; later schemas take many."""
        if self._old and group.IsGroupedBy:
            (relation,) = group.IsGroupedBy if isinstance(group.IsGroupedBy, tuple) else (group.IsGroupedBy,)
            relation.RelatedObjects = [*relation.RelatedObjects, item]
        else:
            self.root("IfcRelAssignsToGroup", RelatedObjects=[item], RelatingGroup=group)

    def _topology(self, item: Entity) -> Entity:
        kind = "Edge" if item.is_a("IfcEdge") else "Vertex"
        representation = self.new("IfcTopologyRepresentation", self.context, "Reference", kind, [item])
        return self.new("IfcProductDefinitionShape", None, None, [representation])

    def _places(self, member: Entity, distances: list[float]) -> Entity:
        edge = member.Representation.Representations[0].Items[0]
        start, end = ([self.length * value for value in vertex.VertexGeometry.Coordinates] for vertex in edge)
        shares = [distance / math.dist(start, end) for distance in distances]
        points = [
            self.point([a + share * (b - a) for a, b in zip(start, end, strict=True)]) for share in shares
        ]
        shapes = [
            self.new("IfcShapeRepresentation", self.context, "Axis", "GeometricSet", [point])
            for point in points
        ]
        return self.new("IfcShapeAspect", shapes, None, None, False, member.Representation)

    def _units(self) -> Entity:
        metre = self.new("IfcSIUnit", None, "LENGTHUNIT", _PREFIXES[self.length], "METRE")
        newton = self.new("IfcSIUnit", None, "FORCEUNIT", _PREFIXES[self.force], "NEWTON")
        powers = {
            "LINEARFORCEUNIT": -1,
            "TORQUEUNIT": 1,
            "LINEARSTIFFNESSUNIT": -1,
            "ROTATIONALSTIFFNESSUNIT": 1,
        }
        derived = [
            self.new(
                "IfcDerivedUnit",
                [self.new("IfcDerivedUnitElement", *pair) for pair in ((newton, 1), (metre, power))],
                kind,
            )
            for kind, power in powers.items()
        ]
        return self.new(
            "IfcUnitAssignment",
            [metre, newton, self.new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN"), *derived],
        )

    def _owner_history(self) -> Entity:
        organisation = self.new("IfcOrganization", None, "ifccheck")
        user = self.new(
            "IfcPersonAndOrganization", self.new("IfcPerson", None, "ifccheck samples"), organisation
        )
        application = self.new("IfcApplication", organisation, "1", "ifccheck samples", "ifccheck-samples")
        return self.new("IfcOwnerHistory", user, application, None, "NOCHANGE", CreationDate=0)
