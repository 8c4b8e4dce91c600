"""Gathers what the settings and the `Eurocode_Input` property sets say of each element."""

from collections.abc import Iterable, Sequence

from ifccheck.library.forms import filled
from ifccheck.model.building import Element
from ifccheck.model.errors import InputError
from ifccheck.settings import MemberRule, MemberSettings
from ifccheck.structure.kinds import Kinds

_INPUT_SET = "Eurocode_Input"
_KEYS = {key.casefold().replace("_", ""): key for key in MemberSettings.model_fields}


class Overrides:
    """A fault in the settings ends the run.

    One in a property set concerns that element alone: see `faults`.
    """

    def __init__(self, rules: Sequence[tuple[MemberRule, set[int]]], kinds: Kinds, origin: str) -> None:
        """Each rule comes with the step ids that it selects. `origin` names the settings in messages."""
        self._rules = [(rule.model_dump(exclude_none=True, exclude={"select"}), ids) for rule, ids in rules]
        self._kinds = kinds
        self._known: dict[str, MemberSettings] = {}
        self._inputs: dict[Element, dict[str, object]] = {}
        self.faults: dict[Element, list[str]] = {}
        for index, (rule, _) in enumerate(rules):
            kinds.validate(rule, f"{origin}, members[{index + 1}]")

    def of(self, elements: Iterable[Element]) -> MemberSettings:
        """Later elements, then the rules of the settings, override what comes before."""
        values: dict[str, object] = {}
        step_ids = set()
        for element in elements:
            step_ids.add(element.step_id)
            values |= self._sound_inputs(element) if element.inputs else {}
        for given, selected in self._rules:
            if not step_ids.isdisjoint(selected):
                values |= given
        return self._settings(values)

    def _sound_inputs(self, element: Element) -> dict[str, object]:
        if element not in self._inputs:
            self._inputs[element] = {}
            for typed, value in element.inputs.items():
                entry = {_KEYS.get(typed.casefold().replace("_", "").replace(" ", ""), typed): value}
                try:
                    self._settings(entry)
                    self._inputs[element] |= entry
                except InputError as error:
                    self.faults.setdefault(element, []).append(str(error))
        return self._inputs[element]

    def _settings(self, values: dict[str, object]) -> MemberSettings:
        key = repr(values)
        if key not in self._known:
            settings = filled(MemberSettings, values, _INPUT_SET)
            self._kinds.validate(settings, _INPUT_SET)
            self._known[key] = settings
        return self._known[key]
