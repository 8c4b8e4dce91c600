"""Findings on what a model leaves out or gets wrong about its elements, which its author can act on."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from ifccheck.model.building import Element
from ifccheck.model.material import Family
from ifccheck.model.notes import Finding, Severity, some
from ifccheck.structure.kinds import Kind

Made = Mapping[Element, Sequence[Kind]]  # what each structural member is made of


def finding_on(elements: Sequence[Element], code: str, severity: Severity, text: str) -> Finding:
    """'{}' in the text stands for the elements' names."""
    names = some(each.label for each in elements)
    return Finding(code, severity, text.replace("{}", names), tuple(each.global_id for each in elements))


def makeup_findings(made: Made) -> Iterator[Finding]:
    for text, elements in _grouped(made, lambda kind: " ".join(kind.contradictions)).items():
        yield finding_on(
            elements,
            "contradicts_model",
            Severity.WARNING,
            f"{text} It concerns {{}}. Bring the two into line.",
        )
    for text, elements in _grouped(made, _misnamed).items():
        yield finding_on(
            elements,
            "name_against_geometry",
            Severity.WARNING,
            f"{text}: {{}}. The geometry is used; correct whichever is wrong.",
        )
    for family, elements in _grouped(made, _ungraded).items():
        if family == Family.UNKNOWN:
            yield finding_on(
                elements,
                "no_material",
                Severity.WARNING,
                "The material is not known of {}. Give each a material with its grade, such as S355.",
            )
        else:
            yield finding_on(
                elements,
                "no_grade",
                Severity.WARNING,
                f"The grade of {family} is not known of {{}}. Put it in the material's name.",
            )
    for what, file, name_of in (
        ("material", "materials.toml", lambda kind: kind.unmatched_material),
        ("section", "section_names.toml", lambda kind: kind.unmatched_section),
    ):
        if groups := _grouped(made, name_of):
            counted = sorted(groups.items(), key=lambda group: -len(group[1]))
            names = some((f"'{name}' ({len(elements)})" for name, elements in counted), most=40)
            text = (
                f"These {what} names match no known one, each with its number of members: {names}. Add "
                f"patterns to {file} in your mappings."
            )
            yield Finding(
                f"unmatched_{what}",
                Severity.INFO,
                text,
                tuple(each.global_id for _, elements in counted for each in elements),
            )


def _grouped(made: Made, key_of: Callable[[Kind], str | None]) -> dict[str, list[Element]]:
    groups: dict[str, list[Element]] = defaultdict(list)
    for element, kinds in made.items():
        for key in dict.fromkeys(filter(None, map(key_of, kinds))):
            groups[key].append(element)
    return groups


def _misnamed(kind: Kind) -> str | None:
    return (
        f"Named {kind.misnamed}, but drawn as {kind.section.name}"
        if kind.misnamed and kind.section and not kind.settings.section
        else None
    )


def _ungraded(kind: Kind) -> str | None:
    material = kind.material
    return (
        material.family
        if not material.graded
        and material.family in (Family.STEEL, Family.CONCRETE, Family.TIMBER, Family.UNKNOWN)
        else None
    )
