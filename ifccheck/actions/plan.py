"""Chooses the combinations of a run: the annex's, or the file's own."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ifccheck.actions.cases import LoadCase
from ifccheck.actions.combinations import CombinationSet, Combiner, Factors
from ifccheck.library.case_names import CaseNames, first_match
from ifccheck.model.annex import Annex
from ifccheck.model.building import Action, StatedCombination
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Assumption, some
from ifccheck.model.results import Combination, LimitState
from ifccheck.settings import Settings, origin_of

CATEGORIES = ("A", "B", "V")  # of importance, from the highest
_SERVICE_STATES = (LimitState.CHARACTERISTIC, LimitState.FREQUENT, LimitState.QUASI_PERMANENT)


@dataclass(frozen=True, eq=False)
class Plan:
    ultimate: dict[str, CombinationSet]  # by category of importance; those with the same K_FI share one set
    service: dict[LimitState, CombinationSet]
    complete: bool  # False where there were too many to try them all
    importance_matters: bool
    assumptions: tuple[Assumption, ...]

    @property
    def combinations(self) -> tuple[Combination, ...]:
        sets = dict.fromkeys([*self.ultimate.values(), *self.service.values()])
        return tuple(combination for each in sets for combination in each.combinations)


def plan_combinations(
    cases: Sequence[LoadCase],
    stated: Sequence[StatedCombination],
    categories: Iterable[str],
    settings: Settings,
    annex: Annex,
    names: CaseNames,
) -> Plan:
    combiner = Combiner(cases, annex)
    needed = sorted(set(categories), key=CATEGORIES.index)
    if settings.analysis.combinations == "file":
        return _file_plan(combiner, stated, needed, names, origin_of(settings))

    expression, assumptions = _expression(settings, annex)
    K_FI = dict(zip(CATEGORIES, annex.numbers(f"basis.K_FI_{settings.consequence_class}"), strict=True))
    sets = {
        value: combiner.ultimate(expression, value) for value in dict.fromkeys(map(K_FI.__getitem__, needed))
    }
    if "consequence_class" not in settings.model_fields_set:
        assumptions.append(
            Assumption("consequence_class", "The consequence class is CC2.", "consequence_class")
        )
    return Plan(
        {category: sets[K_FI[category]] for category in needed},
        {state: combiner.service(state) for state in _SERVICE_STATES},
        combiner.complete,
        len(set(K_FI.values())) > 1,
        tuple(assumptions),
    )


def _expression(settings: Settings, annex: Annex) -> tuple[str, list[Assumption]]:
    allowed, wanted = annex.words("basis.expressions"), settings.analysis.expression
    if wanted and wanted not in allowed:
        raise InputError(
            f"{origin_of(settings)}: annex {annex.code} does not allow the expression {wanted}. Set "
            f'analysis.expression = "{allowed[0]}", or leave it out.'
        )
    if wanted or len(allowed) == 1:
        return wanted or allowed[0], []
    text = f"Actions are combined by expression {allowed[0]} of EN 1990; the annex also allows {allowed[1]}."
    return allowed[0], [Assumption("expression", text, "analysis.expression")]


def _file_plan(
    combiner: Combiner,
    stated: Sequence[StatedCombination],
    categories: list[str],
    names: CaseNames,
    origin: str,
) -> Plan:
    rows: dict[LimitState, dict[str, Factors]] = {state: {} for state in LimitState}
    for each in stated:
        state = first_match(names.limit_states, each.purpose, each.name) or LimitState.ULS
        rows[state].update(_with_added_weight(combiner, each, state))
    own = {
        state: combiner.named(state, [("file", factors) for factors in found.values()], list(found))
        for state, found in rows.items()
    }
    if not own[LimitState.ULS].combinations:
        raise InputError(
            f'{origin}: analysis.combinations is "file", but the model has no ultimate combination with '
            'loads in it. Set it to "annex".'
        )
    service = {
        state: own[state] if own[state].combinations else combiner.service(state) for state in _SERVICE_STATES
    }
    text = (
        "The file's combinations are taken as they stand, without K_FI, and as ultimate unless their name or "
        "purpose says otherwise. Serviceability combinations that it lacks are the annex's."
    )
    if empty := [each.name for each in stated if not each.factors]:
        text += f" These have no factors that can be read, and are left out: {some(empty)}."
    ultimate = dict.fromkeys(categories, own[LimitState.ULS])
    complete = combiner.complete or all(own[state].combinations for state in _SERVICE_STATES)
    return Plan(ultimate, service, complete, False, (Assumption("file_combinations", text),))


def _with_added_weight(
    combiner: Combiner, stated: StatedCombination, state: LimitState
) -> Iterator[tuple[str, Factors]]:
    """A combination of the file, by name. Self-weight that is added takes the factor of its permanent cases.

    Where it has none, the weight is unfavourable in one ultimate combination and favourable in a second.
    """
    cases, annex = combiner.cases, combiner.annex
    factors = {case: factor for case, factor in stated.factors.items() if cases[case].loaded}
    if not stated.factors or not cases[-1].added:
        yield stated.name, factors
        return
    weight = len(cases) - 1
    permanent = [factor for case, factor in stated.factors.items() if cases[case].action is Action.PERMANENT]
    if permanent or state is not LimitState.ULS:
        yield stated.name, factors | {weight: max(permanent, default=1.0)}
    else:
        yield stated.name, factors | {weight: annex.number("basis.gamma_G_sup")}
        yield f"{stated.name} (self-weight favourable)", factors | {weight: annex.number("basis.gamma_G_inf")}
