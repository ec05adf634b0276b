"""A steward's folder with Acme's catalog in it, and ways to read a page without a browser."""

import html
import re
import time

from beltbook import Store
from beltbook_pipeline.build.run import build
from tests.steward import acme

# Two figures that no misreading explains, and one that is missing.
DAMAGE = {(600, 9.0): "44.44", (1400, 11.0): "77.77", (1000, 10.0): ""}
REVIEW = "/review/acme/1"


def cell_id(rpm, diameter_in, column="hp"):
    return f"acme/1/ratings/C,{rpm},{diameter_in}/{column}"


def words(response):
    """A page's text, without its tags."""
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def attribute(response, pattern):
    """The attribute that `pattern` ends in, such as `name="seen" value=`."""
    found = re.search(pattern + '"([^"]*)"', response.text)
    assert found, words(response)
    return html.unescape(found[1])


class Desk:
    def __init__(self, folder):
        self.raw, self.curated = folder / "raw_catalogs", folder / "curated"
        self.edition = acme.write_edition(self.raw, damage=DAMAGE)
        self.corrections = self.edition / "corrections.csv"
        self.build()

    @property
    def origin(self):
        return str(self.web.base_url).rstrip("/")

    def build(self):
        build(self.raw, self.curated)

    def query(self, sql, *parameters):
        return Store(self.curated).query(sql, parameters)

    def rating(self, rpm, diameter_in):
        rows = self.query(
            "SELECT hp, status FROM ratings WHERE rpm = ? AND diameter_in = ?", rpm, diameter_in
        )
        return tuple(rows[0].values()) if rows else None

    def hole(self):
        return self.query("SELECT finding_id FROM findings WHERE kind = 'hole'")[0]["finding_id"]

    def form(self, **address):
        """The address and the fields that the page's own form would send."""
        shown = self.web.get(REVIEW, params=address)
        fields = {"seen": attribute(shown, 'name="seen" value='), "reason": "Read from the print"}
        return attribute(shown, 'id="decision" method="post" action='), fields

    def add(self, files, **typed):
        """Send files by name, as the form does, and return the page that it ends on."""
        sent = [("files", pair) for pair in files.items()]
        shown = self.web.post(
            "/add", data=typed, files=sent, headers={"origin": self.origin}, follow_redirects=True
        )
        return self.awaited(shown)

    def awaited(self, shown):
        while 'id="progress"' in shown.text:
            time.sleep(0.1)
            shown = self.web.get(shown.url)
        return shown

    def send(self, form, headers=None, **typed):
        url, fields = form
        headers = {"origin": self.origin} if headers is None else headers
        return self.web.post(url, data=fields | typed, headers=headers, follow_redirects=True)
