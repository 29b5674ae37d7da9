import pytest
from hypothesis import HealthCheck, settings

from morsedb.algebra import cells

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(params=["bit sets", "decision diagrams"])
def representation(request, monkeypatch):
    """Force each form of cell set in turn onto every ideal."""
    monkeypatch.setattr(cells, "MAX_BIT_SET_GENERATORS", 24 if request.param == "bit sets" else 0)
