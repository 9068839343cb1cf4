"""A plain static server, and Chromium."""

import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright
from support import MARKUP, QUAKE, SITE, ovpack

SUB_PATH = "/some/where%20else/"

HELPERS = """
window.encoded = (array) => new Uint8Array(array.buffer).toBase64();
window.decoded = (text) => Uint8Array.fromBase64(text);
window.failure = async (action) => {
  try { await action(); } catch (error) { return error.message; }
};
window.until = async (condition) => {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 6000) throw new Error(`never: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
};"""


class Handler(SimpleHTTPRequestHandler):
    """Serves under a sub-path, sends no special headers, and does not know WebAssembly."""

    extensions_map = {".wasm": "application/octet-stream"}

    def do_GET(self):
        name = self.path.removeprefix(SUB_PATH)
        self.server.requests.append((self.command, name))
        if name == self.path or name in self.server.missing:
            return self.send_error(404)
        self.path = "/" + name
        super().do_GET()

    def do_POST(self):
        self.server.requests.append((self.command, self.path))
        self.send_error(405)

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    def handler(*arguments):
        return Handler(*arguments, directory=SITE)

    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.requests, server.missing = [], set()
        server.address = f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def tab(browser, server):
    """Fails if the page errs, or asks for anything from elsewhere."""
    context = browser.new_context(viewport={"width": 1200, "height": 900})
    context.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)
    tab, errors, requests = context.new_page(), [], []
    tab.add_init_script(HELPERS)
    tab.on("pageerror", lambda error: errors.append(error))
    context.on("request", lambda request: requests.append(request.url))
    yield tab
    context.close()
    assert errors == []
    own = (server.address.removesuffix(SUB_PATH) + "/", "blob:")
    assert [url for url in requests if not url.startswith(own)] == []


@pytest.fixture(scope="session")
def small_voice(tmp_path_factory):
    """It lacks the usual engine, and has markup for its words."""
    voice = shutil.copytree(QUAKE, tmp_path_factory.mktemp("voice") / "small")
    lines = (voice / "labels.txt").read_bytes().splitlines(keepends=True)
    (voice / "labels.txt").write_bytes(b"".join(lines[:60]))
    fields = [f'{field} = "{field} {MARKUP}"\n' for field in ["name", "credit", "terms"]]
    (voice / "voice.toml").write_text("".join(fields) + 'pitch = "A#2"\n')
    pack = voice.with_suffix(".ovpack")
    ovpack("build", voice, "-o", pack, "--engines", "lpc,sam", "--no-cache")
    return pack
