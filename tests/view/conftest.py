from contextlib import closing

import pytest

import hotspot
from hotspot.view.opengl import NoOpenGL, require_opengl
from hotspot.view.subject import open_subject
from tests.view.desktop import lacking
from tests.view.tank import write_tank


@pytest.fixture(scope="session")
def tank(tmp_path_factory):
    """The folder of a run. Tests must leave it as it is."""
    folder = tmp_path_factory.mktemp("tank")
    hotspot.run(write_tank(folder), folder)
    return folder


@pytest.fixture(scope="session")
def subject(tank):
    return open_subject(tank)


@pytest.fixture(scope="session")
def opengl():
    try:
        return require_opengl()
    except NoOpenGL as error:
        lacking(str(error))


@pytest.fixture(scope="module")
def scene(opengl):
    from hotspot.view.scene import Scene

    with closing(Scene(opengl, (1346, 678), False, "")) as made:
        yield made


@pytest.fixture
def window(subject, scene):
    """Off screen; `told` collects what it prints."""
    from hotspot.view.window import Window

    told = []
    made = Window(subject, scene, told.append)
    made.told = told
    return made
