from functools import cache

import pytest

from ifccheck.sections.catalogue import load_catalogue

_load_once = cache(load_catalogue)


@pytest.fixture(autouse=True)
def one_catalogue(monkeypatch):
    """Loading the section tables takes far longer than checking a small model."""
    monkeypatch.setattr("ifccheck.pipeline.load_catalogue", _load_once)
