"""SI numbers in the units that engineers read, as `reports/labels.toml` lists them."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from typing import NamedTuple

from ifccheck.export.display import LABELS


class Unit(NamedTuple):
    name: str
    size: float  # in SI


@cache
def effect_unit(si_unit: str) -> Unit:
    """The unit in which to show a check's effect and resistance."""
    for name, unit in LABELS["units"].items():
        if unit.get("effects") == si_unit:
            return Unit(name, unit["size"])
    return Unit(si_unit, 1)


@cache
def symbol_unit(symbol: str) -> Unit:
    """The unit in which to show an intermediate value, told from its symbol."""
    for name, unit in LABELS["units"].items():
        if any(fnmatchcase(symbol, pattern) for pattern in unit["symbols"]):
            return Unit(name, unit["size"])
    return Unit("", 1)


def values_text(values: Mapping[str, float]) -> str:
    """Such as 'M_cr = 113.9 kNm; chi = 0.5417'. No-break spaces keep each value on one line."""
    return "; ".join(
        [_equation(symbol, value).replace(" ", "\N{NO-BREAK SPACE}") for symbol, value in values.items()]
    )


def _equation(symbol: str, value: float) -> str:
    unit, size = symbol_unit(symbol)
    return f"{symbol} = {_figure(value / size)} {unit}".rstrip()


def _figure(value: float) -> str:
    """Four significant digits, or the whole number if it has more; rounding noise reads as 0."""
    if abs(value) < 1e-6:
        return "0"
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"
