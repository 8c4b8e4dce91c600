"""One run, from a file to its results: read, idealise, load, combine, analyse, check."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ifccheck.actions.cases import Cases, LoadCase, classify_cases
from ifccheck.actions.loading import load_frame
from ifccheck.actions.plan import CATEGORIES, plan_combinations
from ifccheck.analysis.solver import assemble
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.body_findings import body_findings
from ifccheck.checks.frame import case_results, check_frame, support_results
from ifccheck.checks.model_findings import input_findings, makeup_findings
from ifccheck.checks.steel.cross_section import STANDARD
from ifccheck.checks.unanalysed import unanalysed
from ifccheck.ifc.document import Document, open_document
from ifccheck.ifc.reader import read_building
from ifccheck.ifc.selection import select
from ifccheck.library.case_names import CaseNames, load_case_names
from ifccheck.library.element_names import ElementNames, load_element_names
from ifccheck.library.materials import load_materials
from ifccheck.model.annex import Annex
from ifccheck.model.building import Action, AnalysisModel, Building, Element, Gap
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Assumption, Finding, Severity, some
from ifccheck.model.results import ElementResult, ModelInfo, Results, Status
from ifccheck.sections.catalogue import load_catalogue
from ifccheck.settings import Settings, annex_of, mappings_of, origin_of
from ifccheck.structure.built import Built, built_elements
from ifccheck.structure.idealise import idealise
from ifccheck.structure.kinds import Kind, Kinds
from ifccheck.structure.overrides import Overrides
from ifccheck.structure.planes import hold_planes

Progress = Callable[[str], None]


@dataclass(frozen=True, eq=False)
class Run:
    document: Document
    results: Results


@dataclass(frozen=True, eq=False)
class _Basis:
    """What a run works to. It is loaded first, so that a fault in it is told before a large model is read."""

    settings: Settings
    annex: Annex
    kinds: Kinds
    case_names: CaseNames
    element_names: ElementNames


@dataclass(frozen=True, eq=False)
class _Read:
    document: Document
    building: Building
    model: AnalysisModel  # empty if the building's elements are checked instead
    overrides: Overrides
    cases: Cases
    built: dict[Element, Built]


def run(path: Path, settings: Settings, progress: Progress = lambda stage: None) -> Run:
    basis = _basis(settings)
    progress("Reading")
    read = _read(path, basis)
    source = "analysis" if read.model.members else "physical"
    results = Results(
        ModelInfo(path.name, read.document.sha256, read.document.schema, source),
        basis.annex.code,
        settings.edition,
        settings.consequence_class,
        standards=(f"EN 1990:{settings.edition}", STANDARD),
        elements=(),
    )
    made: dict[Element, list[Kind]] = {}
    if read.model.members:
        progress("Analysing")
        analysed = _analyse(read, basis)
        progress("Checking")
        results = _with_frame(results, analysed, read, basis)
        shown = ((each, read.model.members_of.get(each.step_id)) for each in read.building.elements)
        made = {element: analysed.structure.kinds_of(members) for element, members in shown if members}
    return Run(read.document, _completed(results, made, read, basis))


def _basis(settings: Settings) -> _Basis:
    annex, mappings = annex_of(settings), mappings_of(settings)
    materials = load_materials(mappings, annex.word("steel.f_y_from") == "product_standard")
    kinds = Kinds(load_catalogue(mappings), materials)
    return _Basis(settings, annex, kinds, load_case_names(mappings), load_element_names(mappings))


def _read(path: Path, basis: _Basis) -> _Read:
    settings, origin = basis.settings, origin_of(basis.settings)
    document = open_document(path)
    building = read_building(document, settings.analysis.undeclared_units)
    if settings.source == "analysis" and not building.analysis.members:
        raise InputError(
            f'{path}: there is no analysis model with curve members. Export one, or set source = "auto".'
        )
    cases = classify_cases(
        building.analysis, settings.cases, settings.analysis.self_weight, basis.case_names, origin
    )
    selectable = [*building.elements, *(member.element for member in building.analysis.members)]
    rules = [(rule, select(document, rule.select, selectable, origin)) for rule in settings.members]
    overrides = Overrides(rules, basis.kinds, origin)
    model = AnalysisModel() if settings.source == "physical" else building.analysis
    built = built_elements(building, basis.kinds, overrides, basis.element_names)
    return _Read(document, building, model, overrides, cases, built)


def _analyse(read: _Read, basis: _Basis) -> Analysed:
    model, settings = read.model, basis.settings
    # A frame with no load is still solved, to find its mechanisms.
    cases = read.cases.cases or (LoadCase("No load", Action.IGNORED, loaded=False),)
    structure = idealise(model, basis.kinds, read.overrides, settings.analysis.braced)
    loading = load_frame(model, structure, cases)
    structure = replace(structure, frame=hold_planes(structure.frame, structure.run, loading.all))
    categories = {kind.settings.importance or CATEGORIES[0] for kind in structure.kinds}
    plan = plan_combinations(cases, model.combinations, categories, settings, basis.annex, basis.case_names)
    system = assemble(structure.frame)
    return Analysed(structure, cases, loading, plan, system, system.solve(loading.all))


def _with_frame(results: Results, analysed: Analysed, read: _Read, basis: _Basis) -> Results:
    gaps = [*_data_lost(read.document), *read.model.gaps, *analysed.structure.gaps, *analysed.loading.gaps]
    frame = check_frame(
        analysed, gaps, read.built, basis.settings.analysis, basis.annex, basis.kinds.materials
    )
    members_of = read.model.members_of
    return replace(
        results,
        elements=tuple(
            frame.verdicts.of(each, members_of[each.step_id])
            for each in read.building.elements
            if each.step_id in members_of
        ),
        load_cases=tuple(case_results(analysed)),
        supports=tuple(support_results(analysed)),
        combinations=analysed.plan.combinations,
        assumptions=(*read.cases.assumptions, *analysed.plan.assumptions, *frame.remarks.assumptions),
        findings=(*read.cases.findings, *frame.remarks.findings),
    )


def _completed(
    results: Results, analysed: Mapping[Element, list[Kind]], read: _Read, basis: _Basis
) -> Results:
    """With the elements that were not analysed, and all that is to be said of the model as a whole."""
    building = read.building
    verdicts = {result.step_id: result for result in results.elements}
    elements = tuple(
        verdicts.get(each.step_id)
        or unanalysed(each, read.built.get(each), building, bool(read.model.members))
        for each in building.elements
    )
    members = {
        element: built.kinds
        for element, built in read.built.items()
        if built.body.linear and not built.not_structural
    }
    findings = [
        *read.document.findings,
        *building.findings,
        *results.findings,
        *_nothing_analysed(read, elements),
        *input_findings(read.overrides.faults),
        *makeup_findings({**members, **analysed}),
        *body_findings(list(read.built.values()), set(building.analysis.members_of)),
    ]
    return replace(
        results,
        elements=elements,
        parameters=basis.annex.used(),
        assumptions=(*_annex_assumptions(basis), *building.assumptions, *results.assumptions),
        findings=tuple(sorted(findings, key=lambda finding: list(Severity).index(finding.severity))),
    )


def _data_lost(document: Document) -> Iterator[Gap]:
    if codes := [finding.code for finding in document.findings if finding.severity is Severity.ERROR]:
        text = (
            f"Part of the file could not be read (see {some(codes)}), and may hold loads or members. Export "
            "it again."
        )
        yield Gap("data_lost", text)


def _nothing_analysed(read: _Read, elements: tuple[ElementResult, ...]) -> Iterator[Finding]:
    if all(element.status is Status.NOT_STRUCTURAL for element in elements):
        text = (
            "The file has no structural beam, column, member, slab or wall. Export the structure with "
            "those classes."
        )
        yield Finding("no_structure", Severity.WARNING, text)
    elif not read.model.members:
        text = (
            "No structural analysis model is checked, so members are identified but not verified. Export "
            "one, with its supports and loads."
        )
        yield Finding("no_analysis_model", Severity.WARNING, text)


def _annex_assumptions(basis: _Basis) -> Iterator[Assumption]:
    annex = basis.annex
    if "annex" not in basis.settings.model_fields_set:
        yield Assumption("annex", "No national annex is chosen, so the recommended values are used.", "annex")
    used = annex.used()
    if recalled := [each.name for each in used if each.mark == "recalled"]:
        text = (
            f"These values of annex {annex.code} are recalled, not confirmed from a source: "
            f"{some(recalled, 20)}."
        )
        yield Assumption("annex_unconfirmed", text, "parameters")
    if inherited := [each.name for each in used if each.name in annex.inherited and each.mark != "default"]:
        text = f"Annex {annex.code} is taken to keep the recommended values of: {some(inherited, 20)}."
        yield Assumption("annex_fallback", text, "parameters")
    if any(each.name == "psi.snow" and "1000 m" in each.source for each in used):
        text = "The site lies below 1000 m and outside the Nordic states, for the psi factors of snow."
        yield Assumption("snow_altitude", text, 'parameters."psi.snow"')
