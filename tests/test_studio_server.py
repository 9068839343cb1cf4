"""What the studio's server lets in, and what it leaves alone."""

import base64
import os
import re
import shutil
import socket
import subprocess
from urllib.parse import urlsplit

import pytest
from studio import QUAKE, ovpack, serve


@pytest.fixture
def voice(singer, tmp_path):
    ovpack("new", tmp_path / "voice", "--note", str(singer.note))
    return tmp_path / "voice"


def test_only_the_printed_address_is_served(voice):
    with serve(voice) as studio, serve(voice) as other:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", studio.address)
        own, token = urlsplit(studio.address), urlsplit(other.address).path
        assert studio.request("")[0] == 200
        assert studio.request("voice", b"{}", Origin=f"http://{own.netloc}")[0] == 200
        for path in ["/", "//main.js", token, own.path[:-2] + "/"]:
            assert studio.request(path)[0] == studio.request(path + "voice", b"{}")[0] == 403
        for host in ["example.com", f"localhost:{own.port}", "127.0.0.1"]:
            assert studio.request("", Host=host)[0] == 403
        for origin in ["http://example.com", "null", "http://127.0.0.1"]:
            assert studio.request("voice", b"{}", Origin=origin)[0] == 403
        for name in ["voice.toml", "../voice/voice.toml", "pack"]:
            assert studio.request(name)[0] == 404
        # Had it listened on every address, this one would be taken.
        with socket.socket() as elsewhere:
            elsewhere.bind(("127.0.0.2", own.port))


def test_a_port_in_use_is_explained(voice):
    with serve(voice) as studio:
        port = str(urlsplit(studio.address).port)
        command = [os.environ["OVPACK"], "studio", voice, "--no-open", "--port", port]
        second = subprocess.run(command, capture_output=True, text=True)
    assert (second.returncode, second.stdout) == (1, "")
    assert f"port {port} is in use" in second.stderr


def test_bad_requests_write_nothing(voice, singer):
    before = sorted(voice.iterdir())
    with serve(voice) as studio:
        assert studio.request("record", bytes(33 << 20))[0] == 413
        assert "cannot be read" in studio.call("record", prompt="one")
        assert "no prompt 9999" in studio.record(9999, singer.sing("bit"))
        assert "0 Hz" in studio.call("record", prompt=1, sampleRate=0, samples="")
        assert "not the name" in studio.call("keep", prompt=1, file="../guide-tone.wav")
        assert "exists already" in studio.call("start", note="A3", language="en")
    assert sorted(voice.iterdir()) == before


@pytest.mark.parametrize("name", ["oto.ini", "automatic-labels.json", "ovpack-outtakes"])
def test_no_write_follows_a_link_out_of_the_voice(voice, singer, name):
    (voice / name).symlink_to(voice.parent / "outside")
    with serve(voice) as studio:
        assert "leads out of the voice" in studio.record(1, singer.sing("bit"))
    assert not (voice.parent / "outside").exists()


def test_no_take_replaces_another(voice, singer):
    (voice / "prompts.txt").write_text("cat.wav\tcat\n../up.wav\tup\n")
    with serve(voice) as studio:
        named = [it for it in studio.call("voice")["prompts"] if it["text"] in ["cat", "up"]]
        [number] = [it["number"] for it in named if it["number"] > 457]
        for file in ["cat.wav", "cat (2).wav"]:
            assert studio.record(number, singer.sing("cat")) == {"file": file, "flaw": None}
        takes = studio.call("voice")["takes"]
    assert {take["recording"] for take in takes} == {"cat.wav", "cat (2).wav"}


