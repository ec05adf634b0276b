"""Read patches of ink into words."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

import cv2
import numpy as np

from beltbook_pipeline.model.line import Box
from beltbook_pipeline.read.printed.layout.marks import SUPERSCRIPTS, UNREADABLE, Token
from beltbook_pipeline.read.printed.layout.phrases import is_figure
from beltbook_pipeline.read.printed.ocr.engine import Recognized, read_crops
from beltbook_pipeline.read.printed.ocr.pixels import Pixels
from beltbook_pipeline.read.printed.ocr.proofread import (
    Placed,
    diamond,
    is_upright_bar,
    one_figure,
    proofread,
)
from beltbook_pipeline.read.printed.ocr.segment import Patch, height, width
from beltbook_pipeline.read.printed.ocr.spacing import (
    DIGIT_HEIGHT_EM,
    IDEOGRAPH,
    IDEOGRAPH_DROP_EM,
    IDEOGRAPH_HEIGHT_EM,
    Metrics,
    measure,
)

# White above and below a phrase, in heights of its type: first as usual, then for a second opinion.
MARGINS = (0.3, 0.15, 0.5)
SURE = 0.9
HOPELESS = 0.3
# A second opinion is asked on texts shorter than the first, stretched by a factor; a hopeless one shorter
# than the second is unreadable.
SHORT_TEXT = (16, 8)
STRETCH = 1.25
# In heights of the type.
SIDE_MARGIN = 0.25
SMALLEST_TYPE = 0.6
FIGURE_GAP = 0.3
PLACE_SLACK = 0.5
USUAL_HEIGHT = (0.68, 1.14)
SMALL_MARK = 0.8
SHAPE_DROP = 0.4
# In heights of its first digit: how far a footnote mark is raised, and how high it is.
RAISED, RAISED_HEIGHT = 0.25, (0.45, 0.92)
# In pitches of a digit. A space is a gap between letters, or a step or a gap between digits, that is wider
# than this: where the recognizer read none, and where it read one. A 1 or a point widens the gap beside it.
LETTER_SPACE = 0.7
DIGIT_STEP, DIGIT_GAP, NARROW_EXTRA = (1.33, 1.2), (0.46, 0.31), 0.19
WIDEST_DIGIT = 1.1

_TWO_FIGURES = re.compile(r"[.,]\d+[.,]\d+(\s|$)|\.\d+\.\d")


@dataclass
class WordReader:
    gray: Pixels
    type_px: float
    threads: int
    metrics: Metrics | None = None  # measured on the first reading

    def tokens(self, patches: list[Patch]) -> list[Token]:
        """In the pixels of `gray`."""
        for patch in patches:
            if len(patch.letters) == 1 and is_upright_bar(patch.letters[0], self.type_px):
                patch.text = "|"
        tokens = [self._shape_token(patch, patch.text) for patch in patches if patch.text]
        unread = [self._without_mark(patch) for patch in patches if not patch.text]
        readings = self._readings([patch for patch, _ in unread])
        texts = ((patch, reading.text) for (patch, _), reading in zip(unread, readings, strict=True))
        self.metrics = self.metrics or measure(texts, self.type_px)
        for (patch, mark), reading in zip(unread, readings, strict=True):
            words = self._words(patch, reading)
            if words and mark:
                words[-1].text += mark[0]
                words[-1].x1 = mark[1].x1
            tokens += words
        return tokens

    def _without_mark(self, patch: Patch) -> tuple[Patch, tuple[str, Box] | None]:
        """The recognizer passes over a diamond after a figure, or takes it for a digit."""
        last = patch.letters[-1]
        mark = diamond(self.gray, last, self.type_px) if len(patch.letters) > 1 else None
        return (Patch(patch.letters[:-1], patch.points), (mark, last)) if mark else (patch, None)

    def crop(self, patch: Patch, margin: float = MARGINS[0]) -> Pixels:
        """The patch alone on white, so that its neighbors are not read with it."""
        x0, top, x1, bottom = (int(side) for side in patch.box)
        ink = self.gray[max(top - 2, 0) : bottom + 2, max(x0 - 2, 0) : x1 + 2]
        rim, side = round(margin * self._type_height(patch)), self._side_margin(patch)
        return np.pad(ink, ((rim, rim), (side, side)), constant_values=255)

    def _side_margin(self, patch: Patch) -> int:
        return round(SIDE_MARGIN * self._type_height(patch))

    def _type_height(self, patch: Patch) -> float:
        return max(patch.base - min(letter.top for letter in patch.letters), SMALLEST_TYPE * self.type_px)

    def _readings(self, patches: list[Patch]) -> list[Recognized]:
        readings = read_crops([self.crop(patch) for patch in patches], self.threads)
        for margin in MARGINS[1:]:
            unsure = [
                n for n, r in enumerate(readings) if r.confidence < SURE and len(r.text) < SHORT_TEXT[0]
            ]
            crops = [cv2.resize(self.crop(patches[n], margin), None, fx=STRETCH, fy=1) for n in unsure]
            for number, other in zip(unsure, read_crops(crops, self.threads), strict=True):
                readings[number] = max(readings[number], other, key=lambda reading: reading.confidence)
        return readings

    def _words(self, patch: Patch, reading: Recognized) -> list[Token]:
        text = reading.text.strip()
        # Of a script that it does not know, the recognizer gives only the punctuation.
        is_unknown = len(patch.letters) > 2 * len(text) + 1 and not any(map(str.isalnum, text))
        if not text or is_unknown or (reading.confidence < HOPELESS and len(text) < SHORT_TEXT[1]):
            is_speck = max(height(patch.box), width(patch.box)) < SMALLEST_TYPE * self.type_px
            return [] if is_speck else [self._token(UNREADABLE, patch, patch.box)]
        if figure := one_figure(text, patch):
            return [self._token(figure, patch, patch.box)]
        if _TWO_FIGURES.search(text.replace(" ", "")) and is_figure(text) and " " not in text:
            x0, x1 = max(patch.gaps(), key=lambda gap: gap[1] - gap[0], default=(0, 0))
            if x1 - x0 > FIGURE_GAP * self.type_px and len(parts := patch.parted([(x0 + x1) / 2])) == 2:
                return self.tokens(parts)
        if raised := self._with_raised_tail(patch, text):
            return raised
        box, margin = patch.box, self._side_margin(patch) + 2
        xs = [box.x0 - margin + place * (width(box) + 2 * margin) for place in reading.places]
        return self._at_spaces(patch, proofread(list(zip(reading.text, xs, strict=True)), patch, self.gray))

    def _with_raised_tail(self, patch: Patch, text: str) -> list[Token]:
        """A figure that ends in small raised digits: a footnote mark, or a fraction's numerator."""
        first = patch.letters[0]
        raised = [
            box
            for box in patch.letters[1:]
            if patch.base - box.bottom > RAISED * height(first)
            and RAISED_HEIGHT[0] < height(box) / height(first) < RAISED_HEIGHT[1]
        ]
        if not raised or not is_figure(text) or not text[-1].isdigit():
            return []
        if any(raised[0].x0 < (point.x0 + point.x1) / 2 < raised[0].x1 for point in patch.points):
            return []  # the top of a digit whose thin stroke is broken
        parts = patch.parted([raised[0].x0])
        if len(parts) != 2:
            return []
        whole, tail = (reading.text.replace(" ", "") for reading in self._readings(parts))
        if "/" in tail:
            return [self._token(f"{whole} {tail}", patch, patch.box)]
        is_mark = all(box in raised for box in parts[1].letters)
        return [self._token(whole + (tail.translate(SUPERSCRIPTS) or UNREADABLE), patch, patch.box)] * is_mark

    def _at_spaces(self, patch: Patch, placed: Placed) -> list[Token]:
        printed = [(char, x) for char, x in placed if char != " "]
        # Whether a space was read before each printed character but the first.
        spaced = [n > 0 and placed[n - 1][0] == " " for n, (char, _) in enumerate(placed) if char != " "][1:]
        gaps, box = patch.gaps(), patch.box
        words: list[tuple[str, float, float]] = []
        text, start = printed[0][0], box.x0
        for ((left, x0), (right, x1)), is_read in zip(pairwise(printed), spaced, strict=True):
            slack = PLACE_SLACK * self.type_px * is_read  # the recognizer places a character only roughly
            between = [
                gap for gap in gaps if x0 - slack < (gap[0] + gap[1]) / 2 < x1 + slack and gap[0] > start
            ]
            low, high = max(between, key=lambda gap: gap[1] - gap[0], default=((x0 + x1) / 2,) * 2)
            ends_word = is_read and left in ".," and text[-2:-1].isalpha()
            if low > start and (
                ends_word or self._is_space(left + right, (low, high), patch, is_read=is_read)
            ):
                words.append((text, start, low))
                text, start = "", high
            text += right
        words.append((text, start, box.x1))
        tokens = [self._token(text, patch, box._replace(x0=x0, x1=x1)) for text, x0, x1 in words]
        if any(IDEOGRAPH.search(token.text) for token in tokens):
            size = max(map(height, patch.letters)) / IDEOGRAPH_HEIGHT_EM
            size = max(size, self.type_px / DIGIT_HEIGHT_EM)  # its strokes may all lie apart
            base = box.top + size * (IDEOGRAPH_HEIGHT_EM - IDEOGRAPH_DROP_EM)
            return [replace(token, size=size, base=base) for token in tokens]
        return tokens

    def _is_space(self, pair: str, gap: tuple[float, float], patch: Patch, *, is_read: bool) -> bool:
        """The recognizer adds and drops spaces among digits, so the ink has the last word on those."""
        pitch = (self.metrics or Metrics()).pitch * max(self.type_px, median(map(height, patch.letters)))
        if not set(pair) <= set("0123456789.,/-"):
            return is_read or gap[1] - gap[0] > LETTER_SPACE * pitch
        sides = [box for box in patch.letters if box.x1 == gap[0] or box.x0 == gap[1]]
        if pair.isdigit() and len(sides) == 2 and all(width(box) < WIDEST_DIGIT * pitch for box in sides):
            step = (sides[1].x0 + sides[1].x1 - sides[0].x0 - sides[0].x1) / 2
            return step > DIGIT_STEP[is_read] * pitch
        narrow = sum(char in "1.," for char in pair)  # these stand in a wide slot of their own
        return gap[1] - gap[0] > (DIGIT_GAP[is_read] + NARROW_EXTRA * narrow) * pitch

    def _token(self, text: str, patch: Patch, box: Box) -> Token:
        own = self._type_height(patch)
        # Lower case and brackets make a phrase's height vary when its type does not.
        is_usual = USUAL_HEIGHT[0] < own / self.type_px < USUAL_HEIGHT[1] and not (
            own < SMALL_MARK * self.type_px and text.isdigit()
        )
        size = (self.type_px if is_usual else own) / DIGIT_HEIGHT_EM
        if text in ("*", "★") and own < SMALL_MARK * self.type_px:  # it hangs above its baseline
            return Token("*", box.x0, box.x1, box.top + self.type_px, self.type_px / DIGIT_HEIGHT_EM, box)
        if len(patch.letters) == 1 and not any(
            map(str.isalnum, text)
        ):  # a dagger or the like has no baseline of its own
            return self._shape_token(patch, text)
        return Token(text, box.x0, box.x1, patch.base, size, box)

    def _shape_token(self, patch: Patch, text: str) -> Token:
        box = patch.box
        base = box.bottom if "." in text else (box.top + box.bottom) / 2 + SHAPE_DROP * self.type_px
        place = box._replace(top=base - self.type_px, bottom=base)
        return Token(text, box.x0, box.x1, base, self.type_px / DIGIT_HEIGHT_EM, place)
