"""The type of a formula's arguments and results."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Real: TypeAlias = float | NDArray[Any]  # arrays broadcast against each other
