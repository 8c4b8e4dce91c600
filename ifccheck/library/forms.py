"""Validates what people type against a form, and words the faults."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from ifccheck.library.files import read_toml
from ifccheck.model.errors import InputError, did_you_mean


class Form(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


F = TypeVar("F", bound=Form)


def _compiled(text: object) -> object:
    try:
        return re.compile(text, re.IGNORECASE) if isinstance(text, str) else text
    except re.error as error:
        raise ValueError(f"is not a regular expression: {error}") from error


Patterns = tuple[Annotated[re.Pattern[str], BeforeValidator(_compiled)], ...]


def matches(patterns: Patterns, *texts: str) -> bool:
    return any(pattern.search(text) for pattern in patterns for text in texts)


def filled(form: type[F], data: Mapping[str, Any], origin: str) -> F:
    """The form with `data` in it, or an error that names `origin` and the first key at fault."""
    try:
        return form.model_validate(data)
    except ValidationError as error:
        fault = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        steps = [step for step in fault["loc"] if isinstance(step, int) or "[" not in step]
        place = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(
            "."
        )
        if fault["type"] == "extra_forbidden":
            problem = f"is not a known key.{_nearest_key(form, steps)}"
        elif fault["type"] == "missing":
            problem = "is missing. Add it."
        else:
            wanted = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
            problem = f"is {fault['input']!r}, but {wanted[0].lower()}{wanted[1:]}."
        raise InputError(f"{origin}: '{place}' {problem}") from None


def overlaid(form: type[F], paths: Iterable[Path]) -> F:
    """The files laid over each other. A later file's keys and patterns are tried before the earlier ones."""
    data: dict[str, Any] = {}
    for path in paths:
        data = _merged(data, read_toml(path))
        result = filled(form, data, str(path))
    return result


def _merged(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**over, **{key: value for key, value in under.items() if key not in over}}
    for key in over.keys() & under.keys():
        old, new = under[key], over[key]
        if isinstance(old, dict) and isinstance(new, dict):
            merged[key] = _merged(old, new)
        elif isinstance(old, list) and isinstance(new, list) and all(isinstance(each, str) for each in old):
            merged[key] = new + old
    return merged


def _keys(form: type[Form], prefix: str = "") -> dict[str, str]:
    """Every key of a form and of the forms within it, by its dotted path."""
    found = {}
    for name, field in form.model_fields.items():
        found[prefix + name] = name
        for kind in (field.annotation, *get_args(field.annotation)):
            if isinstance(kind, type) and issubclass(kind, Form):
                found |= _keys(kind, f"{prefix}{name}.")
    return found


def _nearest_key(form: type[Form], steps: list[int | str]) -> str:
    keys, typed = _keys(form), str(steps[-1])
    if elsewhere := next((path for path, name in keys.items() if name == typed), None):
        table = elsewhere.rpartition(".")[0]
        return f" It belongs under [{table}]." if table else " It belongs at the top, above the first table."
    table = ".".join(step for step in steps[:-1] if isinstance(step, str))
    beside = [name for path, name in keys.items() if path.rpartition(".")[0] == table] or list(keys.values())
    return did_you_mean(typed, beside) or f" Use one of: {', '.join(beside)}."
