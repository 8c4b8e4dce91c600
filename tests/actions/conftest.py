from tests.reading.conftest import one_catalogue  # noqa: F401
