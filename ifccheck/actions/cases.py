"""Says what each load case is: from the settings, the file, its name, or by default, in that order."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ifccheck.library.case_names import CaseNames, first_match
from ifccheck.model.building import Action, AnalysisModel, StatedCase
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.model.notes import Assumption, Finding, Severity, some
from ifccheck.settings import CaseSettings

SELF_WEIGHT = "Self-weight"
GRAVITY = (0.0, 0.0, -1.0)
VARIABLE = (Action.IMPOSED, Action.SNOW, Action.WIND, Action.TEMPERATURE)
_DEFAULT_CATEGORY = "B"


@dataclass(frozen=True, slots=True)
class LoadCase:
    name: str
    action: Action
    category: str | None = None  # of an imposed load
    group: str | None = None  # variable cases of a group exclude each other; permanent ones share one factor
    self_weight: tuple[float, float, float] | None = None  # of every member, times g
    weighs: tuple[int, ...] = ()  # the members whose weight it holds besides
    loaded: bool = True
    added: bool = False  # it is not in the file


@dataclass(frozen=True)
class Cases:
    """The file's cases in its order, then self-weight if that is added."""

    cases: tuple[LoadCase, ...]
    assumptions: tuple[Assumption, ...]
    findings: tuple[Finding, ...]


def classify_cases(
    model: AnalysisModel,
    rules: Sequence[CaseSettings],
    self_weight: bool | str,
    names: CaseNames,
    origin: str,
) -> Cases:
    given = _rules_by_case(model, rules, origin)
    acting = {action.case for action in model.actions}
    cases, notes = [], defaultdict(list)
    for index, stated in enumerate(model.cases):
        weight = stated.self_weight if self_weight and any(stated.self_weight or ()) else None
        weighs = stated.weighs if self_weight else ()
        case, doubts = _classified(
            stated, given.get(stated.name, CaseSettings(name=stated.name)), names, model, index
        )
        loaded = bool(index in acting or weight or weighs) and case.action is not Action.IGNORED
        cases.append(replace(case, self_weight=weight, weighs=weighs, loaded=loaded))
        for doubt in doubts if loaded else ():
            notes[doubt].append(stated.name)
    assumptions = [
        Assumption(code, text.format(some(found, 20)), key) for (code, text, key), found in notes.items()
    ]
    assumptions += _exclusions(cases, given)
    return _with_self_weight(Cases(tuple(cases), tuple(assumptions), ()), model, self_weight)


def _rules_by_case(
    model: AnalysisModel, rules: Sequence[CaseSettings], origin: str
) -> dict[str, CaseSettings]:
    known = [case.name for case in model.cases]
    given: dict[str, CaseSettings] = {}
    for rule in rules:
        found = [name for name in known if name == rule.name] or [
            name for name in known if name.casefold() == rule.name.strip().casefold()
        ]
        if not found:
            hint = did_you_mean(rule.name, known) or f" The model has: {some(known, 20) or 'none'}."
            raise InputError(f"{origin}: there is no load case '{rule.name}'.{hint}")
        for name in found:
            given[name] = given.get(name, rule).model_copy(update=rule.model_dump(exclude_none=True))
    return given


def _classified(
    stated: StatedCase, rule: CaseSettings, names: CaseNames, model: AnalysisModel, index: int
) -> tuple[LoadCase, list[tuple[str, str, str]]]:
    """The case, and the code, text and setting of each assumption about it."""
    doubts = []
    action = rule.action or (Action.IMPOSED if rule.category else stated.action)
    if action is None:
        action = first_match(names.actions, stated.name)
        if stated.variable and action is Action.PERMANENT:
            action = None
        if action is None and not stated.variable and (stated.weighs or any(stated.self_weight or ())):
            action = Action.PERMANENT
        basis = "from its name or content" if action else "for want of anything better"
        action = action or Action.IMPOSED
        doubts.append(
            (
                "case_action",
                f"The file does not say what {{}} is. It is taken as {action}, {basis}.",
                "cases.action",
            )
        )

    category: str | None = None
    if action is Action.IMPOSED:
        category = rule.category or first_match(names.categories, stated.name) or _DEFAULT_CATEGORY
        if not rule.category:
            doubts.append(
                ("case_category", f"The imposed load {{}} is taken as category {category}.", "cases.category")
            )

    group = rule.group
    if group is None and action in (Action.SNOW, Action.WIND, Action.TEMPERATURE):
        group = action.value
    elif group is None and stated.family and (action is Action.PERMANENT or _alternatives(model, index)):
        group = stated.family
    return LoadCase(stated.name, action, category, group or None), doubts


def _alternatives(model: AnalysisModel, index: int) -> bool:
    """Whether the file's own combinations show a family's cases to be alternatives: never two together."""
    family = {other for other, case in enumerate(model.cases) if case.family == model.cases[index].family}
    counts = [len(family & combination.factors.keys()) for combination in model.combinations]
    return max(counts, default=0) == 1


def _exclusions(cases: list[LoadCase], given: dict[str, CaseSettings]) -> list[Assumption]:
    groups = defaultdict(list)
    for case in cases:
        if case.loaded and case.group and case.action in VARIABLE:
            groups[case.group].append(case.name)
    return [
        Assumption("case_group", f"The load cases {some(names, 20)} never act together.", "cases.group")
        for names in groups.values()
        if len(names) > 1 and not all(name in given and given[name].group for name in names)
    ]


def _with_self_weight(found: Cases, model: AnalysisModel, setting: bool | str) -> Cases:
    key = "analysis.self_weight"
    weighing = [case for case in found.cases if case.loaded and (case.self_weight or case.weighs)]
    downwards = [
        case.name for case in weighing if case.weighs or (case.self_weight and case.self_weight[2] < 0)
    ]
    silent = all(case.self_weight is None for case in model.cases)
    if len(downwards) > 1:
        text = (
            f"The self-weight is in each of the cases {some(downwards)}, and is counted each time. Set "
            'action = "ignored" in [[cases]] for any that repeats it.'
        )
        return replace(found, findings=(Finding("self_weight_repeated", Severity.WARNING, text),))
    if downwards:
        return found
    if setting is False:
        return replace(
            found,
            assumptions=(
                Assumption("self_weight", "Self-weight is left out, as the settings ask."),
                *found.assumptions,
            ),
        )
    if setting == "auto" and not silent:
        text = (
            "The file switches self-weight off in every load case, so it is left out. Its loads must "
            "include it."
        )
        return Cases(
            found.cases,
            (Assumption("self_weight", text, key), *found.assumptions),
            (Finding("no_self_weight", Severity.WARNING, f"{text} Otherwise set {key} = true."),),
        )
    name = SELF_WEIGHT if all(case.name != SELF_WEIGHT for case in found.cases) else f"{SELF_WEIGHT} (added)"
    added = (
        [Assumption("self_weight", "The file is silent on self-weight, so it is added.", key)]
        if setting == "auto"
        else []
    )
    return Cases(
        (*found.cases, LoadCase(name, Action.PERMANENT, self_weight=GRAVITY, added=True)),
        (*added, *found.assumptions),
        (),
    )
