"""Real servers on loopback, on the shipped catalogs or on a made-up one, and a browser."""

import shutil
import threading
from contextlib import ExitStack, contextmanager

import httpx
import pytest

from beltbook_app.web.server import listen, make_server, url_of
from beltbook_app.web.site import Site
from tests.web.desk import Desk

CHROMIUM_FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@contextmanager
def serving(site):
    with listen("127.0.0.1", 0) as listener:
        server = make_server(site)
        thread = threading.Thread(target=server.run, args=([listener],))
        url = url_of(listener).rstrip("/")
        thread.start()
        try:
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = server.force_exit = True
            thread.join()


@pytest.fixture(scope="session")
def web(curated_dir, raw_dir):
    """A client of a server on the shipped catalogs, which it cannot write to."""
    with serving(Site(curated_dir, raw_dir, read_only=True)) as client:
        yield client


@pytest.fixture
def serve():
    """Start a server on a Site, and return a client of it."""
    with ExitStack() as stack:
        yield lambda site: stack.enter_context(serving(site))


@pytest.fixture
def desk(tmp_path, serve):
    desk = Desk(tmp_path)
    desk.web = serve(Site(desk.curated, desk.raw))
    return desk


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip(
            "No chromium on PATH. Install it (Debian: apt-get install chromium) to test in a browser."
        )
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A page that must raise no script error, break no content policy and ask no other host for anything."""
    faults = []
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda sent: sent.url.startswith("http://127.0.0.1:") or faults.append(sent.url))
        yield page
    assert faults == []
