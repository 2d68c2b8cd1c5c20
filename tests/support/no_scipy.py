"""A plugin for pytest in the small Pyodide: skip a test that needs a package which it lacks."""

import pytest

LACKING = {"scipy", "pandas", "matplotlib", "PIL"}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except ModuleNotFoundError as error:
        if error.name not in LACKING:
            raise
        pytest.skip(f"needs {error.name}")
