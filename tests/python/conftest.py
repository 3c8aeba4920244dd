import matplotlib
import networkx
import pcma
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def command(request):
    """The fixture `pcma`, under a name that does not hide the package."""
    return request.getfixturevalue("pcma")


@pytest.fixture(scope="session")
def graph(planted):
    return networkx.read_edgelist(planted, nodetype=int)


@pytest.fixture(scope="session")
def cover(graph):
    return pcma.detect(graph)
