"""Loads a national annex: the recommended values, under the country's, under the user's."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, cast

from ifccheck.library.files import Mappings, read_toml
from ifccheck.library.forms import Form, filled
from ifccheck.model.annex import Annex
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.model.results import Parameter

RECOMMENDED = "EN"
_INHERITED = "Recommended value: "


class _Heading(Form):
    title: str = ""
    aliases: list[str] = []  # noqa: RUF012 (pydantic copies defaults)


class _Entry(Form):
    value: Any
    source: str
    mark: Literal["standard", "secondary", "recalled", "default"]
    range: tuple[float, float] = (0, 0)
    choices: tuple[str, ...] = ()
    any_length: bool = False


def annex_titles(mappings: Mappings) -> dict[str, str]:
    """The title of every annex, by its code."""
    return {code: _heading(paths)[0] for code, paths in _files(mappings).items()}


def load_annex(typed: str, mappings: Mappings, overrides: Mapping[str, object], origin: str) -> Annex:
    """The annex that a code, alias or title names. `origin` says where the overrides come from."""
    files = _files(mappings)
    code = _code_of(typed, files)
    forms = _entries(files[RECOMMENDED][0])
    parameters: dict[str, Parameter] = {}
    for layer in dict.fromkeys([RECOMMENDED, code]):
        for name, recommended in parameters.items():
            parameters[name] = replace(recommended, source=_INHERITED + recommended.source)
        for path in files[layer]:
            for name, entry in _entries(path).items():
                value = _valid(name, entry.value, forms, str(path))
                parameters[name] = Parameter(name, value, entry.source, entry.mark)
    for name, given in overrides.items():
        parameters[name] = Parameter(name, _valid(name, given, forms, origin), "The settings", "settings")

    inherited = frozenset(name for name, each in parameters.items() if each.source.startswith(_INHERITED))
    if fault := _deflection_fault(parameters):
        raise InputError(f"Annex {code}: {fault}.")
    return Annex(code, _heading(files[code])[0], parameters, inherited)


def _deflection_fault(parameters: Mapping[str, Parameter]) -> str | None:
    spans, ratios = (
        cast(tuple[float, ...], parameters[f"deflection.total_{name}"].value)
        for name in ("spans_m", "ratios")
    )
    if len(ratios) == 1:
        return None
    if len(ratios) != len(spans):
        return "give 'deflection.total_ratios' one value, or one for each of 'deflection.total_spans_m'"
    if list(spans) != sorted(set(spans)):
        return "give 'deflection.total_spans_m' in rising order"
    return None if all(ratios) else "a 0 in 'deflection.total_ratios' means no limit, and must stand alone"


def _files(mappings: Mappings) -> dict[str, list[Path]]:
    files: dict[str, list[Path]] = {}
    for path in mappings.find("annexes/*.toml"):
        files.setdefault(path.stem.upper(), []).append(path)
    return files


def _heading(paths: list[Path]) -> tuple[str, list[str]]:
    """An annex's title and aliases."""
    title, aliases = paths[0].stem, list[str]()
    for path in paths:
        data = {key: value for key, value in read_toml(path).items() if key in _Heading.model_fields}
        heading = filled(_Heading, data, str(path))
        title, aliases = heading.title or title, [*aliases, *heading.aliases]
    return title, aliases


def _code_of(typed: str, files: Mapping[str, list[Path]]) -> str:
    wanted = typed.strip().upper()
    if wanted in files:
        return wanted
    for code, paths in files.items():
        title, aliases = _heading(paths)
        if wanted in (name.upper() for name in (title, *aliases)):
            return code
    raise InputError(
        f"Unknown annex '{typed}'. Use one of {', '.join(files)}, "
        f"or add annexes/{wanted}.toml to your mappings folder."
    )


def _entries(path: Path) -> dict[str, _Entry]:
    entries = {}
    for topic, table in read_toml(path).items():
        if topic in _Heading.model_fields:
            continue
        if not isinstance(table, dict):
            raise InputError(f"{path}: '{topic}' is not a known key. Values go in tables such as [steel].")
        for key, entry in table.items():
            name = f"{topic}.{key}"
            if not isinstance(entry, dict):
                raise InputError(
                    f'{path}: write \'{name}\' as {{ value = ..., source = "...", mark = "..." }}.'
                )
            entries[name] = filled(_Entry, entry, f"{path}, {name}")
    return entries


def _valid(name: str, value: Any, forms: Mapping[str, _Entry], origin: str) -> Any:
    """The value in the form of the recommended one, or an error that says what is allowed."""
    if name not in forms:
        hint = did_you_mean(name, forms) or " 'ifccheck annexes EN' lists the names."
        raise InputError(f"{origin}: '{name}' is not a value of the annex.{hint}")
    form = forms[name]
    low, high = form.range
    each = f"one of {', '.join(form.choices)}" if form.choices else f"a number from {low:g} to {high:g}"
    is_list = isinstance(form.value, list)
    items = list(value) if isinstance(value, list | tuple) else [value]
    count = len(form.value) if is_list else 1
    fits = all(
        item in form.choices if form.choices else type(item) in (int, float) and low <= item <= high
        for item in items
    )
    if not fits or not items or (len(items) != count and not form.any_length):
        wanted = f"a list{'' if form.any_length else f' of {count}'}, each {each}" if is_list else each
        raise InputError(f"{origin}: '{name}' is {value!r}, but should be {wanted}.")
    values = tuple(items if form.choices else map(float, items))
    return values if is_list else values[0]
