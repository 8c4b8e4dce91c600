"""Gathers the solids of a product: its own or its parts', less its openings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.ifc.entities import Entity, File, Unreadable, instances, related, text
from ifccheck.ifc.geometry.items import Items, mapped_items
from ifccheck.ifc.geometry.solid import Solid
from ifccheck.ifc.placement import Placements, inverse, placed
from ifccheck.model.arrays import Floats

# The identifiers of the representations that may hold a body, the best first.
_BODIES = ("body", "body-fallback", "facetation", "mesh", "brep", "", "reference")
_FLAT_TYPES = ("curve2d", "curve3d", "annotation2d", "geometriccurveset", "boundingbox")
_NO_PART_OF_A_BODY = ("IfcElementComponent", "IfcBuildingElementComponent", "IfcFeatureElement")
_LAYER = "IfcBuildingElementPart"


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    solids: list[Solid]
    matrix: Floats  # to the world; it may mirror, but does not scale
    key: tuple[int, ...] | None  # the same for all products that share these solids
    from_parts: bool = False
    unknown_opening: bool = False  # it has an opening with no shape


class Bodies:
    def __init__(self, file: File, placements: Placements, items: Items) -> None:
        self._file = file
        self._placements = placements
        self._items = items

    def of(self, product: Entity) -> Body | None:
        body = self._own(product) or self._from_parts(product)
        openings = self._openings.get(product.id())
        if body is None or not openings:
            return body
        try:
            shapes = [self._own(opening) if opening else None for opening in openings]
        except Unreadable as error:
            raise Unreadable(f"an opening in it cannot be read, since {error}") from error
        cutters = [solid for shape in shapes if shape for solid in _within(shape, body.matrix)]
        solids = [solid.less(cutters) for solid in body.solids]
        return Body(solids, body.matrix, None, body.from_parts, body.unknown_opening or None in shapes)

    def lines(self, product: Entity, identifier: str) -> list[Floats]:
        """The curves of one representation, in the world."""
        items = next((shape[3] for name, shape in _representations(product) if name == identifier), ())
        return [placed(self._placements.of(product[5]), line) for line in self._items.lines(items)]

    def _own(self, product: Entity) -> Body | None:
        shapes = [(name, shape) for name, shape in _representations(product) if name in _BODIES]
        if len(shapes) > 1:
            shapes = [each for each in shapes if text(each[1][2]).lower() not in _FLAT_TYPES]
        if not shapes:
            return None
        best = min((name for name, _ in shapes), key=_BODIES.index)
        items = [item for name, shape in shapes if name == best for item in shape[3]]
        matrix, seen = self._placements.of(product[5]), set()
        while len(items) == 1 and items[0].is_a("IfcMappedItem") and items[0].id() not in seen:
            mapping = self._placements.mapping(items[0])
            if np.abs(mapping[:3, :3].T @ mapping[:3, :3] - np.eye(3)).max() > 1e-9:
                break
            seen.add(items[0].id())
            matrix, items = matrix @ mapping, list(mapped_items(items[0]))
        solids = self._items.solids(items)
        return Body(solids, matrix, tuple(item.id() for item in items)) if solids else None

    def _from_parts(self, product: Entity) -> Body | None:
        parts = [part for part in self._parts.get(product.id(), ()) if _adds_to_body(part)]
        bodies = [body for part in parts if (body := self.of(part))]
        if not bodies:
            return None
        solids = [solid for body in bodies for solid in _within(body, bodies[0].matrix)]
        return Body(solids, bodies[0].matrix, None, True, any(body.unknown_opening for body in bodies))

    @cached_property
    def _openings(self) -> dict[int, list[Entity | None]]:
        found: dict[int, list[Entity | None]] = {}
        for relation in instances(self._file, "IfcRelVoidsElement"):
            for host in related(relation.RelatingBuildingElement):
                found.setdefault(host.id(), []).extend(related(relation.RelatedOpeningElement) or [None])
        return found

    @cached_property
    def _parts(self) -> dict[int, list[Entity]]:
        found: dict[int, list[Entity]] = {}
        for relation in instances(self._file, "IfcRelAggregates"):
            for whole in related(relation.RelatingObject):
                found.setdefault(whole.id(), []).extend(related(relation.RelatedObjects))
        return found


def _representations(product: Entity) -> Iterator[tuple[str, Entity]]:
    """With their identifiers in lower case. Attributes are taken by position, for speed."""
    definition = product[6]
    for shape in () if definition is None else definition[2]:
        yield (shape[1] or "").strip().lower(), shape


def _adds_to_body(part: Entity) -> bool:
    """Bars, bolts and accessories do not."""
    return bool(
        part.is_a(_LAYER) or (part.is_a("IfcElement") and not any(map(part.is_a, _NO_PART_OF_A_BODY)))
    )


def _within(body: Body, matrix: Floats) -> list[Solid]:
    """Its solids in the coordinates that another matrix places."""
    relative = inverse(matrix) @ body.matrix
    return [solid.moved(relative) for solid in body.solids]
