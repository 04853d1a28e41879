import pytest
from brainflow.board_shim import BoardControllerDLL

from lumispell.devices.headsets.brainflow_loader import brainflow_fault


@pytest.fixture
def foreign_brainflow(monkeypatch):
    """BrainFlow as it is on ARM: it imports, and its library does not load."""

    def refuse():
        raise OSError("libBoardController.so: cannot open shared object file")

    monkeypatch.setattr(BoardControllerDLL, "get_instance", refuse)
    brainflow_fault.cache_clear()
    yield
    brainflow_fault.cache_clear()
