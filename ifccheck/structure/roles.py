"""Judges what is not structural, from class, size, material, host and LoadBearing together.

Each of these misleads on its own. When in doubt, an element is structural.
"""

from collections.abc import Sequence

from ifccheck.library.element_names import ElementNames
from ifccheck.library.forms import matches
from ifccheck.model.building import Body, Building, Element
from ifccheck.model.material import Family
from ifccheck.model.notes import Reason
from ifccheck.model.section import Shape
from ifccheck.model.solids import MemberShape, PlateShape
from ifccheck.structure.kinds import Kind

# Sizes in m and m².
_SPECK = 0.01  # a length that no member has
_HAIR = 10e-6  # an area that no member has
_FILM = 0.005  # a thickness that only metal can bear load with
_SHORT = 0.3
_SLIGHT_METAL = 15e-4
_SLIGHT = 0.045  # the least side of a section that is not metal
_PARTITION = 0.125
_FINISH = 0.05
_METALS = (Family.STEEL, Family.ALUMINIUM, Family.OTHER, Family.UNKNOWN)
_ROLLED = (Shape.I, Shape.CHANNEL, Shape.ANGLE, Shape.TEE)
_OVERRULE = " If it does bear load, set structural = true in [[members]]."


class Roles:
    def __init__(self, building: Building, names: ElementNames) -> None:
        self._names = names
        # Some programs write FALSE on everything. It says something only where the file also says TRUE.
        self._flags_tell = any(body.load_bearing for body in building.bodies.values())

    def not_structural(self, element: Element, body: Body, kinds: Sequence[Kind]) -> Reason | None:
        said = kinds[0].settings.structural
        if said is not None:
            return (
                None if said else Reason("set_not_structural", "The settings say that it is not structural.")
            )
        if kinds[0].material.family is Family.SOFT and self._is_filler(body, kinds):
            found = "soft", "It is a pad or a filler, of a material too soft to be a member."
        elif body.linear:
            found = self._of_member(element, body, kinds)
        else:
            found = self._of_plate(element, body)
        return Reason(found[0], found[1] + _OVERRULE) if found[0] else None

    def _disowned(self, body: Body) -> bool:
        return body.load_bearing is False and self._flags_tell

    def _is_filler(self, body: Body, kinds: Sequence[Kind]) -> bool:
        """A soft material may be only the core or the skin of what bears load, as in a sandwich panel."""
        if not body.linear:
            return self._disowned(body) and len(body.layers) < 2
        return not _has_shape(kinds, *_ROLLED)

    def _of_member(self, element: Element, body: Body, kinds: Sequence[Kind]) -> tuple[str, str]:
        length = body.shape.length if isinstance(body.shape, MemberShape) else float("inf")
        if length < _SPECK or all(map(_is_placeholder, kinds)):
            return "placeholder", "It is a placeholder, too small to be a member."
        if body.load_bearing:
            return "", ""
        short, slight = length < _SHORT, all(map(_is_slight, kinds))
        if not short and (element.ifc_class.startswith("IfcColumn") or _has_shape(kinds, Shape.I)):
            return "", ""
        names = (name.replace("_", " ") for name in element.names)
        telling = [name for name in names if matches(self._names.not_structural, name)]
        named = body.predefined_type == "MULLION" or (
            telling and not matches(self._names.structural, *telling)
        )
        if body.part_of and (named or slight or self._disowned(body)):
            return "infill", f"It is part of an {body.part_of}, which the structure carries."
        if named and (short or slight):
            return "accessory", "By its name or type, with its size, it is an accessory or a trim."
        if short and slight:
            return "fitting", "It is a fitting: short, and of slight section."
        return "", ""

    def _of_plate(self, element: Element, body: Body) -> tuple[str, str]:
        if self._disowned(body) and isinstance(body.shape, PlateShape):
            is_wall = element.ifc_class.startswith("IfcWall")
            if body.shape.thickness < (_PARTITION if is_wall else _FINISH) + 1e-6:
                return (
                    "light_plate",
                    f"It is a thin {'partition' if is_wall else 'finish'}, and marked as not load-bearing.",
                )
        return "", ""


def _is_placeholder(kind: Kind) -> bool:
    if kind.section is None:
        return False
    sizes = kind.section.dimensions
    return kind.section.A < _HAIR or (kind.material.family not in _METALS and min(sizes.h, sizes.b) < _FILM)


def _has_shape(kinds: Sequence[Kind], *shapes: Shape) -> bool:
    return any(kind.section and kind.section.shape in shapes for kind in kinds)


def _is_slight(kind: Kind) -> bool:
    if kind.section is None:
        return False
    sizes = kind.section.dimensions
    solid = sizes.shape in (Shape.RECTANGLE, Shape.ROUND) and kind.material.family not in _METALS[:3]
    return kind.section.A < _SLIGHT_METAL or (solid and min(sizes.h, sizes.b) <= _SLIGHT)
