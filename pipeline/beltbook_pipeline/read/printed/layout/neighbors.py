"""Tell two unruled tables side by side from one wide table."""

from itertools import pairwise

from beltbook_pipeline.read.printed.layout.marks import Marks, enclosing, overlap
from beltbook_pipeline.read.printed.layout.phrases import Strip, phrases_in, strips_of


def gutter_between_tables(run: list[Strip], above: list[Strip], marks: Marks) -> float | None:
    """The x that parts the run into two tables, or None. `above` is the lines just before the run."""
    channels = _channels(run)
    for x0, x1 in sorted(channels, key=lambda channel: channel[0] - channel[1]):
        x, em = (x0 + x1) / 2, run[-1].size
        if x1 - x0 < em:
            break
        left = strips_of(phrase for phrase in phrases_in(run) if phrase.center < x)
        right = strips_of(phrase for phrase in phrases_in(run) if phrase.center >= x)
        if any(sum(len(strip.phrases) > 1 for strip in side) < 2 for side in (left, right)):
            continue
        box = enclosing(strip.box for strip in run)
        rules = [r for r in (*marks.across, *marks.shade_edges) if box.top - em < r.at < box.bottom + em]
        if any(rule.start < x0 and rule.end > x1 for rule in rules):
            continue
        sides = [enclosing(strip.box for strip in side) for side in (left, right)]
        is_ruled_apart = all(sum(r.covers(side.x0, side.x1) > 0.9 for r in rules) > 1 for side in sides)
        others = [high - low for low, high in channels if low != x0]
        is_far = x1 - x0 > max(4 * em, 2.5 * max(others, default=0.0)) and any(s.is_data for s in left)
        if is_ruled_apart or is_far or _out_of_step(left, right) or _are_titled(left, right, above, x):
            return x
    return None


def _channels(run: list[Strip]) -> list[tuple[float, float]]:
    """The stretches of x that no phrase touches."""
    phrases = sorted(phrases_in(run), key=lambda phrase: phrase.x0)
    channels, reach = [], phrases[0].x1
    for phrase in phrases:
        if phrase.x0 > reach:
            channels.append((reach, phrase.x0))
        reach = max(reach, phrase.x1)
    return channels


def _out_of_step(left: list[Strip], right: list[Strip]) -> bool:
    top, bottom = max(left[0].base, right[0].base), min(left[-1].base, right[-1].base)
    rows = [[s for s in side if s.is_data and top <= s.base <= bottom] for side in (left, right)]
    fewer, more = sorted(rows, key=len)
    level = sum(any(abs(a.base - b.base) < 0.15 * a.size for b in more) for a in fewer)
    return len(fewer) > 2 and 2 * level < len(fewer)


def _are_titled(left: list[Strip], right: list[Strip], above: list[Strip], x: float) -> bool:
    """Whether each side has a title of its own, as opposed to a heading over a group of columns."""
    em = left[-1].size
    for strip in above:
        is_near = left[0].base - strip.base < 4 * em
        if is_near and any(p.x0 > x and (p.is_caption or p.size > 1.08 * em) for p in strip.phrases):
            return not any(overlap(p.x0, p.x1, x - 1, x + 1) for p in strip.phrases)
    if len(left[0].phrases) > 1 or left[0].phrases[0].is_value or right[0].phrases[0].is_value:
        return False
    titles = [left[0].phrases[0], right[0].phrases[0]]
    # The right side may hold further tables, each with its title.
    stand_apart = all(b.x0 - a.x1 > 2 * em for a, b in pairwise(right[0].phrases))
    same_heading = left[1].phrases[0].text == right[1].phrases[0].text and not left[1].phrases[0].is_value
    return stand_apart and (same_heading or all(t.is_caption or t.size > 1.08 * em for t in titles))
