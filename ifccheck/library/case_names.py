"""Tells what a load case or a combination is from its name."""

from collections.abc import Mapping
from typing import Literal, TypeVar

from ifccheck.library.files import Mappings
from ifccheck.library.forms import Form, Patterns, matches, overlaid
from ifccheck.model.building import Action
from ifccheck.model.results import LimitState

Category = Literal["A", "B", "C", "D", "E", "F", "G", "H"]
K = TypeVar("K")


class CaseNames(Form):
    actions: dict[Action, Patterns]
    categories: dict[Category, Patterns]
    limit_states: dict[LimitState, Patterns]


def load_case_names(mappings: Mappings) -> CaseNames:
    return overlaid(CaseNames, mappings.find("load_cases.toml"))


def first_match(table: Mapping[K, Patterns], *texts: str) -> K | None:
    return next((key for key, patterns in table.items() if matches(patterns, *map(str.strip, texts))), None)
