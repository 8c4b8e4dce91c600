import pytest

from ifccheck.library.files import Mappings
from ifccheck.sections.catalogue import load_catalogue


@pytest.fixture(scope="session")
def catalogue():
    return load_catalogue(Mappings())
