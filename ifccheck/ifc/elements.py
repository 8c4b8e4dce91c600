"""Reads the name, place and telling properties of the elements that a report lists."""

import re
from functools import cache

from ifccheck.ifc.entities import Entity, optional, text
from ifccheck.ifc.relations import Relations
from ifccheck.model.building import Element

_INPUT_SET = "eurocode_input"
_OWN_SETS = (_INPUT_SET, "eurocode_result", "eurocode_utilisation")

# What a property's text may be, by the property's name.
_SUBJECTS = {
    "section": re.compile(
        r"profi[le]|perfil|section|querschnitt|przekr|проф[иі]л|сечени|переріз|^reference$"
    ),
    "grade": re.compile(
        r"grade|strength ?class|güte|kwaliteit|gatunek|марка стал|nuance|calidad"
        r"|^((structural ?)?materi[ae]l|materiaal|materiał|werkstoff|матер[иі]ал)$"
    ),
}
# Properties and sets that tell of what is fixed to an element, and not of the element.
_ATTACHED = re.compile(r"bolt|weld|connection|anchor|\bstuds?\b|end ?plate|base ?plate|rebar|reinforc")


@cache
def _subject(set_name: str, property_name: str) -> str | None:
    if _ATTACHED.search(f"{set_name} {property_name.casefold()}"):
        return None
    return next(
        (subject for subject, pattern in _SUBJECTS.items() if pattern.search(property_name.casefold())), None
    )


def read_element(entity: Entity, relations: Relations) -> Element:
    sets = {name.casefold(): values for name, values in relations.property_sets(entity).items()}
    told: dict[str | None, list[str]] = {"section": [], "grade": []}
    for set_name, values in sets.items():
        for key, value in () if set_name in _OWN_SETS else values.items():
            if isinstance(value, str) and (subject := _subject(set_name, key)):
                told[subject].append(value.strip())
    name = text(entity.Name)
    kinds = [text(optional(kind, "Name")) for kind in relations.types.all(entity)]
    names = (*kinds, text(entity.ObjectType), name)
    labels = [*told["section"], *names, text(entity.Description)]
    return Element(
        entity.id(),
        text(entity.GlobalId) or f"#{entity.id()}",
        name or None,
        entity.is_a(),
        relations.storey(entity),
        tuple(dict.fromkeys(filter(None, labels))),
        tuple(dict.fromkeys(filter(None, told["grade"]))),
        {key: value for key, value in sets.get(_INPUT_SET, {}).items() if value not in (None, "")},
        tuple(filter(None, names)),
    )
