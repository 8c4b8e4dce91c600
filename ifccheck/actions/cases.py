"""Says what each load case is: from the settings, the file, its name, or by default, in that order."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ifccheck.library.case_names import CaseNames, first_match
from ifccheck.model.building import Action, AnalysisModel, StatedCase
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.model.notes import Assumption, Finding, Severity, some
from ifccheck.settings import CaseSettings

GRAVITY = (0.0, 0.0, -1.0)
VARIABLE = (Action.IMPOSED, Action.SNOW, Action.WIND, Action.TEMPERATURE)
_CLIMATIC = (Action.SNOW, Action.WIND, Action.TEMPERATURE)
_DEFAULT_CATEGORY = "B"
_SELF_WEIGHT = "Self-weight"
_WEIGHT_SETTING = "analysis.self_weight"
_WHOLE_WEIGHT = 0.5  # of g: less than this is a notional load, not the weight itself


@dataclass(frozen=True, slots=True)
class LoadCase:
    name: str
    action: Action
    category: str | None = None  # of an imposed load
    group: str | None = None  # variable cases of a group exclude each other; permanent ones share one factor
    self_weight: tuple[float, float, float] | None = None  # times g
    weighs: tuple[int, ...] = ()  # the members that the self-weight is of; all of them if empty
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
    cases, doubted = [], defaultdict(list)
    for index, (stated, rule) in enumerate(zip(model.cases, given, strict=True)):
        case, doubts = _classified(stated, rule, names)
        weight = _stated_weight(stated) if self_weight else None
        loaded = bool(index in acting or weight) and case.action is not Action.IGNORED
        cases.append(replace(case, self_weight=weight, weighs=stated.weighs if weight else (), loaded=loaded))
        for doubt in doubts if loaded else ():
            doubted[doubt].append(stated.name)
    groups = _default_groups(cases, model, [index for index, rule in enumerate(given) if rule.group is None])
    cases = [replace(case, group=groups.get(index, case.group)) for index, case in enumerate(cases)]

    added, weight_assumptions = _added_weight(cases, model, self_weight)
    assumptions = [
        *weight_assumptions,
        *(replace(doubt, text=doubt.text.format(some(found, 20))) for doubt, found in doubted.items()),
        *_group_assumptions(cases, set(groups.values())),
    ]
    cases += added
    return Cases(tuple(cases), tuple(assumptions), tuple(_weight_findings(cases, model, self_weight)))


def _rules_by_case(model: AnalysisModel, rules: Sequence[CaseSettings], origin: str) -> list[CaseSettings]:
    """One rule for each case, in which later entries win."""
    given = {case.name: CaseSettings(name=case.name) for case in model.cases}
    for rule in rules:
        alike = [name for name in given if name.casefold() == rule.name.strip().casefold()]
        if not alike:
            hint = did_you_mean(rule.name, given) or f" The model has: {some(given, 20) or 'none'}."
            raise InputError(f"{origin}: there is no load case '{rule.name}'.{hint}")
        for name in [rule.name] if rule.name in given else alike:
            given[name] = given[name].model_copy(update=rule.model_dump(exclude_none=True))
    return [given[case.name] for case in model.cases]


def _classified(
    stated: StatedCase, rule: CaseSettings, names: CaseNames
) -> tuple[LoadCase, list[Assumption]]:
    """The case, and what is assumed of it. '{}' in an assumption stands for the cases that share it."""
    doubts = []
    action = rule.action or (Action.IMPOSED if rule.category else stated.action)
    if action is None:
        action, basis = _guessed_action(stated, names)
        text = f"Taken as {action}, {basis}, since the file does not say: {{}}."
        doubts.append(Assumption("case_action", text, "cases.action"))
    category = None
    if action is Action.IMPOSED:
        category = rule.category or first_match(names.categories, stated.name) or _DEFAULT_CATEGORY
        if not rule.category:
            text = f"Imposed loads are taken as category {category} in {{}}."
            doubts.append(Assumption("case_category", text, "cases.category"))
    return LoadCase(stated.name, action, category, rule.group or None), doubts


def _guessed_action(stated: StatedCase, names: CaseNames) -> tuple[Action, str]:
    named = first_match(names.actions, stated.name)
    if named and not (stated.variable and named is Action.PERMANENT):
        return named, "by name"
    if _stated_weight(stated) and not stated.variable:
        return Action.PERMANENT, "for the self-weight in it"
    return Action.IMPOSED, "by default"


def _default_groups(cases: list[LoadCase], model: AnalysisModel, open_cases: list[int]) -> dict[int, str]:
    """By case: the group of each that the settings put in none.

    The cases of one climatic action are alternatives, save those that a combination of the file has together.
    """
    together = [combination.factors.keys() for combination in model.combinations]
    groups: dict[int, str] = {}
    alternatives: dict[Action, list[set[int]]] = defaultdict(list)
    for index in open_cases:
        action, family = cases[index].action, model.cases[index].family
        if action in _CLIMATIC:
            companions = {other for each in together if index in each for other in each}
            sets = alternatives[action]
            place = next((n for n, each in enumerate(sets) if each.isdisjoint(companions)), len(sets))
            if place == len(sets):
                sets.append(set())
            sets[place].add(index)
            groups[index] = action.value if place == 0 else f"{action.value} {place + 1}"
        elif family and (action is Action.PERMANENT or _are_alternatives(model, family)):
            groups[index] = family
    return groups


def _are_alternatives(model: AnalysisModel, family: str) -> bool:
    """Whether the file's own combinations take several of a family's cases, but never two together."""
    members = {index for index, case in enumerate(model.cases) if case.family == family}
    taken = [members & combination.factors.keys() for combination in model.combinations]
    return all(len(each) <= 1 for each in taken) and len(set().union(*taken)) > 1


def _group_assumptions(cases: list[LoadCase], assumed: set[str]) -> Iterator[Assumption]:
    groups = defaultdict(list)
    for case in cases:
        if case.loaded and case.group in assumed and case.action in (*VARIABLE, Action.PERMANENT):
            groups[case.group, case.action in VARIABLE].append(case.name)
    for (_, variable), names in groups.items():
        if len(names) > 1:
            how = "never act together" if variable else "have one source, and take the same partial factor"
            yield Assumption("case_group", f"The load cases {some(names, 20)} {how}.", "cases.group")


def _stated_weight(stated: StatedCase) -> tuple[float, float, float] | None:
    if any(stated.self_weight or ()):
        return stated.self_weight
    return GRAVITY if stated.weighs else None


def _is_weight(vector: tuple[float, float, float] | None) -> bool:
    return vector is not None and sum(each**2 for each in vector) > _WHOLE_WEIGHT**2


def _weighed(case: LoadCase, model: AnalysisModel) -> set[int]:
    """The members whose own weight is in a case."""
    if case.loaded and _is_weight(case.self_weight):
        return set(case.weighs or range(len(model.members)))
    return set()


def _switched_off(model: AnalysisModel) -> bool:
    return bool(model.cases) and all(
        case.self_weight is not None and not _is_weight(_stated_weight(case)) for case in model.cases
    )


def _added_weight(
    cases: list[LoadCase], model: AnalysisModel, setting: bool | str
) -> tuple[list[LoadCase], list[Assumption]]:
    """A case for the weight of the members that no permanent case weighs."""
    if setting is False:
        return [], [Assumption("self_weight", "Self-weight is left out, as the settings ask.")]
    if setting == "auto" and _switched_off(model):
        text = "The file switches self-weight off in every load case, so it is left out."
        return [], [Assumption("self_weight", text, _WEIGHT_SETTING)]
    weighed = set().union(*(_weighed(case, model) for case in cases if case.action is Action.PERMANENT))
    rest = tuple(member for member in range(len(model.members)) if member not in weighed)
    if weighed and not rest:
        return [], []
    taken = any(case.name == _SELF_WEIGHT for case in cases)
    name = f"{_SELF_WEIGHT} (added)" if taken else _SELF_WEIGHT
    added = LoadCase(name, Action.PERMANENT, self_weight=GRAVITY, weighs=rest if weighed else (), added=True)
    whose = f" of {some(model.members[member].element.label for member in rest)}" if weighed else ""
    text = f"No permanent case of the file holds the self-weight{whose}, so it is added."
    return [added], [Assumption("self_weight", text, _WEIGHT_SETTING)] if setting == "auto" else []


def _weight_findings(cases: list[LoadCase], model: AnalysisModel, setting: bool | str) -> Iterator[Finding]:
    if setting == "auto" and _switched_off(model):
        text = (
            "The file switches self-weight off in every load case, so its loads must include it. If they do "
            f"not, set {_WEIGHT_SETTING} = true."
        )
        yield Finding("no_self_weight", Severity.WARNING, text)
    combined = [case for case in cases if case.action in (Action.PERMANENT, *VARIABLE)]
    weighing = {case: members for case in combined if (members := _weighed(case, model))}
    if sum(map(len, weighing.values())) > len(set().union(*weighing.values())):
        text = (
            f"The self-weight is in each of the cases {some(case.name for case in weighing)}, and is counted "
            'each time. Set action = "ignored" in [[cases]] for any that repeats it.'
        )
        yield Finding("self_weight_repeated", Severity.WARNING, text)
    if askew := [case.name for case in weighing if case.self_weight and case.self_weight[2] > -_WHOLE_WEIGHT]:
        text = (
            f"The self-weight in {some(askew)} does not point down the Z axis of the project. It is applied "
            "as given. Check the model's SharedPlacement and the SelfWeightCoefficients."
        )
        yield Finding("self_weight_direction", Severity.WARNING, text)
