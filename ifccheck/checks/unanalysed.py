"""Results for the elements that no analysis reaches."""

from collections.abc import Iterator
from dataclasses import replace

from ifccheck.checks.frame import out_of_scope
from ifccheck.checks.verdicts import described
from ifccheck.model.building import Building, Element
from ifccheck.model.notes import Assumption, Reason
from ifccheck.model.results import ElementResult, Status
from ifccheck.model.solids import MemberShape, PlateShape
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
            kinds = [kind for kind in built.kinds if kind.section or not body.problem]
            reasons += filter(None, (*map(out_of_scope, kinds), _LEFT_OUT if has_model else _NO_MODEL))
    read = _simplified(body.shape) if isinstance(body.shape, MemberShape) else ()
    result = described(element, status, built.kinds, built.length, assumptions=read, reasons=reasons)
    if built.not_structural:
        result = replace(result, assumptions=())
    if isinstance(body.shape, PlateShape):
        result = replace(result, section=f"{1e3 * body.shape.thickness:.0f} mm thick")
    return result


def _simplified(shape: MemberShape) -> Iterator[Assumption]:
    """Where the section and the length that are reported tell less than the body."""
    if len(shape.strands) > 1:
        yield Assumption(
            "several_bars", "Its body is several separate bars. The length is that of the longest."
        )
    if shape.cuts.openings:
        yield Assumption(
            "cut", "Its body has a hole or a notch away from its ends. The section is the uncut one."
        )
    if shape.cuts.notched:
        yield Assumption("cut", "Its body is notched or drilled at an end. The section is the uncut one.")
    if shape.cuts.gap:
        yield Assumption("cut", "Its body has a break, as where another crosses it. It is taken to run on.")
    if shape.cuts.unjoined:
        yield Assumption("one_section", "Its body is several solids side by side, taken as one section.")
    if shape.tapered:
        yield Assumption("tapered", "Its body tapers. Each stretch has the section of its weaker end.")
