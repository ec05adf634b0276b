"""The analysts' page runs, and the data dictionary is current."""

import re
from pathlib import Path

import pytest

from beltbook_pipeline.dictionary import data_dictionary

DOCS = Path(__file__).parents[2] / "docs"


def examples(language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / "analysts.md").read_text("utf-8"), re.DOTALL)


def test_data_dictionary_is_current():
    advice = "run: python -m beltbook_pipeline.dictionary > docs/data-dictionary.md"
    assert (DOCS / "data-dictionary.md").read_text("utf-8") == data_dictionary(), advice


@pytest.mark.parametrize("query", examples("sql"), ids=lambda query: query[:30])
def test_each_query_gives_rows(store, query):
    assert store.query(query)


def test_the_examples_without_beltbook_agree_with_the_views(curated_dir, store, monkeypatch):
    monkeypatch.chdir(curated_dir.parent)
    wanted = len(store.rows("ratings"))
    assert len(examples("python")) == 3
    for example in examples("python"):
        names = {}
        exec(example, names)
        assert len(names["ratings"]) == wanted
