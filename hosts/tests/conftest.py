"""Installs both hosts as a user would, into folders with awkward names."""

import pytest
from patching import PureData, SuperCollider, install

AWKWARD = "my 歌 folder"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / AWKWARD).mkdir()
    return tmp_path / AWKWARD


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    return tmp_path_factory.mktemp("build")


@pytest.fixture(scope="session")
def externals(tmp_path_factory, build):
    externals = tmp_path_factory.mktemp("pd") / AWKWARD
    install("pure-data", build, f"EXTERNALS={externals}")
    return externals


@pytest.fixture(scope="session")
def supercollider_home(tmp_path_factory, build):
    home = tmp_path_factory.mktemp("sc") / AWKWARD
    install("supercollider", build, f"XDG_DATA_HOME={home}")
    SuperCollider(home, home).sclang("synths.scd", home / "synths")
    return home


@pytest.fixture
def pd(externals, folder):
    return PureData(externals, folder)


@pytest.fixture
def sc(supercollider_home, folder):
    return SuperCollider(supercollider_home, folder)


@pytest.fixture(params=["pd", "sc"])
def host(request):
    return request.getfixturevalue(request.param)
