"""Compares each analysed member with the building element that it stands for."""

from collections.abc import Mapping

import numpy as np

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.model_findings import finding_on
from ifccheck.checks.remarks import Doubt, Remarks
from ifccheck.model.building import Element
from ifccheck.model.material import Family
from ifccheck.model.notes import Reason, Severity
from ifccheck.model.solids import MemberShape
from ifccheck.structure.built import Built
from ifccheck.structure.kinds import Kind

_ROUNDING = 0.9  # a body may lack its fillets, or be faceted


def compare_with_bodies(analysed: Analysed, built: Mapping[Element, Built], remarks: Remarks) -> None:
    """The verdict is written on the building element, so it must not be weaker than what was checked."""
    structure = analysed.structure
    members_of: dict[Built, list[int]] = {}
    for index, member in enumerate(structure.members):
        for host in member.hosts:
            if host in built and built[host].body.linear:
                members_of.setdefault(built[host], []).append(index)
    weaker = [each for each, members in members_of.items() if _is_weaker(each, structure.kinds_of(members))]
    holed = [
        each for each in members_of if isinstance(shape := each.body.shape, MemberShape) and shape.openings
    ]

    def doubt(found: list[Built], code: str, text: str) -> None:
        bars = np.isin(structure.member, [member for each in found for member in members_of[each]])
        remarks.doubts.append(Doubt(bars, Reason(code, text)))

    doubt(
        weaker,
        "weaker_as_built",
        "Its body has a weaker section or grade than its analysis member. Bring the two into line.",
    )
    doubt(
        holed,
        "opening",
        "Its body has a hole or a notch away from its ends, which is not checked. Check that by other means.",
    )
    if weaker:
        text = (
            "These elements have a weaker section or grade than their analysis members: {}. Bring the two "
            "into line."
        )
        remarks.findings.append(
            finding_on([each.element for each in weaker], "weaker_as_built", Severity.WARNING, text)
        )


def _is_weaker(built: Built, analysed: list[Kind]) -> bool:
    drawn = [kind.section for kind in built.kinds if kind.section and built.body.shape]
    checked = [kind.section for kind in analysed if kind.section]
    slighter = any(
        max(getattr(each, name) for each in drawn) < _ROUNDING * min(getattr(each, name) for each in checked)
        for name in (("A", "W_pl_y", "W_pl_z") if drawn and checked else ())
    )
    own = built.kinds[0].material
    steels = [kind.material.f_y[0][1] for kind in analysed if kind.material.family is Family.STEEL]
    return slighter or (
        own.graded and own.family is Family.STEEL and own.f_y[0][1] < 0.99 * min(steels, default=0.0)
    )
