"""What the tests of the studio share."""

import pytest
from studio import QUAKE, Singer, ovpack


@pytest.fixture(scope="module")
def singer(tmp_path_factory):
    """The bundled voice, on its own note. Analyses are cached beside it."""
    folder = tmp_path_factory.mktemp("singer")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OVPACK_CACHE_DIR", str(folder / "cache"))
        ovpack("build", QUAKE, "-o", folder / "quake.ovpack", "--engines", "psola", "--no-cache")
        yield Singer(folder / "quake.ovpack", 46, folder / "microphone.wav")
