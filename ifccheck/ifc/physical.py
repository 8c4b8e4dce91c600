"""Reads the building as it is built: the bodies of its elements, its spaces and its storeys."""

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, instances, number, optional, text, why
from ifccheck.ifc.geometry.reader import Geometry
from ifccheck.model.building import Body, Space, Storey
from ifccheck.model.solids import MemberShape, PlateShape

_LINEAR = ("IfcBeam", "IfcColumn", "IfcMember", "IfcPile")
_PLATES = ("IfcSlab", "IfcWall", "IfcFooting")
_INFILL = ("IfcCurtainWall", "IfcWindow", "IfcDoor", "IfcRailing")
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_USES = ("OccupancyType", "Category")


class PhysicalReader:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._geometry = Geometry(context.file, context.units, context.placements, context.profiles)

    def elements(self) -> list[Entity]:
        """Those that may bear load. A roof is one only where no parts stand for it."""
        file, parts = self._context.file, self._context.relations.parts
        roofs = [roof for roof in instances(file, "IfcRoof") if not parts.all(roof)]
        return [*(each for ifc_class in (*_LINEAR, *_PLATES) for each in instances(file, ifc_class)), *roofs]

    def body(self, entity: Entity) -> Body:
        context = self._context
        linear = any(map(entity.is_a, _LINEAR))
        shape: MemberShape | PlateShape | None = None
        problem = None
        try:
            shape = self._geometry.member(entity) if linear else self._geometry.plate(entity)
        except Unreadable as error:
            problem = why(error)
        makeup = context.makeups.of(entity)
        flags = (values.get("LoadBearing") for values in context.relations.property_sets(entity).values())
        kinds = (
            text(optional(each, "PredefinedType")) for each in (entity, *context.relations.types.all(entity))
        )
        wholes = (
            whole.is_a() for whole in context.relations.ancestors(entity) if any(map(whole.is_a, _INFILL))
        )
        return Body(
            shape,
            problem,
            linear,
            makeup.material,
            context.profiles.of(makeup.profiles[0]) if makeup.profiles else None,
            makeup.layers,
            max((_FLAGS[key] for flag in flags if (key := str(flag).casefold()) in _FLAGS), default=None),
            next((kind for kind in kinds if kind not in ("", "NOTDEFINED")), None),
            next(wholes, None),
        )

    def spaces(self) -> tuple[Space, ...]:
        return tuple(map(self._space, instances(self._context.file, "IfcSpace")))

    def _space(self, entity: Entity) -> Space:
        relations = self._context.relations
        try:
            footprint = self._geometry.footprint(entity)
        except Unreadable:
            footprint = None
        sets = relations.property_sets(entity)
        stated = (
            text(values.get(key))
            for key in _USES
            for name, values in sets.items()
            if name.startswith("Pset_Space")
        )
        use = next(filter(None, (*stated, text(entity.LongName), text(entity.ObjectType))), None)
        return Space(text(entity.Name) or f"#{entity.id()}", use, relations.storey(entity), footprint)

    def storeys(self) -> tuple[Storey, ...]:
        """A storey's level is that of its placement. Some exporters leave all placements at 0, or out."""
        context = self._context
        entities = instances(context.file, "IfcBuildingStorey")
        try:
            levels = [float(context.placements.of(each.ObjectPlacement)[2, 3]) for each in entities]
        except (Unreadable, *MALFORMED):
            levels = [0.0] * len(entities)
        if len(set(levels)) == 1 and (len(levels) > 1 or not levels[0]):
            levels = [levels[0] + context.units.length * (number(each.Elevation) or 0.0) for each in entities]
        storeys = (
            Storey(text(each.Name) or f"#{each.id()}", level)
            for each, level in zip(entities, levels, strict=True)
        )
        return tuple(sorted(storeys, key=lambda storey: storey.level))
