"""Results built by hand, for the reports to render."""

from dataclasses import replace

from ifccheck.model.notes import Assumption, Finding, Reason, Severity
from ifccheck.model.results import (
    CaseResult,
    Check,
    Combination,
    ElementResult,
    LimitState,
    ModelInfo,
    Parameter,
    Results,
    Status,
    SupportResult,
)

GRADE = Assumption("grade", "The model gives no steel grade, so S235 is taken.", "members.grade")
FIRST_ORDER = Assumption("first_order", "The analysis is linear elastic and of first order.")
SELF_WEIGHT = Assumption(
    "self_weight",
    "The file is silent on self-weight, so it is added to the permanent loads from each member's section "
    "and density, with no allowance for joints.",
    "analysis.self_weight",
)
SLENDER = Reason("class_4", "The section is of class 4, which is not checked. Choose a stockier section.")
NO_SECTION = Reason("no_section", "The member has no profile. Give it one, or set members.section.")


def buckling(utilisation):
    values = {"M_y_Ed": utilisation * 80e3, "M_cr": 113.9e3, "M_b_Rd": 80e3, "f_y": 235e6, "W_y": 628.4e-6}
    values |= {"L": 6.0, "z_g": 0.15, "C_1": 1.127, "lambda_bar": 1.1386, "chi": 0.5417, "class": 1.0}
    clause = "EN 1993-1-1:2005, 6.3.2.1(1), (6.54)"
    name = "steel.lateral_torsional_buckling"
    return Check(name, clause, utilisation, utilisation * 80e3, 80e3, "Nm", "ULS 1", 3.0, values)


SHEAR = Check(
    "steel.shear_z",
    "EN 1993-1-1:2005, 6.2.6(1), (6.17)",
    0.1,
    34.8e3,
    348e3,
    "N",
    "ULS 1",
    0.0,
    {"V_Ed": 34.8e3, "A_v": 25.68e-4, "f_y": 235e6},
)
DEFLECTION = Check(
    "deflection.total", "EN 1990:2002, A1.4.3", 0.25, 0.006, 0.024, "m", "SLS 1", 3.0, {"w": 0.006, "L": 6.0}
)


def beam(number, utilisation=0.5, **changes):
    element = ElementResult(
        global_id=f"2O2Fr$t4X7Zf8NOew{number:05}",
        name=f"B{number}",
        ifc_class="IfcBeam",
        storey="Level 1",
        status=Status.FAIL if utilisation > 1 else Status.PASS,
        section="IPE300",
        material="S235",
        length=6.0,
        checks=(SHEAR, buckling(utilisation), DEFLECTION),
        step_id=number,
    )
    return replace(element, **changes)


def results_of(*elements, **changes):
    model = ModelInfo("hall.ifc", "9f86d081" * 8, "IFC4", "analysis")
    standards = ("EN 1990:2002", "EN 1993-1-1:2005")
    return replace(Results(model, "UA", 2002, "CC2", standards, elements), **changes)


def hall():
    """Something of every kind."""
    bare = {"checks": (), "section": None, "material": None, "length": None, "storey": None}
    elements = (
        beam(1, 0.62, name="Träger Ø20", assumptions=(GRADE,)),
        beam(2, 1.004, name="Балка Б1", assumptions=(GRADE,)),
        beam(3, 0.95),
        beam(4, 0.4, status=Status.INCOMPLETE, reasons=(SLENDER,)),
        beam(5, name=None, status=Status.NOT_CHECKED, reasons=(NO_SECTION,), **bare),
        beam(6, status=Status.NOT_STRUCTURAL, reasons=(Reason("mullion", "It is a mullion."),), **bare),
    )
    return results_of(
        *elements,
        load_cases=(
            CaseResult("Dead", "permanent", None, (0.0, 0.0, -60e3), (0.0, 0.0, 60e3)),
            CaseResult("Office", "imposed", "B", (0.0, 0.0, -72e3), (-1e-11, 0.0, 72e3)),
        ),
        supports=(
            SupportResult(
                "N1",
                (6.0, 0.0, 0.0),
                {"Dead": (1.2e3, 0.0, 30e3, 0.0, -2.5e3, 0.0), "Office": (1.4e3, 0.0, 36e3, 0.0, -3e3, 0.0)},
            ),
        ),
        combinations=(
            Combination("ULS 1", LimitState.ULS, {"Dead": 1.35, "Office": 1.5}, "6.10"),
            Combination("SLS 1", LimitState.CHARACTERISTIC, {"Dead": 1.0}, "6.14b"),
        ),
        parameters=(
            Parameter("steel.gamma_M0", 1.0, "EN 1993-1-1:2005, 6.1(1)", "standard"),
            Parameter("psi.B", (0.7, 0.5, 0.3), "EN 1990:2002, Table A1.1", "recalled"),
            Parameter("expression", "6.10", "hall.toml", "settings"),
        ),
        assumptions=(SELF_WEIGHT, FIRST_ORDER),
        findings=(
            Finding("units", Severity.INFO, "Lengths are in inches."),
            Finding("on_side", Severity.WARNING, "A beam lies on its side.", (elements[0].global_id,)),
            Finding(
                "mechanism",
                Severity.ERROR,
                "Part of the frame is a mechanism. Add a support or a brace.",
                (elements[2].global_id, elements[4].global_id),
            ),
        ),
    )
