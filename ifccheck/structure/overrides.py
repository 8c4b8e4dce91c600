"""Gathers what the settings and the `Eurocode_Input` property sets say of each element."""

from collections.abc import Iterable, Sequence

from ifccheck.library.forms import filled
from ifccheck.model.building import Element
from ifccheck.settings import MemberRule, MemberSettings
from ifccheck.structure.kinds import Kinds

_KEYS = {key.casefold().replace("_", ""): key for key in MemberSettings.model_fields}


class Overrides:
    def __init__(
        self, rules: Sequence[tuple[MemberRule, set[int]]], kinds: Kinds, origin: str, file: str
    ) -> None:
        """Each rule comes with the step ids that it selects.

        `origin` and `file` name the sources in messages.
        """
        self._rules = [
            (rule.model_dump(exclude_none=True, exclude={"select"}), found) for rule, found in rules
        ]
        self._kinds = kinds
        self._file = file
        self._known: dict[str, MemberSettings] = {}
        for index, (rule, _) in enumerate(rules):
            kinds.validate(rule, f"{origin}, members[{index + 1}]")

    def of(self, elements: Iterable[Element]) -> MemberSettings:
        """Later elements, then the rules of the settings, override what comes before."""
        values: dict[str, object] = {}
        place, step_ids = "", set()
        for element in elements:
            step_ids.add(element.step_id)
            for key, value in element.inputs.items():
                values[_KEYS.get(key.casefold().replace("_", "").replace(" ", ""), key)] = value
                place = f"{self._file}, Eurocode_Input of '{element.label}' (#{element.step_id})"
        for given, selected in self._rules:
            if not step_ids.isdisjoint(selected):
                values |= given
        key = repr(values)
        if key not in self._known:
            self._known[key] = filled(MemberSettings, values, place)
            self._kinds.validate(self._known[key], place)
        return self._known[key]
