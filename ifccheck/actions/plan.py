"""Chooses the combinations of a run: the annex's, or the file's own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ifccheck.actions.cases import LoadCase
from ifccheck.actions.combinations import CombinationSet, Combiner
from ifccheck.library.case_names import CaseNames, first_match
from ifccheck.model.annex import Annex
from ifccheck.model.building import Action, StatedCombination
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Assumption
from ifccheck.model.results import Combination, LimitState
from ifccheck.settings import Settings, origin_of

CATEGORIES = ("A", "B", "V")  # of importance, from the highest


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
    states: list[LimitState] = [state for state in LimitState if state is not LimitState.ULS]
    if settings.analysis.combinations == "file":
        own = {state: _of_file(combiner, cases, stated, state, names, annex) for state in LimitState}
        if not own[LimitState.ULS].combinations:
            raise InputError(
                f'{origin_of(settings)}: analysis.combinations is "file", but the model has no ultimate '
                'combination with loads in it. Set it to "annex".'
            )
        service = {
            state: own[state] if own[state].combinations else combiner.service(state) for state in states
        }
        text = (
            "The file's combinations are taken as they stand, as ultimate unless their name or purpose "
            "says otherwise. Serviceability combinations that it lacks are the annex's."
        )
        return Plan(
            dict.fromkeys(categories, own[LimitState.ULS]),
            service,
            True,
            False,
            (Assumption("file_combinations", text),),
        )

    expression, assumptions = _expression(settings, annex)
    K_FI = dict(zip(CATEGORIES, annex.numbers(f"basis.K_FI_{settings.consequence_class}"), strict=True))
    needed = [category for category in CATEGORIES if category in set(categories)]
    sets = {
        value: combiner.ultimate(expression, value) for value in dict.fromkeys(map(K_FI.__getitem__, needed))
    }
    if "consequence_class" not in settings.model_fields_set:
        assumptions.append(
            Assumption("consequence_class", "The consequence class is CC2.", "consequence_class")
        )
    return Plan(
        {category: sets[K_FI[category]] for category in needed},
        {state: combiner.service(state) for state in states},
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


def _of_file(
    combiner: Combiner,
    cases: Sequence[LoadCase],
    stated: Sequence[StatedCombination],
    state: LimitState,
    names: CaseNames,
    annex: Annex,
) -> CombinationSet:
    """Added self-weight takes the factor of the combination's permanent cases, or else the annex's."""
    chosen = [
        each
        for each in stated
        if (first_match(names.limit_states, each.purpose, each.name) or LimitState.ULS) is state
    ]
    rows = []
    for each in chosen:
        factors = {case: factor for case, factor in each.factors.items() if cases[case].loaded}
        if cases[-1].added:
            permanent = [
                factor for case, factor in each.factors.items() if cases[case].action is Action.PERMANENT
            ]
            factors[len(cases) - 1] = max(
                permanent, default=annex.number("basis.gamma_G_sup") if state is LimitState.ULS else 1.0
            )
        rows.append(("file", factors))
    return combiner.named(state, rows, [each.name for each in chosen])
