"""Checks an analysed frame: the steel design, the doubts about it, and the totals of each load case."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.as_built import compare_with_bodies
from ifccheck.checks.load_path import check_load_path, note_plane_frames
from ifccheck.checks.mechanisms import check_mechanisms
from ifccheck.checks.plausibility import check_plausibility
from ifccheck.checks.remarks import Doubt, Effect, Remarks
from ifccheck.checks.stability import check_stability
from ifccheck.checks.steel.design import SteelDesign
from ifccheck.checks.steel.strength import SLIGHT_TORSION
from ifccheck.checks.verdicts import Verdicts
from ifccheck.library.materials import Materials
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Floats
from ifccheck.model.building import Action, Element, Gap
from ifccheck.model.material import Family
from ifccheck.model.notes import Assumption, Reason
from ifccheck.model.results import CaseResult, SupportResult, Vector
from ifccheck.settings import AnalysisSettings
from ifccheck.structure.built import Built
from ifccheck.structure.kinds import Kind

_UNPATTERNED = Assumption(
    "pattern_loading",
    "Each imposed load case acts whole or not at all. To load alternate spans, give each span a case of "
    "its own.",
)
_LIMITS = (
    Assumption("joints", "Joints, bolt holes, and webs under point loads and at supports are not checked."),
    Assumption(
        "other_limit_states",
        "Fire, fatigue, brittle fracture, vibration, storey drift and overturning are not checked.",
    ),
    Assumption(
        "linear_analysis",
        "The analysis is linear and elastic, without shear deformation. Loads act through the shear "
        f"centre, and torsion below {SLIGHT_TORSION:.0%} of the resistance is neglected.",
    ),
)


@dataclass(frozen=True, eq=False)
class Checked:
    verdicts: Verdicts
    remarks: Remarks


def check_frame(
    analysed: Analysed,
    gaps: Iterable[Gap],
    built: Mapping[Element, Built],
    settings: AnalysisSettings,
    annex: Annex,
    materials: Materials,
) -> Checked:
    design = SteelDesign(analysed, annex, materials)
    remarks = Remarks()
    structure = analysed.structure
    for index, kind in enumerate(structure.kinds):
        if reason := out_of_scope(kind):
            remarks.doubts.append(Doubt(structure.kind == index, reason, Effect.NO_NUMBERS))
    if not analysed.ultimate_factors.size:
        reason = Reason(
            "no_load",
            "No load is in any ultimate combination. Give the model loads, or set analysis.self_weight = "
            "true.",
        )
        remarks.doubts.append(Doubt(design.bars, reason, Effect.NO_NUMBERS))
    text = "A value in its Eurocode_Input cannot be used. See the finding 'input_unusable'."
    remarks.doubts.append(Doubt(structure.misread, Reason("input_unusable", text), Effect.NO_VERDICT))
    note_plane_frames(analysed, settings.braced, remarks)
    check_mechanisms(design, remarks)
    check_load_path(design, gaps, remarks)
    check_stability(design, settings, remarks)
    remarks.doubts += design.doubts()
    remarks.assumed += design.assumptions()
    check_plausibility(analysed, remarks)
    compare_with_bodies(analysed, built, remarks)
    if any(case.loaded and case.action is Action.IMPOSED for case in analysed.cases):
        remarks.assumptions.append(_UNPATTERNED)
    remarks.assumptions += _LIMITS
    return Checked(Verdicts(structure, [*design.strength.worsts, *design.deflections], remarks), remarks)


def out_of_scope(kind: Kind) -> Reason | None:
    """Why a member of this kind can get no utilisation, whatever its forces."""
    if kind.section is None:
        return Reason("no_section", f"{kind.problem} Give it a profile, or set 'section' in [[members]].")
    if kind.material.family is Family.UNKNOWN:
        return Reason("no_material", "Its material is not known. Give it one, or set 'grade' in [[members]].")
    if kind.material.family is not Family.STEEL:
        what = (
            "this material" if kind.material.family in (Family.OTHER, Family.SOFT) else kind.material.family
        )
        return Reason("material", f"Only carbon steel is checked, not {what}. Check it by other means.")
    return None


def case_results(analysed: Analysed) -> Iterator[CaseResult]:
    frame, loads = analysed.structure.frame, analysed.loading.all
    applied = loads.on_bars(len(frame.ends)).sum(axis=0) + loads.on_nodes(len(frame.nodes))[:, :, :3].sum(
        axis=0
    )
    reactions = _reactions(analysed)[:, :3].sum(axis=0).T
    for case, total, resisted in zip(analysed.cases, applied, reactions, strict=False):
        yield CaseResult(case.name, case.action.value, case.category, _vector(total), _vector(resisted))


def support_results(analysed: Analysed) -> Iterator[SupportResult]:
    structure, reactions = analysed.structure, np.round(_reactions(analysed), 6) + 0.0
    for node in np.flatnonzero(structure.frame.support_stiffness.any(axis=1)).tolist():
        by_case = {
            case.name: tuple(values)
            for case, values in zip(analysed.cases, reactions[node].T.tolist(), strict=False)
            if case.loaded
        }
        yield SupportResult(
            structure.support_names.get(node, "held by analysis.braced"),
            _vector(structure.frame.nodes[node]),
            by_case,
        )


def _reactions(analysed: Analysed) -> Floats:
    """(nodes, 6, cases). A mechanism has none in a case that moves it."""
    frame, response = analysed.structure.frame, analysed.response
    stands = np.ones((len(frame.nodes), response.adrift.shape[1]), dtype=bool)
    stands[frame.ends[analysed.unstable]] &= ~response.adrift.any(axis=0)
    stands[frame.ends[~analysed.unstable]] = True
    return np.asarray(response.reactions * stands[:, None])


def _vector(values: Floats) -> Vector:
    x, y, z = (np.round(values, 6) + 0.0).tolist()
    return x, y, z
