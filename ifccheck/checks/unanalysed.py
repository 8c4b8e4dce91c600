"""Results for the elements that no analysis reaches."""

from collections.abc import Sequence

from ifccheck.checks.verdicts import described
from ifccheck.model.building import Building, Element
from ifccheck.model.notes import Finding, Reason
from ifccheck.model.results import ElementResult, Status
from ifccheck.structure.kinds import Kind, Kinds
from ifccheck.structure.overrides import Overrides


class Unanalysed:
    def __init__(
        self,
        building: Building,
        elements: Sequence[Element],
        kinds: Kinds,
        overrides: Overrides,
        analysed: bool,
    ) -> None:
        self.results: dict[Element, ElementResult] = {}
        self.made: dict[Element, list[Kind]] = {}
        self.findings: list[Finding] = []
        for element in elements:
            if overrides.of([element]).structural is False:
                status, reason = Status.NOT_STRUCTURAL, Reason("set_not_structural", "The settings say so.")
            elif why := building.unreadable.get(element.step_id):
                status, reason = (
                    Status.NOT_CHECKED,
                    Reason("no_axis", f"It cannot be analysed: {why}. Mend it in the model."),
                )
            else:
                status, reason = (
                    Status.NOT_CHECKED,
                    Reason(
                        "not_analysed", "It is no curve member of a structural analysis model. Add it to one."
                    ),
                )
            self.results[element] = described(element, status, (), None, reasons=[reason])
