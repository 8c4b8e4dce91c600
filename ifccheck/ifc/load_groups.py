"""Reads load cases and combinations from the file's load groups, however these are nested."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ifccheck.ifc.analysis_models import loading_models
from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, instances, number, optional, text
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
_TYPES = (*_BY_TYPE, "VARIABLE_Q")
_MOST_G = 1e3
_COMBINING = ("LOAD_COMBINATION", "LOAD_COMBINATION_GROUP")
_UNGROUPED = "Loads in no case"


@dataclass(frozen=True)
class Shares:
    """Where each action counts."""

    cases: list[Entity]  # the group behind each case, save a last one for loads in no group
    of_action: dict[int, list[tuple[int, float]]]  # by step id: its cases, with its factor in each


@dataclass(frozen=True)
class LoadGroups:
    cases: tuple[StatedCase, ...]
    combinations: tuple[StatedCombination, ...]
    shares: Shares


def read_load_groups(context: Context, actions: list[Entity], to_world: Floats) -> LoadGroups:
    """`to_world` turns the axes of the model, for a case that no SharedPlacement is known for."""
    groups = _Groups(context)
    shares = groups.shares()
    loaded = loading_models(context)
    cases = [
        groups.case(case, name, _model_axes(context, loaded.get(case.id(), []), to_world))
        for case, name in zip(groups.cases, _names(groups.cases, "Case"), strict=True)
    ]
    if loose := [action for action in actions if action.id() not in shares]:
        message = f"Loads that are in no load case make up the case '{_UNGROUPED}': {{}}."
        context.note("loads_ungrouped", Severity.WARNING, message, loose)
        shares |= {action.id(): [(len(cases), 1.0)] for action in loose}
        cases.append(StatedCase(_UNGROUPED))
    combining = [group for group in groups.all if group.PredefinedType == "LOAD_COMBINATION"]
    combinations = [
        StatedCombination(name, f"{text(each.Purpose)} {text(each.ObjectType)}", groups.factors(each, shares))
        for each, name in zip(combining, _names(combining, "Combination"), strict=True)
    ]
    return LoadGroups(tuple(cases), tuple(combinations), Shares(groups.cases, shares))


def self_weight_of(case: Entity) -> list[float] | None:
    """The case's SelfWeightCoefficients, in the axes of its model; None unless three sane numbers."""
    stated = optional(case, "SelfWeightCoefficients")
    values = [number(each) for each in stated] if isinstance(stated, tuple) else []
    numbers = [value for value in values if value is not None and abs(value) < _MOST_G]
    return numbers if len(numbers) == len(values) == 3 else None


