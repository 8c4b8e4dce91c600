"""The workbook's tables: what each column holds, and in which unit."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ifccheck.export import digest, display
from ifccheck.export.quantities import effect_unit, values_text
from ifccheck.export.workbook_layout import Cell, Column, Row, Table, status_cell, utilisation_cell
from ifccheck.model.notes import Severity
from ifccheck.model.results import Results

LONGEST_LIST = 900  # characters of element names in one cell; a row cannot grow tall enough for many more

ELEMENT = Column("Element", 23)
GLOBAL_ID = Column("GlobalId", 26)
STATUS = Column("Status", 13)
UTILISATION = Column("Utilisation", 10, "0.000")
CLAUSE = Column("Clause", 18)
COMBINATION = Column("Combination", 16)
LOAD_CASE = Column("Load case", 26)
CODE = Column("Code", 20)


def tables(results: Results) -> list[Table]:
    names = _distinct_names(results)
    return [
        _members(results),
        _checks(results),
        _loads(results),
        _combinations(results),
        _reactions(results),
        _assumptions(results, names),
        _findings(results, names),
        _annex_values(results),
    ]


def _members(results: Results) -> Table:
    columns = [ELEMENT, STATUS, UTILISATION, Column("Governing check", 22), CLAUSE, COMBINATION]
    columns += [Column("Section", 14), Column("Material", 9), Column("Length [m]", 8, "0.000")]
    columns += [
        Column("Storey", 10),
        Column("IFC class", 13),
        Column("Reasons and assumptions", 34),
        GLOBAL_ID,
    ]

    def rows() -> Iterator[Row]:
        for element in results.elements:
            check = element.governing_check
            notes = [reason.text for reason in element.reasons]
            if codes := dict.fromkeys(assumption.code for assumption in element.assumptions):
                notes.append(f"Assumptions: {', '.join(codes)}")
            yield [
                display.element_name(element),
                status_cell(element.status),
                utilisation_cell(check.utilisation, element.status) if check else None,
                *((display.check_name(check), check.clause, check.combination) if check else [None] * 3),
                element.section,
                element.material,
                element.length,
                element.storey,
                element.ifc_class,
                "\n".join(notes),
                element.global_id,
            ]

    return Table("Members", columns, rows())


def _checks(results: Results) -> Table:
    columns = [ELEMENT, Column("Check", 22), CLAUSE, UTILISATION, Column("Governs", 9)]
    columns += [Column("Effect [unit]", 9, "0.00"), Column("Resistance or limit [unit]", 12, "0.00")]
    columns += [Column("Unit", 6), COMBINATION, Column("Position [m]", 8, "0.000")]
    columns += [Column("Intermediate values", 50), GLOBAL_ID]

    def rows() -> Iterator[Row]:
        for element in results.elements:
            name, governing = display.element_name(element), element.governing_check
            for check in element.checks:
                unit = effect_unit(check.unit)
                number = "" if unit.name else "0.000"
                yield [
                    name,
                    display.check_name(check),
                    check.clause,
                    utilisation_cell(check.utilisation, element.status),
                    "yes" if check is governing else None,
                    Cell(check.effect / unit.size, number=number),
                    Cell(check.resistance / unit.size, number=number),
                    unit.name or "–",
                    check.combination,
                    check.position,
                    values_text(check.values),
                    element.global_id,
                ]

    return Table("Checks", columns, rows())


def _loads(results: Results) -> Table:
    columns = [LOAD_CASE, Column("Action", 14), Column("Category", 11)]
    columns += [Column(f"{of} F{axis} [kN]", 15, "0.00") for of in ("Applied", "Reaction") for axis in "xyz"]
    rows = (
        [case.name, case.action, case.category, *_kilo(case.applied), *_kilo(case.reactions)]
        for case in results.load_cases
    )
    return Table("Loads", columns, rows)


def _combinations(results: Results) -> Table:
    factored = [case for combination in results.combinations for case in combination.factors]
    cases = dict.fromkeys([*(case.name for case in results.load_cases), *factored])
    columns = [Column("Combination", 34), Column("Limit state", 21), Column("Expression", 13)]
    columns += [Column(f"× {case}", 14, "0.00##") for case in cases]
    rows = (
        [each.name, each.limit_state, each.expression, *(each.factors.get(case) for case in cases)]
        for each in results.combinations
    )
    return Table("Combinations", columns, rows)


def _reactions(results: Results) -> Table:
    columns = [Column("Support", 25), *(Column(f"{axis} [m]", 13, "0.000") for axis in "XYZ"), LOAD_CASE]
    columns += [Column(f"F{axis} [kN]", 12, "0.00") for axis in "xyz"]
    columns += [Column(f"M{axis} [kNm]", 12, "0.00") for axis in "xyz"]
    rows: Iterable[Row] = (
        [support.name, *support.position, case, *_kilo(reaction)]
        for support in results.supports
        for case, reaction in support.reactions.items()
    )
    return Table("Reactions", columns, rows)


def _assumptions(results: Results, names: dict[str, str]) -> Table:
    columns = [CODE, Column("Applies to", 15), Column("Assumption", 60)]
    columns += [Column("Setting that replaces it", 28), Column("Elements", 60)]
    no_setting = Cell("None: a limit of the method", "muted")
    rows = (
        (assumption.code, digest.scope(elements), assumption.text, assumption.setting or no_setting, listed)
        for assumption, elements in digest.ranked_assumptions(results)
        for listed in _lists(names[element.global_id] for element in elements)
    )
    return Table("Assumptions", columns, rows)


def _findings(results: Results, names: dict[str, str]) -> Table:
    columns = [Column("Severity", 11), CODE, Column("Finding", 70), Column("Elements", 60)]
    rows: Iterable[Row] = (
        [Cell(finding.severity, display.SEVERITY_TONES[finding.severity]), finding.code, finding.text, listed]
        for finding in digest.findings(results, *Severity)
        for listed in _lists(names.get(global_id, global_id) for global_id in finding.elements)
    )
    return Table("Findings", columns, rows)


def _annex_values(results: Results) -> Table:
    columns = [Column("Parameter", 32), Column("Value", 22, "General"), Column("Source", 50)]
    columns += [Column("Mark", 12), Column("Meaning of the mark", 48)]
    rows = (
        (
            each.name,
            ", ".join(map(str, each.value)) if isinstance(each.value, tuple) else each.value,
            each.source,
            Cell(each.mark, "open" if each.mark == "recalled" else "cell"),
            display.LABELS["marks"].get(each.mark),
        )
        for each in results.parameters
    )
    return Table("Annex values", columns, rows)


def _kilo(values: Iterable[float]) -> list[float]:
    """N or Nm as kN or kNm, without the solver's noise, which would show as -0.00."""
    return [round(value / 1e3, 6) + 0.0 for value in values]


def _distinct_names(results: Results) -> dict[str, str]:
    """Names by GlobalId. A name that several elements share gets the GlobalId added."""
    names = {element.global_id: display.element_name(element) for element in results.elements}
    uses = Counter(names.values())
    return {key: name if uses[name] == 1 else f"{name} ({key})" for key, name in names.items()}


def _lists(names: Iterable[str]) -> Iterator[str]:
    """All the names, in as many cells as it takes to show them; at least one, which may be empty."""
    listed = ""
    for name in names:
        if listed and len(listed) + len(name) > LONGEST_LIST:
            yield listed
            listed = "(continued) " + name
        else:
            listed = f"{listed}, {name}" if listed else name
    yield listed
