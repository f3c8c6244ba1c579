import pytest

from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.said import Said
from chartgen.wells.interpreting.work import Work


@pytest.fixture(scope="session")
def whole():
    """A log, ready to be fitted."""
    return lambda log, **options: Work(log, plan_of(Said.of(options))).well
