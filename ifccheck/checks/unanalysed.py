"""Results for the elements that no analysis reaches."""

from dataclasses import replace

from ifccheck.checks.frame import out_of_scope
from ifccheck.checks.verdicts import described
from ifccheck.model.building import Building, Element
from ifccheck.model.notes import Reason
from ifccheck.model.results import ElementResult, Status
from ifccheck.model.solids import PlateShape
from ifccheck.structure.built import Built

_PLATE = Reason("plate", "Slabs, walls, roofs and footings are not checked. Check it by other means.")
_NO_MODEL = Reason(
    "no_analysis_model",
    "It has no forces, since no structural analysis model is checked. Export one with the building.",
)
_LEFT_OUT = Reason(
    "not_analysed",
    "It has no forces, since no member of the analysis model is linked to it. Add one, or link it.",
)


def unanalysed(element: Element, built: Built | None, building: Building, has_model: bool) -> ElementResult:
    """`built` is None for a member of the analysis model that stands for no building element."""
    unread = building.unreadable.get(element.step_id)
    reasons = [Reason("no_axis", f"It cannot be analysed: {unread}. Mend it in the model.")] if unread else []
    if built is None:
        is_surface = element.ifc_class.startswith("IfcStructuralSurface")
        return described(
            element, Status.NOT_CHECKED, (), None, reasons=reasons or [_PLATE if is_surface else _NO_MODEL]
        )

    body = built.body
    if built.not_structural:
        status, reasons = Status.NOT_STRUCTURAL, [built.not_structural]
    else:
        status = Status.NOT_CHECKED
        if not body.linear:
            reasons.append(_PLATE)
        elif not unread:
            if body.problem:
                reasons.append(Reason("no_axis", f"It has no axis: {body.problem}. Mend it in the model."))
            reasons += filter(None, (*map(out_of_scope, built.kinds), _LEFT_OUT if has_model else _NO_MODEL))
    result = described(element, status, built.kinds, built.length, reasons=reasons)
    if built.not_structural:
        result = replace(result, assumptions=())
    if isinstance(body.shape, PlateShape):
        result = replace(result, section=f"{1e3 * body.shape.thickness:.0f} mm thick")
    return result
