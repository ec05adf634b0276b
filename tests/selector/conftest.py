import pytest

from beltbook import Selector


@pytest.fixture(scope="session")
def selector(store):
    return Selector(store)


@pytest.fixture
def beltbook(cli, curated_dir):
    """Run a command line, written as one string, on the test build."""
    import shlex

    return lambda line, *more: cli(*shlex.split(line), *more, "--data", curated_dir)
