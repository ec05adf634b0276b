"""Pages are held packed, and let go once they have been looked at."""

import pickle
import weakref

import pytest

from beltbook_pipeline.model.line import Box, Line, PackedWords, Word
from beltbook_pipeline.read import load_source, with_pages
from benchmarks.typeset.pages import LOOKS, typeset
from benchmarks.typeset.samples import PARTS, SPANNED

WORDS = (Word(0, 3, Box(1.01, 2, 3, 4)), Word(5, 9, Box(10, 2, 30.33, 5)))


@pytest.fixture
def manual(tmp_path):
    return typeset(tmp_path / "a.pdf", [[SPANNED], [PARTS]], LOOKS["ruled"])


def test_packed_words_stand_in_for_their_tuple():
    plain, packed = (Line("a.pdf", 1, 1, "870\t\t7.98", words) for words in (WORDS, PackedWords.of(WORDS)))
    assert (packed, hash(packed), packed.words[-1], len(packed.words)) == (plain, hash(plain), WORDS[1], 2)
    assert pickle.loads(pickle.dumps(packed)) == plain
    assert packed.place().box == Box(1.01, 2, 30.33, 5)
    assert (packed.place(5, 9).box, packed.place(3, 3).box) == (WORDS[1].box, WORDS[0].box)


def test_loaded_pages_are_those_that_are_read(manual, read):
    pages, wanted = load_source(manual), read(manual)
    assert (list(pages), pages[-1], pages[:1]) == (wanted, wanted[-1], wanted[:1])
    assert [page.found[0].rows for page in pages] == [page.found[0].rows for page in wanted]


def test_only_the_lines_in_use_are_kept_and_they_keep_their_identity(manual):
    pages = load_source(manual)
    kept, dropped = pages[0].found[0], weakref.ref(pages[1].lines[1])
    assert dropped() is None
    assert any(line is kept.lines[0] for line in pages[0].lines)


def test_a_page_is_replaced_in_a_copy(manual):
    pages = load_source(manual)
    changed = with_pages(pages, {1: pages[0]})
    assert ([page.number for page in pages], [page.number for page in changed]) == ([1, 2], [1, 1])
