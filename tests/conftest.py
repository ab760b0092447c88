import os
from pathlib import Path

import pytest

# Tests run side by side, so threaded BLAS would only fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def samples():
    """Other people's models and records, which are not part of the project."""
    if not (SHARED / "samples").is_dir():
        pytest.skip("the sample models are not in ../shared/samples")
    return SHARED / "samples"