class _Groups:
    """A case is a load case, or a group that itself holds an action that is in no load case."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.all = instances(context.file, "IfcStructuralLoadGroup")
        self._held_besides: dict[int, list[tuple[int, float]]] = {}
        self._group_ids = {group.id() for group in self.all}
        self._index = {group.id(): 0 for group in self.all if _is_load_case(group)}
        in_load_cases = {
            step_id for group in self.all if _is_load_case(group) for step_id, _ in self._contents(group)
        }
        # Plain groups have the first claim on an action, so that a combination does not repeat it.
        self._own: dict[int, set[int]] = {}
        for combining in (False, True):
            taken = in_load_cases.union(*self._own.values())
            for group in self.all:
                if not _is_load_case(group) and (group.PredefinedType in _COMBINING) == combining:
                    items = context.relations.grouped.all(group)
                    if own := {item.id() for item in items if item.is_a("IfcStructuralAction")} - taken:
                        self._own[group.id()] = own
        self.cases = [group for group in self.all if _is_load_case(group) or group.id() in self._own]
        self._index = {case.id(): index for index, case in enumerate(self.cases)}

    def shares(self) -> dict[int, list[tuple[int, float]]]:
        """An action that a case holds twice counts once."""
        shares: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for index, case in enumerate(self.cases):
            coefficient = self._case_coefficient(case)
            own = self._own.get(case.id())
            found: dict[int, float] = {}
            for step_id, factor in self._contents(case):
                if step_id not in self._index and (own is None or step_id in own):
                    found[step_id] = max(factor, found.get(step_id, 0.0), key=abs)
            for step_id, factor in found.items():
                shares[step_id].append((index, coefficient * factor))
        return dict(shares)

    def case(self, case: Entity, name: str, to_world: Floats) -> StatedCase:
        above = self._kin(case, upwards=True)
        tiers = [[case], self._kin(case, upwards=False), *([each] for each in above)]
        kinds, sources = _said(tiers, "ActionType", _TYPES), _said(tiers, "ActionSource", _BY_SOURCE)
        kind = kinds[0] if len(kinds) == 1 else ""
        source = _BY_SOURCE[sources[0]] if len(sources) == 1 and len(kinds) < 2 else None
        action = source or _BY_TYPE.get(kind)
        if kind == "EXTRAORDINARY_A" and source is not Action.SEISMIC:
            action = Action.ACCIDENTAL
        if source and kind and (kind == "PERMANENT_G") != (action is Action.PERMANENT):
            message = f"ActionType and ActionSource disagree in {{}}, taken as {action}. See [[cases]]."
            self._context.note("case_contradiction", Severity.WARNING, message, [case])

        weight = None
        if (coefficients := self_weight_of(case)) is not None:
            x, y, z = (np.round(to_world @ coefficients, 12) + 0.0).tolist()
            weight = (x, y, z)
        families = (text(each.Name) for each in above if each.ActionType == kind)
        return StatedCase(name, action, kind == "VARIABLE_Q", next(filter(None, families), None), weight)

    def factors(self, combination: Entity, shares: dict[int, list[tuple[int, float]]]) -> dict[int, float]:
        """By case."""
        factors: dict[int, float] = defaultdict(float)
        partial: dict[int, float] = {}
        coefficient = number(combination.Coefficient) or 1.0
        for step_id, factor in self._contents(combination, into_cases=True):
            if step_id in self._index:
                factors[self._index[step_id]] += coefficient * factor
            for case, share in shares.get(step_id, ()):
                ratio = coefficient * factor / share if share else 0.0
                partial[case] = max(ratio, partial.get(case, 0.0), key=abs)
        partial = {case: factor for case, factor in partial.items() if case not in factors}
        if partial.keys() - {self._index.get(combination.id())}:
            message = "Loads are listed without their cases in {}. Each such case is combined as a whole."
            self._context.note("combination_of_loads", Severity.WARNING, message, [combination])
        found = (partial | factors) or self._listed_factors(combination)
        return {case: round(factor, 6) for case, factor in found.items() if factor}

    def _listed_factors(self, combination: Entity) -> dict[int, float]:
        """AxisVM lists the factors as properties named 1, 2, ..., for the cases in the file's order."""
        sets = self._context.relations.property_sets(combination).values()
        listed = {key: value for values in sets for key, value in values.items()}
        if set(listed) != {str(index + 1) for index in range(len(self.cases))}:
            return {}
        if any(value is not None and number(value) is None for value in listed.values()):
            message = "A factor of {} is no number, so the combination is left out. Mend it in the model."
            self._context.note("combination_unreadable", Severity.ERROR, message, [combination])
            return {}
        return {int(key) - 1: number(value) or 0.0 for key, value in listed.items()}

    def _contents(
        self, group: Entity, into_cases: bool = False, chain: tuple[int, ...] = ()
    ) -> Iterator[tuple[int, float]]:
        """The step ids of the actions and cases in a group, at any depth, with the factors on the way.

        With `into_cases`, the cases within a case are found too.
        """
        chain = (*chain, group.id())
        for link in self._context.relations.grouped.links(group):
            item, step_id = link.other, link.other.id()
            stated = (
                number(link.relation.Factor) if link.relation.is_a("IfcRelAssignsToGroupByFactor") else 1.0
            )
            factor = 1.0 if stated is None else stated
            if step_id in chain:
                message = (
                    "A load group holds itself, and is counted once: {}. Remove the circular assignment."
                )
                self._context.note("group_circular", Severity.WARNING, message, [item])
            elif step_id not in self._group_ids:
                yield step_id, factor
            elif step_id in self._index and item.PredefinedType not in _COMBINING:
                yield step_id, factor
                inner = self._beyond(item, chain) if into_cases else ()
                yield from ((each, factor * share) for each, share in inner)
            else:
                found = list(self._contents(item, into_cases, chain))
                # Between a combination and a case, a coefficient is the case's factor, and 0 is a factor too.
                if number(item.Coefficient) != 0 or not any(each in self._index for each, _ in found):
                    factor *= self._coefficient(item)
                    yield from ((each, factor * share) for each, share in found)

    def _beyond(self, case: Entity, chain: tuple[int, ...]) -> list[tuple[int, float]]:
        """What a case holds besides its own actions: other cases, and actions of those."""
        key = case.id()
        if key not in self._held_besides:
            own = self._own.get(key)
            self._held_besides[key] = [
                (step_id, factor)
                for step_id, factor in self._contents(case, True, chain)
                if step_id in self._index or (own is not None and step_id not in own)
            ]
        return self._held_besides[key]

    def _coefficient(self, group: Entity) -> float:
        coefficient = number(group.Coefficient)
        if coefficient == 0:
            message = "A Coefficient of 0 would remove the loads of {}. It is taken as unset, and so as 1."
            self._context.note("coefficient_zero", Severity.INFO, message, [group])
        elif coefficient is None:
            message = "The Coefficient is unset, and taken as 1, in {}."
            self._context.note("coefficient_unset", Severity.INFO, message, [group])
        return coefficient or 1.0

    def _case_coefficient(self, case: Entity) -> float:
        """A plain group that serves as a case also takes those of the groups that it is nested in."""
        chain = [case]
        if not _is_load_case(case):
            above = self._kin(case, upwards=True)
            chain += [each for each in above if each.id() in self._index or not self._is_combined(each)]
        coefficient = float(np.prod([self._coefficient(group) for group in chain]))
        if coefficient != 1:
            message = (
                "A Coefficient multiplies the loads of {}, and the annex's factors come on top. If it is a "
                'partial factor, set it to 1, or set analysis.combinations = "file".'
            )
            self._context.note("case_coefficient", Severity.WARNING, message, [case])
        return coefficient

    def _is_combined(self, group: Entity) -> bool:
        """Whether a combination holds the group, at any depth."""
        holders = self._context.relations.groups
        return any(
            optional(holder, "PredefinedType") in _COMBINING
            for each in (group, *self._kin(group, upwards=True))
            for holder in holders.all(each)
        )

    def _kin(self, group: Entity, upwards: bool) -> list[Entity]:
        """The load groups above or below a group, the nearest first, short of any combination."""
        relations = self._context.relations
        links = relations.groups if upwards else relations.grouped
        seen = {group.id()}
        queue = [group]
        for each in queue:
            for other in links.all(each):
                step_id = other.id()
                if (
                    step_id in self._group_ids
                    and step_id not in seen
                    and other.PredefinedType not in _COMBINING
                ):
                    seen.add(step_id)
                    queue.append(other)
        return queue[1:]


def _is_load_case(group: Entity) -> bool:
    if group.PredefinedType in _COMBINING:
        return False
    return bool(group.PredefinedType == "LOAD_CASE" or group.is_a("IfcStructuralLoadCase"))


def _said(tiers: list[list[Entity]], attribute: str, known: Collection[str]) -> list[str]:
    """The distinct known values of an attribute, in the first tier of groups that has any."""
    for tier in tiers:
        if said := [value for value in known if any(getattr(group, attribute) == value for group in tier)]:
            return said
    return []


def _model_axes(context: Context, models: list[Entity], otherwise: Floats) -> Floats:
    with suppress(Unreadable, *MALFORMED):
        if models and (shared := optional(models[0], "SharedPlacement")) is not None:
            return context.placements.of(shared)[:3, :3]
    return otherwise


def _names(groups: list[Entity], noun: str) -> list[str]:
    """A distinct name for each."""
    names = dict.fromkeys([_UNGROUPED])
    for group in groups:
        name = stem = text(group.Name) or f"{noun} #{group.id()}"
        count = 1
        while name in names:
            count += 1
            name = f"{stem} ({count})"
        names[name] = None
    return list(names)[1:]
