"""Driven machines: finding the row of a service factor table from an engineer's own words."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from beltbook.cells import CellBook, Reading, Row
from beltbook.units import KW_PER_HP

_POWER_LIMIT = re.compile(r"\(?\b(up to|over)\s*(\d+(?:\.\d+)?)\s*(h\.?\s?p|kw)\.?\)?", re.IGNORECASE)
_HEAD_ENDS = re.compile(r",| and | for | & ", re.IGNORECASE)
_FILLER = frozenset(["a", "an", "and", "or", "for", "of", "the", "etc", "equipment", "duty", "type"])
_SAME_WORD = {
    "reciprocating": "piston",
    "recip": "piston",
    "pos": "positive",
    "displ": "displacement",
    "centrif": "centrifugal",
    "machinery": "machine",
    "machy": "machine",
    "matl": "material",
}
# What a machine is a kind of, for a table that does not name it.
_KIND_OF = {
    **dict.fromkeys(("lathe", "milling", "drill", "shaper"), ("machine", "tool")),
    **dict.fromkeys(("pd", "root", "lobe"), ("positive", "displacement")),
    "alternator": ("generator",),
    "loom": ("textile",),
    "winch": ("hoist",),
}

# How well a name fits: the same words, the words of its first phrase, all the words given, or only some.
SAME, SAME_HEAD, ALL_WORDS, SOME_WORDS = 3, 2, 1, 0


class Entry(NamedTuple):
    """One machine of one catalog, and its factors by driver class and duty."""

    name: str
    words: frozenset[str]
    head: frozenset[str]
    over_hp: float
    up_to_hp: float
    factors: Mapping[tuple[str | None, str | None], Reading]

    def factor(self, driver_class: str | None, duty: str | None) -> Reading | None:
        """The factor of that column; the highest, where the class or the duty leaves a choice."""
        if exact := self.factors.get((driver_class, duty)):
            return exact
        fitting = [
            reading
            for (own_class, own_duty), reading in self.factors.items()
            if own_class in (None, driver_class) and (duty is None or own_duty in (None, duty))
        ]
        return max(fitting, key=lambda reading: reading.value, default=None)


class Match(NamedTuple):
    """The entries that fit best. `is_guess` when words were passed over or respelled to get there."""

    fit: tuple[int, int, bool]
    entries: tuple[Entry, ...]
    is_guess: bool
    over_hp: float

    def at_power(self, power_hp: float) -> Sequence[Entry]:
        """Without the entries, such as `Fans up to 10 HP`, that are for another size of machine."""
        power_hp = max(power_hp, math.nextafter(self.over_hp, math.inf))
        return [entry for entry in self.entries if entry.over_hp < power_hp <= entry.up_to_hp] or self.entries


def tidy_name(printed: str) -> str:
    """A machine's name with the spaces that OCR lost, and its headings out of capitals.

    >>> tidy_name("BRICK AND CLAY MACHINERY: PugMills"), tidy_name("Fans,Blowers up to 10HP")
    ('Brick and Clay Machinery: Pug Mills', 'Fans, Blowers up to 10 HP')
    """
    name = re.sub(r"(?<=[a-z])[.,](?=[a-z]{3})", ", ", printed)
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[,:;])(?=[A-Za-z])|(?<=\d)(?=HP|kW)", " ", name)
    name = re.sub(r"\b(AND|FOR)\b", lambda word: word[0].lower(), name)
    return re.sub(r"\b[A-Z]{3,}\b", lambda word: word[0].title(), name)


def words_of(text: str) -> list[str]:
    """The telling words of a machine's name, in the singular and spelled out.

    >>> words_of("Pos. Displacement Blowers"), words_of("Fans (over 10 H.P.)"), words_of("Semi-liquid")
    (['positive', 'displacement', 'blower'], ['fan'], ['semiliquid'])
    """
    text = re.sub(r"['’]|see note ?\d+|(?<=\bsemi)[-\s]", "", _POWER_LIMIT.sub(" ", text).lower())
    words = (_SAME_WORD.get(word, word) for word in re.findall(r"[^\W\d_]+", text) if word not in _FILLER)
    return [re.sub(r"(?<=ss|ch|sh)es$|(?<=[^s])s$", "", word) for word in words]


def _power_range_hp(name: str) -> tuple[float, float]:
    if not (match := _POWER_LIMIT.search(name)):
        return 0, math.inf
    limit_hp = float(match[2]) / (KW_PER_HP if match[3].lower() == "kw" else 1)
    return (limit_hp, math.inf) if match[1].lower() == "over" else (0, limit_hp)


class MachineTable:
    """One catalog's service factors."""

    def __init__(self, rows: Iterable[Row], cells: CellBook) -> None:
        factors: dict[str, dict[tuple[str | None, str | None], Reading]] = {}
        for row in rows:
            if row["machine"] and (reading := cells.reading(row, "factor", safer=max)):
                factors.setdefault(tidy_name(row["machine"]), {})[row["driver_class"], row["duty"]] = reading
        self.entries = tuple(
            Entry(
                name,
                frozenset(words_of(name)),
                frozenset(words_of(_HEAD_ENDS.split(name)[0])),
                *_power_range_hp(name),
                readings,
            )
            for name, readings in factors.items()
        )
        self._vocabulary = sorted({word for entry in self.entries for word in entry.words})
        self.match = lru_cache(maxsize=512)(self._match)

    def _match(self, text: str) -> Match | None:
        typed = self._regroup(words_of(text))
        words = [self._respell(word) for word in typed]
        fit, entries = self._best_fit(words)
        if len(entries) != 1:
            words = [general for word in words for general in self._kind_of(word)]
            fit, entries = self._best_fit(words)
        if not entries:
            return None
        return Match(fit, entries, fit[0] == SOME_WORDS or words != typed, _power_range_hp(text)[0])

    def _best_fit(self, words: Sequence[str]) -> tuple[tuple[int, int, bool], tuple[Entry, ...]]:
        fits = [(fit, entry) for entry in self.entries if (fit := _fit(words, entry))]
        best = max((fit for fit, _ in fits), default=(SOME_WORDS, 0, False))
        return best, tuple(entry for fit, entry in fits if fit == best)

    def _kind_of(self, word: str) -> Sequence[str]:
        return (word,) if word in self._vocabulary else _KIND_OF.get(word, (word,))

    def _regroup(self, words: Sequence[str]) -> list[str]:
        """Words joined or parted as the table has them: `hammer mill` and `hammermill` are one machine."""
        known, grouped = self._vocabulary, list[str]()
        for word in words:
            if grouped and grouped[-1] + word in known:
                grouped[-1] += word
            else:
                halves = ([word[:i], word[i:]] for i in range(3, len(word) - 2) if word not in known)
                grouped += next((two for two in halves if all(half in known for half in two)), [word])
        return grouped

    def _respell(self, word: str) -> str:
        """The table's word that this one begins, or is one slip away from."""
        if word in self._vocabulary or len(word) < 4:
            return word
        if len(begun := [known for known in self._vocabulary if known.startswith(word)]) == 1:
            return begun[0]
        from rapidfuzz.distance import OSA  # Only now: it takes longer to load than a selection to run.

        near = (k for k in self._vocabulary if k[0] == word[0] and len(k) > 5 and OSA.distance(k, word) == 1)
        return next(near, word)


def _fit(words: Sequence[str], entry: Entry) -> tuple[int, int, bool] | None:
    """Higher is better. The last word breaks a tie, since it names the machine: a centrifugal *fan*."""
    given = set(words)
    shared = given & entry.words
    if not shared or (shared == {"machine"} and shared != given):
        return None
    if shared != given:
        is_named = words[-1] in shared
        return (SOME_WORDS, len(shared), is_named) if is_named or 2 * len(shared) >= len(given) else None
    return SAME if given == entry.words else SAME_HEAD if given == entry.head else ALL_WORDS, 0, True


def likely_names(text: str, names: Sequence[str], most: int = 6) -> tuple[str, ...]:
    """The names that look most like one that is not known."""
    from rapidfuzz import fuzz, process, utils

    found = process.extract(text, names, scorer=fuzz.WRatio, processor=utils.default_process, limit=most)
    return tuple(name for name, _, _ in found)
