"""Read patches of ink into words."""

import re
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from beltbook_pipeline.read.page import Box
from beltbook_pipeline.read.printed.layout.marks import SUPERSCRIPTS, UNREADABLE, Token
from beltbook_pipeline.read.printed.layout.phrases import is_figure
from beltbook_pipeline.read.printed.ocr.clean import INK, Pixels
from beltbook_pipeline.read.printed.ocr.engine import Reading, read_crops
from beltbook_pipeline.read.printed.ocr.segment import Patch, height, width

DIGIT_HEIGHT_EM = 0.72
# White above and below a phrase, in heights of its type: first as usual, then for a second opinion.
MARGINS = (0.3, 0.15, 0.5)
SURE = 0.9
HOPELESS = 0.3
SLASH_LEAN = 0.26

_TWO_FIGURES = re.compile(r"[.,]\d+[.,]\d+(\s|$)|\.\d+\.\d")


@dataclass(frozen=True)
class WordReader:
    gray: Pixels
    type_px: float
    threads: int

    def tokens(self, patches: list[Patch]) -> list[Token]:
        """In the pixels of `gray`."""
        tokens = [self._shape_token(patch, patch.text) for patch in patches if patch.text]
        unread = [patch for patch in patches if not patch.text]
        for patch, reading in zip(unread, self._readings(unread), strict=True):
            tokens += self._words(patch, reading)
        return tokens

    def crop(self, patch: Patch, margin: float = MARGINS[0]) -> Pixels:
        """The patch alone on white, so that its neighbors are not read with it."""
        x0, top, x1, bottom = (int(side) for side in patch.box)
        ink = self.gray[max(top - 2, 0) : bottom + 2, max(x0 - 2, 0) : x1 + 2]
        rim, side = round(margin * self._type_height(patch)), self._side_margin(patch)
        return np.pad(ink, ((rim, rim), (side, side)), constant_values=255)

    def _side_margin(self, patch: Patch) -> int:
        return round(0.25 * self._type_height(patch))

    def _type_height(self, patch: Patch) -> float:
        return max(patch.base - min(letter.top for letter in patch.letters), 0.6 * self.type_px)

    def _readings(self, patches: list[Patch]) -> list[Reading]:
        readings = read_crops([self.crop(patch) for patch in patches], self.threads)
        for margin in MARGINS[1:]:
            unsure = [n for n, r in enumerate(readings) if r.confidence < SURE and len(r.text) < 16]
            crops = [cv2.resize(self.crop(patches[n], margin), None, fx=1.25, fy=1) for n in unsure]
            for number, other in zip(unsure, read_crops(crops, self.threads), strict=True):
                readings[number] = max(readings[number], other, key=lambda reading: reading.confidence)
        return readings

    def _words(self, patch: Patch, reading: Reading) -> list[Token]:
        text = reading.text.strip()
        if not text or (reading.confidence < HOPELESS and len(text) < 8):
            is_speck = max(height(patch.box), width(patch.box)) < 0.6 * self.type_px
            return [] if is_speck else [self._token(UNREADABLE, patch, patch.box)]
        if _TWO_FIGURES.search(text.replace(" ", "")) and is_figure(text) and " " not in text:
            x0, x1 = max(patch.gaps(), key=lambda gap: gap[1] - gap[0], default=(0, 0))
            if x1 - x0 > 0.3 * self.type_px and len(parts := patch.parted([(x0 + x1) / 2])) == 2:
                return self.tokens(parts)
        if raised := self._with_raised_tail(patch, text):
            return raised
        return self._at_spaces(patch, self._with_slashes(patch, reading))

    def _with_slashes(self, patch: Patch, reading: Reading) -> Reading:
        """A fraction's slash is often read as a 1, which leans far less even in italics."""
        inked = [number for number, char in enumerate(reading.text) if char not in " .,-"]
        text = list(reading.text)
        if len(inked) == len(patch.letters):
            for number, box in list(zip(inked, patch.letters, strict=True))[1:-1]:
                if text[number] == "1" and self._lean(box) > SLASH_LEAN:
                    text[number] = "/"
        return reading._replace(text="".join(text))

    def _lean(self, box: Box) -> float:
        """How far a stroke runs to the right for each unit that it rises."""
        x0, top, x1, bottom = (int(side) for side in box)
        moments = cv2.moments(np.less(self.gray[top:bottom, x0:x1], INK).view(np.uint8))
        return -moments["mu11"] / max(moments["mu02"], 1)

    def _with_raised_tail(self, patch: Patch, text: str) -> list[Token]:
        """A figure that ends in small raised digits: a footnote mark, or a fraction's numerator."""
        first = patch.letters[0]
        raised = [
            box
            for box in patch.letters[1:]
            if patch.base - box.bottom > 0.25 * height(first) and 0.45 < height(box) / height(first) < 0.92
        ]
        if not raised or not is_figure(text) or not text[-1].isdigit():
            return []
        parts = patch.parted([raised[0].x0])
        if len(parts) != 2:
            return []
        whole, tail = (reading.text.replace(" ", "") for reading in self._readings(parts))
        if "/" in tail:
            return [self._token(f"{whole} {tail}", patch, patch.box)]
        is_mark = all(box in raised for box in parts[1].letters)
        return [self._token(whole + (tail.translate(SUPERSCRIPTS) or UNREADABLE), patch, patch.box)] * is_mark

    def _at_spaces(self, patch: Patch, reading: Reading) -> list[Token]:
        """The recognizer adds and drops spaces among digits, so the ink has the last word on those."""
        box, margin, type_px = patch.box, self._side_margin(patch) + 2, self._type_height(patch)
        xs = [box.x0 - margin + place * (width(box) + 2 * margin) for place in reading.places]
        printed = [(x, char) for x, char in zip(xs, reading.text, strict=True) if char != " "]
        spaces = [x for x, char in zip(xs, reading.text, strict=True) if char == " "]
        gaps = patch.gaps()
        words: list[tuple[str, float, float]] = []
        text, start = printed[0][1], box.x0
        for (x0, left), (x1, right) in pairwise(printed):
            between = [gap for gap in gaps if x0 - 0.15 * type_px < (gap[0] + gap[1]) / 2 < x1]
            low, high = max(between, key=lambda gap: gap[1] - gap[0], default=((x0 + x1) / 2,) * 2)
            is_read = any(x0 < x < x1 for x in spaces)
            if {left, right} <= set("0123456789.,/-"):
                # A 1 and a point stand in a wide slot of their own.
                narrow = sum(char in "1.," for char in (left, right))
                is_space = high - low > ((0.24 if is_read else 0.42) + 0.15 * narrow) * type_px
            else:
                is_space = is_read or high - low > 0.55 * type_px
            if is_space and low > start:
                words.append((text, start, low))
                text, start = "", high
            text += right
        words.append((text, start, box.x1))
        return [self._token(text, patch, box._replace(x0=x0, x1=x1)) for text, x0, x1 in words]

    def _token(self, text: str, patch: Patch, box: Box) -> Token:
        own = self._type_height(patch)
        # Lower case and brackets make a phrase's height vary when its type does not.
        is_usual = 0.68 < own / self.type_px < 1.14 and not (own < 0.8 * self.type_px and text.isdigit())
        size = (self.type_px if is_usual else own) / DIGIT_HEIGHT_EM
        return Token(text, box.x0, box.x1, patch.base, size, box)

    def _shape_token(self, patch: Patch, text: str) -> Token:
        box = patch.box
        base = box.bottom if "." in text else box.bottom + 0.33 * self.type_px
        place = box._replace(top=base - self.type_px, bottom=base)
        return Token(text, box.x0, box.x1, base, self.type_px / DIGIT_HEIGHT_EM, place)
