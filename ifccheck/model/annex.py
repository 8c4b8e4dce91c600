"""A national annex: the values that a country chooses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

from ifccheck.model.results import Parameter


@dataclass(frozen=True)
class Annex:
    """Remembers which values were read, so that a report can list just those, each with its source."""

    code: str
    title: str
    parameters: Mapping[str, Parameter]
    inherited: frozenset[str]  # the names of the values that fall back on the recommended ones
    _read: set[str] = field(default_factory=set, repr=False, compare=False)

    def parameter(self, name: str) -> Parameter:
        self._read.add(name)
        return self.parameters[name]

    def number(self, name: str) -> float:
        return cast(float, self.parameter(name).value)

    def numbers(self, name: str) -> tuple[float, ...]:
        return cast(tuple[float, ...], self.parameter(name).value)

    def word(self, name: str) -> str:
        return cast(str, self.parameter(name).value)

    def words(self, name: str) -> tuple[str, ...]:
        return cast(tuple[str, ...], self.parameter(name).value)

    def used(self) -> tuple[Parameter, ...]:
        return tuple(parameter for name, parameter in self.parameters.items() if name in self._read)
