"""Findings on what a model leaves out or gets wrong about its elements, which its author can act on."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from ifccheck.model.building import Element
from ifccheck.model.material import Family
from ifccheck.model.notes import Finding, Severity, some
from ifccheck.structure.kinds import Kind

Made = Mapping[Element, Sequence[Kind]]  # what each structural member is made of
_MOST_NAMES = 40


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
    if groups := _grouped(made, _misnamed):
        text = "The name and the geometry disagree: {}. The geometry is used; correct whichever is wrong."
        yield _counted(groups, "name_against_geometry", Severity.WARNING, text)
    for text, elements in _grouped(made, _differing_grades).items():
        yield finding_on(
            elements, "grades_differ", Severity.WARNING, f"{text} It concerns {{}}. Give each one grade."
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
    if groups := _grouped(made, lambda kind: _quoted(kind.unmatched_material)):
        text = (
            "These materials name no known grade: {}. Rename them, or add patterns to materials.toml in "
            "your mappings."
        )
        yield _counted(groups, "unmatched_material", Severity.INFO, text)
    if groups := _grouped(made, lambda kind: _quoted(kind.unmatched_section)):
        text = (
            "These profiles name no known section, so only their geometry counts: {}. Patterns can be "
            "added to section_names.toml in your mappings."
        )
        yield _counted(groups, "unmatched_section", Severity.INFO, text)


def input_findings(faults: Mapping[Element, Sequence[str]]) -> Iterator[Finding]:
    """On the values in `Eurocode_Input` property sets that cannot be used."""
    groups: dict[str, list[Element]] = defaultdict(list)
    for element, texts in faults.items():
        for text in texts:
            groups[text].append(element)
    for text, elements in groups.items():
        yield finding_on(elements, "input_unusable", Severity.ERROR, f"{text} It is left out for {{}}.")


def _counted(groups: Mapping[str, list[Element]], code: str, severity: Severity, text: str) -> Finding:
    """'{}' in the text stands for the groups, the largest first, each with its number of members."""
    ordered = sorted(groups.items(), key=lambda group: -len(group[1]))
    listed = some((f"{name} ({len(elements)})" for name, elements in ordered), most=_MOST_NAMES)
    ids = dict.fromkeys(each.global_id for _, elements in ordered for each in elements)
    return Finding(code, severity, text.replace("{}", listed), tuple(ids))


def _quoted(name: str | None) -> str | None:
    return name and f"'{name}'"


def _grouped(made: Made, key_of: Callable[[Kind], str | None]) -> dict[str, list[Element]]:
    groups: dict[str, list[Element]] = defaultdict(list)
    for element, kinds in made.items():
        for key in dict.fromkeys(filter(None, map(key_of, kinds))):
            groups[key].append(element)
    return groups


def _misnamed(kind: Kind) -> str | None:
    return (
        f"{kind.misnamed} drawn as {kind.section.name}"
        if kind.misnamed and kind.section and not kind.settings.section
        else None
    )


def _differing_grades(kind: Kind) -> str:
    return " ".join(each.text for each in kind.assumptions if each.code == "grades_differ")


def _ungraded(kind: Kind) -> str | None:
    material = kind.material
    return (
        material.family
        if not material.graded
        and material.family in (Family.STEEL, Family.CONCRETE, Family.TIMBER, Family.UNKNOWN)
        else None
    )
