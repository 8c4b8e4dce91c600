"""One run, from a file to its results: read, idealise, load, combine, analyse, check."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ifccheck.actions.cases import Cases, classify_cases
from ifccheck.actions.loading import load_frame
from ifccheck.actions.plan import CATEGORIES, plan_combinations
from ifccheck.analysis.solver import assemble
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.frame import case_results, check_frame, support_results
from ifccheck.checks.model_findings import makeup_findings
from ifccheck.checks.steel.cross_section import STANDARD
from ifccheck.checks.unanalysed import Unanalysed
from ifccheck.ifc.document import Document, open_document
from ifccheck.ifc.reader import read_building
from ifccheck.ifc.selection import select
from ifccheck.library.case_names import CaseNames, load_case_names
from ifccheck.library.materials import load_materials
from ifccheck.model.annex import Annex
from ifccheck.model.building import AnalysisModel, Building, Gap
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Assumption, Severity, some
from ifccheck.model.results import ModelInfo, Results
from ifccheck.sections.catalogue import load_catalogue
from ifccheck.settings import Settings, annex_of, mappings_of, origin_of
from ifccheck.structure.idealise import idealise
from ifccheck.structure.kinds import Kinds
from ifccheck.structure.overrides import Overrides
from ifccheck.structure.planes import hold_planes

Progress = Callable[[str], None]


@dataclass(frozen=True, eq=False)
class Run:
    document: Document
    results: Results


def run(path: Path, settings: Settings, progress: Progress = lambda stage: None) -> Run:
    origin, mappings = origin_of(settings), mappings_of(settings)
    annex = annex_of(settings)
    kinds = Kinds(
        load_catalogue(mappings), load_materials(mappings, annex.word("steel.f_y_from") == "product_standard")
    )
    names = load_case_names(mappings)

    progress("Reading")
    document = open_document(path)
    building = read_building(document, settings.analysis.undeclared_units)
    model = _chosen_model(building, settings, path)
    selectable = [*building.elements, *(member.element for member in building.analysis.members)]
    rules = [(rule, select(document, rule.select, selectable, origin)) for rule in settings.members]
    overrides = Overrides(rules, kinds, origin, str(path))
    cases = classify_cases(model, settings.cases, settings.analysis.self_weight, names, origin)

    info = ModelInfo(path.name, document.sha256, document.schema, "analysis" if model.members else "physical")
    results = Results(
        info,
        annex.code,
        settings.edition,
        settings.consequence_class,
        (f"EN 1990:{settings.edition}", STANDARD),
        (),
    )
    made, checked = {}, {}
    if model.members:
        progress("Analysing")
        analysed = _analyse(model, cases, kinds, overrides, settings, annex, names)
        progress("Checking")
        gaps = [*_data_lost(document), *model.gaps, *analysed.structure.gaps, *analysed.loading.gaps]
        frame = check_frame(analysed, gaps, settings.analysis, annex, kinds.materials)
        for element in building.elements:
            if members := model.members_of.get(element.step_id):
                checked[element] = frame.verdicts.of(element, members)
                made[element] = analysed.structure.kinds_of(members)
        results = replace(
            results,
            load_cases=tuple(case_results(analysed)),
            supports=tuple(support_results(analysed)),
            combinations=analysed.plan.combinations,
            assumptions=(*cases.assumptions, *analysed.plan.assumptions, *frame.remarks.assumptions),
            findings=(*cases.findings, *frame.remarks.findings),
        )

    rest = Unanalysed(
        building,
        [element for element in building.elements if element not in checked],
        kinds,
        overrides,
        bool(model.members),
    )
    checked |= rest.results
    findings = [
        *document.findings,
        *building.findings,
        *results.findings,
        *rest.findings,
        *makeup_findings(made | rest.made),
    ]
    return Run(
        document,
        replace(
            results,
            elements=tuple(checked[element] for element in building.elements),
            parameters=annex.used(),
            assumptions=(*_annex_assumptions(annex, settings), *building.assumptions, *results.assumptions),
            findings=tuple(sorted(findings, key=lambda finding: list(Severity).index(finding.severity))),
        ),
    )


def _chosen_model(building: Building, settings: Settings, path: Path) -> AnalysisModel:
    if settings.source == "analysis" and not building.analysis.members:
        raise InputError(
            f'{path}: there is no analysis model with curve members. Export one, or set source = "auto".'
        )
    return AnalysisModel() if settings.source == "physical" else building.analysis


def _analyse(
    model: AnalysisModel,
    cases: Cases,
    kinds: Kinds,
    overrides: Overrides,
    settings: Settings,
    annex: Annex,
    names: CaseNames,
) -> Analysed:
    structure = idealise(model, kinds, overrides, settings.analysis.braced)
    loading = load_frame(model, structure, cases.cases)
    structure = replace(structure, frame=hold_planes(structure.frame, structure.run, loading.all))
    categories = {kind.settings.importance or CATEGORIES[0] for kind in structure.kinds}
    plan = plan_combinations(cases.cases, model.combinations, categories, settings, annex, names)
    system = assemble(structure.frame)
    return Analysed(structure, cases.cases, loading, plan, system, system.solve(loading.all))


def _data_lost(document: Document) -> Iterator[Gap]:
    if codes := [finding.code for finding in document.findings if finding.severity is Severity.ERROR]:
        yield Gap(
            "data_lost",
            f"Part of the file could not be read (see {some(codes)}), and may hold loads or members. Export "
            "it again.",
        )


def _annex_assumptions(annex: Annex, settings: Settings) -> Iterator[Assumption]:
    if "annex" not in settings.model_fields_set:
        yield Assumption("annex", "No national annex is chosen, so the recommended values are used.", "annex")
    used = annex.used()
    if recalled := [parameter.name for parameter in used if parameter.mark == "recalled"]:
        text = (
            f"These values of annex {annex.code} are recalled, not confirmed from a source: "
            f"{some(recalled, 20)}."
        )
        yield Assumption("annex_unconfirmed", text, "parameters")
    if inherited := [
        parameter.name
        for parameter in used
        if parameter.name in annex.inherited and parameter.mark != "default"
    ]:
        text = f"Annex {annex.code} is taken to keep the recommended values of: {some(inherited, 20)}."
        yield Assumption("annex_fallback", text, "parameters")
    if any(parameter.name == "psi.snow" and "1000 m" in parameter.source for parameter in used):
        yield Assumption(
            "snow_altitude",
            "The site lies below 1000 m and outside the Nordic states, for the psi factors of snow.",
            'parameters."psi.snow"',
        )
