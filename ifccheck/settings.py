"""The settings of a run. Every key is optional, and its unit is in its name."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, NonNegativeFloat, PositiveFloat, PrivateAttr, field_validator

from ifccheck.library.annexes import load_annex
from ifccheck.library.case_names import Category
from ifccheck.library.files import Mappings, read_toml
from ifccheck.library.forms import Form, filled
from ifccheck.model.annex import Annex
from ifccheck.model.building import Action
from ifccheck.model.errors import InputError


def _one_of(choices: Any, spellings: Mapping[str, str] | None = None) -> BeforeValidator:
    """Take a choice in any letter case, with a space or hyphen for an underscore, or in another spelling."""
    known = {str(choice).casefold(): choice for choice in get_args(choices) or choices} | dict(
        spellings or {}
    )

    def choose(typed: object) -> object:
        return known.get(str(typed).strip().casefold().replace("-", "_").replace(" ", "_"), typed)

    return BeforeValidator(choose)


def _number(typed: object) -> object:
    if isinstance(typed, bool):
        raise ValueError("should be a number")
    if isinstance(typed, str) and len(typed.partition(",")[2]) != 3:  # "1,250" could mean either
        return typed.replace(",", ".")
    return typed


def _pair(typed: object) -> object:
    ends = typed.replace("/", ",").split(",") if isinstance(typed, str) else typed
    return ends * 2 if isinstance(ends, list) and len(ends) == 1 else ends


_Switch = Literal["auto", True, False]
_End = Literal["pinned", "fixed"]
_Height = Literal["top", "shear_centre", "bottom"]
_Fabrication = Literal["rolled", "welded", "hot_finished", "cold_formed"]
_Importance = Literal["A", "B", "V"]
_Class = Literal["CC1", "CC2", "CC3"]
_Source = Literal["auto", "analysis", "physical"]
_Combinations = Literal["annex", "file"]
_Expression = Literal["6.10", "6.10ab"]
_Units = Literal["auto", "base", "SI"]

Switch = Annotated[_Switch, _one_of(_Switch)]
End = Annotated[_End, _one_of(_End)]
Positive = Annotated[PositiveFloat, BeforeValidator(_number)]
NonNegative = Annotated[NonNegativeFloat, BeforeValidator(_number)]


class AnalysisSettings(Form):
    self_weight: Switch = "auto"
    imperfections: bool = True
    second_order: Switch = "auto"
    braced: bool = False
    combinations: Annotated[_Combinations, _one_of(_Combinations)] = "annex"
    expression: Annotated[_Expression, _one_of(_Expression, {"6.1": "6.10", "6.10a/b": "6.10ab"})] | None = (
        None
    )
    undeclared_units: Annotated[_Units, _one_of(_Units)] = "auto"


class CaseSettings(Form):
    name: str
    action: Annotated[Action, _one_of(Action)] | None = None
    category: Annotated[Category, _one_of(Category)] | None = None
    group: str | None = None


class MemberSettings(Form):
    """What can be said of one member, in the settings or in its `Eurocode_Input` property set."""

    grade: str | None = None
    section: str | None = None
    fabrication: Annotated[_Fabrication, _one_of(_Fabrication)] | None = None
    structural: bool | None = None
    ends: Annotated[tuple[End, End], BeforeValidator(_pair)] | None = None
    buckling_length_y_m: Positive | None = None
    buckling_length_z_m: Positive | None = None
    ltb_length_m: NonNegative | None = None
    load_height: Annotated[_Height, _one_of(_Height, {"shear_center": "shear_centre"})] | None = None
    deflection_limit: Positive | None = None
    precamber_mm: NonNegative | None = None
    # The Cyrillic В is the third category, not the Latin B.
    importance: Annotated[_Importance, _one_of(_Importance, {"а": "A", "б": "B", "в": "V"})] | None = None


class MemberRule(MemberSettings):
    select: str


class Settings(Form):
    """Made in code with the keys of the settings file, or read from one by `Settings.from_file`."""

    annex: str = "EN"
    edition: Annotated[Literal[2002], _one_of([2002])] = 2002
    consequence_class: Annotated[_Class, _one_of(_Class)] = "CC2"
    source: Annotated[_Source, _one_of(_Source)] = "auto"
    mappings: Path | None = None
    analysis: AnalysisSettings = AnalysisSettings()
    cases: tuple[CaseSettings, ...] = ()
    members: tuple[MemberRule, ...] = ()
    parameters: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies defaults)

    _origin: str = PrivateAttr("The settings")

    @field_validator("parameters")
    @classmethod
    def _dotted(cls, given: dict[str, Any]) -> dict[str, Any]:
        """In TOML, a dotted name without quotes arrives as a table."""
        flat = {name: value for name, value in given.items() if not isinstance(value, dict)}
        tables = {topic: table for topic, table in given.items() if isinstance(table, dict)}
        return flat | {
            f"{topic}.{key}": value for topic, table in tables.items() for key, value in table.items()
        }

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> Self:
        """Read a TOML file. Its `mappings` folder is found from where the file is."""
        path = Path(path)
        data = read_toml(path)
        if isinstance(data.get("mappings"), str):
            data["mappings"] = path.parent / data["mappings"]
        settings = filled(cls, data, str(path))
        settings._origin = str(path)
        return settings


def origin_of(settings: Settings) -> str:
    """How a message names these settings."""
    return settings._origin


def mappings_of(settings: Settings) -> Mappings:
    if settings.mappings and not settings.mappings.is_dir():
        raise InputError(
            f"{origin_of(settings)}: the mappings folder {settings.mappings} does not exist. Check the path."
        )
    return Mappings(settings.mappings)


def annex_of(settings: Settings) -> Annex:
    return load_annex(
        settings.annex, mappings_of(settings), settings.parameters, f"{origin_of(settings)}, [parameters]"
    )


def settings_for(given: Settings | str | os.PathLike[str] | None, annex: str | None) -> Settings:
    """The settings, from a file if need be, with an annex that beats theirs."""
    settings = (
        given if isinstance(given, Settings) else Settings() if given is None else Settings.from_file(given)
    )
    return settings if annex is None else settings.model_copy(update={"annex": annex})
