import pytest

from ifccheck.ifc.document import open_document


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "model.ifc"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_document(path)

    return read