def test_an_edit_from_a_stale_tab_is_refused_and_others_are_merged(voice, singer):
    with serve(voice) as studio:
        studio.record(1, singer.sing("bit"))
        take, other = (it["id"] for it in studio.call("voice")["takes"][:2])
        end = studio.call("excerpt", take=take)["end"]
        assert "cannot run" in studio.call("edit", action="move", take=take, end=-1)
        studio.call("edit", action="move", take=take, end=end + 0.01)
        theirs = (voice / "oto.ini").read_bytes() + b"; theirs\r\n"
        (voice / "oto.ini").write_bytes(theirs)
        assert "changed elsewhere" in studio.call("edit", action="move", take=take, end=end + 0.02)
        assert (voice / "oto.ini").read_bytes() == theirs
        studio.call("edit", action="leaveOut", take=other)
        assert (voice / "oto.ini").read_bytes().replace(b"#001", b"001") == theirs
        [left_out] = studio.call("voice")["leftOut"]
        assert studio.call("edit", action="putBack", **left_out)["take"] == other
        assert (voice / "oto.ini").read_bytes() == theirs


def test_a_sound_leads_to_the_take_that_sang_it(voice, singer):
    with serve(voice) as studio:
        for _ in range(2):
            studio.record(1, singer.sing("bit"))
        takes = {take["id"]: take for take in studio.call("voice")["takes"]}

        def sing():
            sung = studio.call("sing", engine="psola", lyrics="bit")
            return sung["wav"], {takes[it["take"]]["phonemes"]: it["take"] for it in sung["sounds"]}

        wav, used = sing()
        assert list(used) == ["_ b", "b I", "I", "I t", "t _"]
        # A spare take can be heard too, and sings when the other is left out.
        [spare] = [id for id, it in takes.items() if it["phonemes"] == "b I" and id != used["b I"]]
        before = studio.call("audition", engine="psola", take=spare)
        boundary = studio.call("excerpt", take=spare)["boundary"] + 0.02
        moved = studio.call("edit", action="move", take=spare, boundary=boundary)["take"]
        after = studio.call("audition", engine="psola", take=moved)
        assert after != before and base64.b64decode(after).startswith(b"RIFF")
        takes[moved] = takes[spare]
        studio.call("edit", action="leaveOut", take=used["b I"])
        assert sing()[1]["b I"] == moved and sing()[0] != wav


def test_a_line_that_gives_no_take_can_be_left_out(voice, singer):
    with serve(voice) as studio:
        studio.record(1, singer.sing("bit"))
        with (voice / "oto.ini").open("a") as oto:
            oto.write("001.wav=b ih9,90000,0,-100,0,0\n")
        worst = studio.call("findings")[0]["finding"]
        assert "past the end" in worst["message"]
        studio.call("edit", action="leaveOutFault", file=worst["file"], line=worst["line"])
        assert [it["label"] for it in studio.call("voice")["leftOut"]] == ["b ih9"]
    ovpack("build", voice, "-o", voice.parent / "built.ovpack", "--strict")


def test_a_take_is_added_beside_labels_of_ones_own(singer, tmp_path):
    voice = shutil.copytree(QUAKE, tmp_path / "quake")
    (voice / "prompts.txt").write_text("sheep\n")
    with serve(voice) as studio:
        before = studio.call("voice")["takes"]
        assert studio.record(1, singer.sing("sheep"))["flaw"] is None
        after = studio.call("voice")["takes"]
    assert {take["id"] for take in before} < {take["id"] for take in after}
    assert (voice / "labels.txt").read_bytes() == (QUAKE / "labels.txt").read_bytes()


def test_a_japanese_voice_is_spelt_in_kana_and_romaji(singer, tmp_path):
    with serve(tmp_path / "new") as studio:
        studio.call("start", note=str(singer.note), language="ja")
        [prompt] = [it for it in studio.call("voice")["prompts"] if it["text"] == "かきくけこ"]
        assert prompt["romaji"].split() == ["ka", "ki", "ku", "ke", "ko"]
        studio.record(prompt["number"], singer.sing(prompt["text"]))
        voice = studio.call("voice")
    assert "i く" in [take["label"] for take in voice["takes"]] and voice["symbols"]["M"] == "u"
