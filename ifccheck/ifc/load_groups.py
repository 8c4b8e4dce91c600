"""Reads load cases and combinations from the file's load groups, however these are nested."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, instances, number, optional, text
from ifccheck.model.arrays import Floats
from ifccheck.model.building import Action, StatedCase, StatedCombination
from ifccheck.model.notes import Severity

_BY_SOURCE = {
    "DEAD_LOAD_G": Action.PERMANENT,
    "COMPLETION_G1": Action.PERMANENT,
    "LIVE_LOAD_Q": Action.IMPOSED,
    "SNOW_S": Action.SNOW,
    "WIND_W": Action.WIND,
    "TEMPERATURE_T": Action.TEMPERATURE,
    "EARTHQUAKE_E": Action.SEISMIC,
    "FIRE": Action.ACCIDENTAL,
    "IMPACT": Action.ACCIDENTAL,
}
_BY_TYPE = {"PERMANENT_G": Action.PERMANENT, "EXTRAORDINARY_A": Action.ACCIDENTAL}
_COMBINING = ("LOAD_COMBINATION", "LOAD_COMBINATION_GROUP")
UNGROUPED = "Loads in no case"


@dataclass(frozen=True)
class LoadGroups:
    cases: tuple[StatedCase, ...]
    combinations: tuple[StatedCombination, ...]
    shares: dict[int, list[tuple[int, float]]]  # by an action's step id: its cases, with its factor in each


def read_load_groups(context: Context, actions: list[Entity], to_world: Floats) -> LoadGroups:
    groups = instances(context.file, "IfcStructuralLoadGroup")
    cases = [group for group in groups if _is_case(context, group)]
    shares: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for index, case in enumerate(cases):
        found = {
            item.id(): factor for item, factor in _contents(context, case, {each.id() for each in cases})
        }
        coefficient = _coefficient(context, case)
        for step_id, factor in found.items():
            shares[step_id].append((index, coefficient * factor))
        if coefficient != 1:
            message = (
                "The loads of {} are multiplied by the case's Coefficient, and the annex's factors come on "
                "top. "
                'If it is a partial factor, set it to 1, or set analysis.combinations = "file".'
            )
            context.note("case_coefficient", Severity.WARNING, message, [case])

    names = _distinct([text(case.Name) or f"Case #{case.id()}" for case in cases])
    stated = [_stated(context, case, name, to_world) for case, name in zip(cases, names, strict=True)]
    if loose := [action for action in actions if action.id() not in shares]:
        message = f"The loads {{}} are in no load case. They make up the case '{UNGROUPED}'."
        context.note("loads_ungrouped", Severity.WARNING, message, loose)
        shares |= {action.id(): [(len(stated), 1.0)] for action in loose}
        stated.append(StatedCase(UNGROUPED))

    combining = [group for group in groups if group.PredefinedType == "LOAD_COMBINATION"]
    names = _distinct([text(group.Name) or f"Combination #{group.id()}" for group in combining])
    combinations = [
        _combination(context, group, name, cases) for group, name in zip(combining, names, strict=True)
    ]
    return LoadGroups(tuple(stated), tuple(combinations), dict(shares))


def _kin(context: Context, group: Entity, upwards: bool) -> list[Entity]:
    """The load groups above or below a group, the nearest first, short of any combination."""
    links = context.relations.groups if upwards else context.relations.grouped
    found = {group.id(): group}
    queue = [group]
    for each in queue:
        for other in links.all(each):
            plain = other.is_a("IfcStructuralLoadGroup") and other.PredefinedType not in _COMBINING
            if plain and other.id() not in found:
                found[other.id()] = other
                queue.append(other)
    return queue[1:]


def _is_case(context: Context, group: Entity) -> bool:
    """A load case, or a group that holds actions itself and belongs to no case."""
    if group.PredefinedType == "LOAD_CASE" or group.is_a("IfcStructuralLoadCase"):
        return True
    holds_actions = any(item.is_a("IfcStructuralAction") for item in context.relations.grouped.all(group))
    return holds_actions and not any(
        each.PredefinedType == "LOAD_CASE" for each in _kin(context, group, True)
    )


def _coefficient(context: Context, group: Entity) -> float:
    coefficient = number(group.Coefficient)
    if coefficient == 0:
        message = (
            "The Coefficient of {} is 0, which would remove its loads. It is taken as unset, and so as 1."
        )
        context.note("coefficient_zero", Severity.INFO, message, [group])
    return coefficient or 1.0


def _contents(
    context: Context, group: Entity, cases: set[int], chain: tuple[int, ...] = ()
) -> Iterator[tuple[Entity, float]]:
    """The actions and cases in a group, through any groups between, with the factors on the way."""
    for link in context.relations.grouped.links(group):
        item, factor = link.other, number(optional(link.relation, "Factor"))
        factor = 1.0 if factor is None else factor
        if item.id() in cases or not item.is_a("IfcStructuralLoadGroup"):
            yield item, factor
        elif item.id() not in chain:
            inner = list(_contents(context, item, cases, (*chain, item.id())))
            # Between a combination and a case, a coefficient is the case's factor, and 0 is a factor too.
            if number(item.Coefficient) != 0 or not any(each.id() in cases for each, _ in inner):
                yield from ((each, factor * _coefficient(context, item) * share) for each, share in inner)


def _stated(context: Context, case: Entity, name: str, to_world: Floats) -> StatedCase:
    above = _kin(context, case, upwards=True)
    kin = [case, *_kin(context, case, upwards=False), *above]
    kind = next((each.ActionType for each in kin if each.ActionType in (*_BY_TYPE, "VARIABLE_Q")), None)
    source = next((_BY_SOURCE[each.ActionSource] for each in kin if each.ActionSource in _BY_SOURCE), None)
    action = source or _BY_TYPE.get(kind or "")
    if kind == "EXTRAORDINARY_A" and source is not Action.SEISMIC:
        action = Action.ACCIDENTAL
    if source and kind and (kind == "PERMANENT_G") != (action is Action.PERMANENT):
        message = (
            f"The type and the source of the load case {{}} disagree. It is taken as {action}; see [[cases]]."
        )
        context.note("case_contradiction", Severity.WARNING, message, [case])

    weight = optional(case, "SelfWeightCoefficients")
    if isinstance(weight, tuple) and len(weight) == 3:
        x, y, z = (to_world @ np.array([number(each) or 0.0 for each in weight])).tolist()
        weight = (x, y, z)
    else:
        weight = None
    family = next((text(each.Name) for each in above if each.ActionType == kind and text(each.Name)), None)
    return StatedCase(name, action, kind == "VARIABLE_Q", family if kind else None, weight)


def _combination(context: Context, group: Entity, name: str, cases: list[Entity]) -> StatedCombination:
    index = {case.id(): number for number, case in enumerate(cases)}
    factors: dict[int, float] = defaultdict(float)
    for item, factor in [(group, 1.0)] if group.id() in index else _contents(context, group, set(index)):
        if item.id() in index:
            factors[index[item.id()]] += factor * (1.0 if item is group else number(group.Coefficient) or 1.0)
    if not factors:
        # AxisVM lists the factors as properties named 1, 2, ..., for the cases in the file's order.
        listed = {
            key: value
            for values in context.relations.property_sets(group).values()
            for key, value in values.items()
        }
        if set(listed) == {str(count + 1) for count in range(len(cases))}:
            factors |= {int(key) - 1: number(value) or 0.0 for key, value in listed.items()}
    purpose = f"{text(group.Purpose)} {text(group.ObjectType)}"
    return StatedCombination(
        name, purpose, {case: round(factor, 6) for case, factor in factors.items() if factor}
    )


def _distinct(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return distinct
