import os

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call():
    """Pytest names each test in the environment, and a new environment gets a new Java process."""
    os.environ.pop("PYTEST_CURRENT_TEST", None)


@pytest.hookimpl(tryfirst=True)
def pytest_fixture_setup():
    os.environ.pop("PYTEST_CURRENT_TEST", None)
