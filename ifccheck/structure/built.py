"""What each building element is made of, and whether it is part of the structure."""

from dataclasses import dataclass, replace

from ifccheck.library.element_names import ElementNames
from ifccheck.model.building import Body, Building, Element
from ifccheck.model.material import Family
from ifccheck.model.notes import Reason
from ifccheck.model.solids import MemberShape
from ifccheck.structure.kinds import Kind, Kinds
from ifccheck.structure.overrides import Overrides
from ifccheck.structure.roles import Roles


@dataclass(frozen=True, slots=True, eq=False)
class Built:
    element: Element
    body: Body
    kinds: tuple[Kind, ...]  # the distinct ones along a member; one, with no section, for a plate
    not_structural: Reason | None

    @property
    def length(self) -> float | None:
        shape = self.body.shape
        return shape.length if isinstance(shape, MemberShape) else None


def built_elements(
    building: Building, kinds: Kinds, overrides: Overrides, names: ElementNames
) -> dict[Element, Built]:
    roles = Roles(building, names)
    built = {}
    for element in building.elements:
        if body := building.bodies.get(element.step_id):
            made = _kinds(element, body, kinds, overrides)
            built[element] = Built(element, body, made, roles.not_structural(element, body, made))
    return built


def _kinds(element: Element, body: Body, kinds: Kinds, overrides: Overrides) -> tuple[Kind, ...]:
    settings = overrides.of([element])
    if not body.linear:
        layers = sorted(body.layers, key=lambda layer: -layer.thickness)
        options = [
            kinds.of_plate(each, element, settings)
            for each in (body.material, *(layer.material for layer in layers))
        ]
        return (next((kind for kind in options if kind.material.family is not Family.SOFT), options[0]),)
    shape = body.shape
    drawn = (
        [stretch.profile for strand in shape.strands for stretch in strand]
        if isinstance(shape, MemberShape)
        else [None]
    )
    if body.profile and body.profile.name:
        element = replace(element, labels=(body.profile.name, *element.labels))
    return tuple(
        dict.fromkeys(
            kinds.of(each or body.profile, body.material, [element], settings)
            for each in dict.fromkeys(drawn)
        )
    )
