"""Check the structure in an IFC model to the Eurocodes.

>>> import ifccheck
>>> results = ifccheck.check("sample_models/mezzanine.ifc", "sample_models/mezzanine.toml", annex="UK")
>>> results.summary["fail"]
0
"""

from __future__ import annotations

import os
from importlib import import_module
from typing import TYPE_CHECKING

from ifccheck.version import VERSION as __version__

if TYPE_CHECKING:
    from ifccheck.model.errors import InputError
    from ifccheck.model.results import Results
    from ifccheck.settings import Settings

__all__ = ["InputError", "Results", "Settings", "__version__", "check"]

# Imported on first use, so that `ifccheck --help` starts at once.
_HOMES = {"InputError": "model.errors", "Results": "model.results", "Settings": "settings"}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'ifccheck' has no attribute '{name}'")
    return getattr(import_module(f"ifccheck.{_HOMES[name]}"), name)


def check(
    model: str | os.PathLike[str],
    settings: Settings | str | os.PathLike[str] | None = None,
    *,
    annex: str | None = None,
) -> Results:
    """Check an IFC file. Nothing is written.

    `settings` is a `Settings` or the path of a settings file; `annex` beats what it says.
    Raises `InputError` if the file or the settings cannot be used.
    """
    from pathlib import Path

    from ifccheck.pipeline import run
    from ifccheck.settings import settings_for

    return run(Path(model), settings_for(settings, annex)).results
