import pytest
from reportlab.pdfgen.canvas import Canvas

from beltbook_pipeline.read import ReadOptions, read_source


@pytest.fixture(autouse=True)
def page_cache(tmp_path, monkeypatch):
    """An empty cache for each test, so that no test reads what another left."""
    monkeypatch.setenv("BELTBOOK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "pages"


@pytest.fixture
def read():
    return lambda path, **options: list(read_source(path, ReadOptions(**options)))


@pytest.fixture
def drawn(tmp_path):
    """A PDF whose one page a function paints: `drawn(lambda canvas: ...)`."""

    def make(paint, name="drawn.pdf", pagesize=(360, 260), **options):
        canvas = Canvas(str(tmp_path / name), pagesize, **options)
        canvas.setFont("Helvetica", 9)
        paint(canvas)
        canvas.save()
        return tmp_path / name

    return make
