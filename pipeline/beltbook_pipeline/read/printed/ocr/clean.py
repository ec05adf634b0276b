"""Make a scan level, evenly white, and of a size that suits its type."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from beltbook_pipeline.model.line import Box
from beltbook_pipeline.read.printed.limits import WORKING_PIXELS
from beltbook_pipeline.read.printed.ocr.bands import invert_bands
from beltbook_pipeline.read.printed.ocr.pixels import INK, Pixels, blobs, paper_level, square

# Capitals and digits are scaled to between these heights.
TYPE_PX = (20, 32)
# In heights of the type: the blur that evens out grain, and the widest stroke that is not a shadow.
GRAIN_BLUR = 0.03
WIDEST_STROKE = 0.9
# Skew is sought in coarse steps and then fine ones, on a sample of the ink; less than the least is left.
MOST_SKEW_DEG, LEAST_SKEW_DEG = 10, 0.03
SKEW_STEPS_DEG = (0.2, 0.02)
SKEW_SAMPLE = 40_000
# In gray levels: a speck differs from all around it by this much, and ink from its paper by at least this.
SPECK_CONTRAST = 70
LEAST_CONTRAST = 40
FULL_CONTRAST = 70
# Specks are noise if they are more than this share of the pixels that have no ink in a square this wide.
NOISY, BARE_PAPER_PX = 5e-4, 9
# As shares of the paper's level: ink above the first is pale, and anything below the second is no shadow.
PALE, BLACK = 0.35, 0.4
# A scanner's margin takes up to this share of a side, and is black for this share of its length.
WIDEST_MARGIN, SOLID_MARGIN = 1 / 6, 0.97
MARGIN_RIM_PX = 3
# Before the type's height is known: a letter's longer side, its most to its shorter, and the least it fills.
LETTER_PX = (6, 200)
LETTER_ASPECT, LETTER_FILL = 6, 0.15
FIRST_BLUR_PX, FIRST_TYPE_PX = 0.6, 25
FEWEST_LETTERS = 3
# The letters' width is the side that varies by the first factor, and by the second more than the other.
UNEVEN_SIDE = (1.6, 1.2)


@dataclass(frozen=True)
class Cleaned:
    gray: Pixels
    type_px: float  # the height of a digit
    scale: float
    margin_px: int
    to_source: NDArray[np.float64]  # an affine map back to the scan's own pixels

    def source_box(self, box: Box) -> Box:
        corners = [(x, y, 1) for x in (box.x0, box.x1) for y in (box.top, box.bottom)]
        xs, ys = self.to_source @ np.array(corners).T
        return Box(xs.min(), ys.min(), xs.max(), ys.max())


def clean(scan: Pixels) -> Cleaned | None:
    """None if the picture shows nothing like type on paper."""
    scan = _without_margins(_stretched(_despeckled(scan)))
    type_px = _type_height(scan)
    if type_px is None:
        return None
    scale = min(float(np.clip(type_px, *TYPE_PX)) / type_px, math.sqrt(WORKING_PIXELS / scan.size))
    gray = cv2.resize(
        scan, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    )
    type_px *= scale
    gray = cv2.GaussianBlur(gray, (0, 0), GRAIN_BLUR * type_px)
    skew_deg = _skew(_whitened(gray, type_px) < INK)
    height, width = gray.shape
    margin = math.ceil(max(gray.shape) / 2 * abs(math.sin(math.radians(skew_deg))) + type_px)
    leveling = cv2.getRotationMatrix2D((width / 2, height / 2), skew_deg, 1)
    leveling[:, 2] += margin
    size = (width + 2 * margin, height + 2 * margin)
    paper = float(np.percentile(gray[::4, ::4], 80))
    gray = cv2.warpAffine(gray, leveling, size, flags=cv2.INTER_CUBIC, borderValue=paper)
    invert_bands(gray, type_px)
    gray = _whitened(gray, type_px)
    to_source = np.asarray(cv2.invertAffineTransform(leveling), np.float64) / scale
    return Cleaned(gray, type_px, scale, margin, to_source)


def _despeckled(scan: Pixels) -> Pixels:
    """Give each pixel that is far darker or lighter than all eight around it the shade of those."""
    ring = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], np.uint8)
    is_speck = (cv2.subtract(cv2.erode(scan, ring), scan) > SPECK_CONTRAST) | (
        cv2.subtract(scan, cv2.dilate(scan, ring)) > SPECK_CONTRAST
    )
    if is_speck.mean() <= NOISY:
        return scan
    despeckled = np.where(is_speck, cv2.medianBlur(scan, 3), scan)
    # In a sharp picture of small type such a pixel is a decimal point. Only noise also lies on bare paper.
    is_bare = cv2.morphologyEx(despeckled, cv2.MORPH_GRADIENT, square(BARE_PAPER_PX)) < SPECK_CONTRAST
    return despeckled if (is_speck & is_bare).sum() > NOISY * is_bare.sum() else scan


def _stretched(scan: Pixels) -> Pixels:
    """Make the darkest ink of a pale scan black."""
    darkest, paper = float(cv2.blur(scan, (3, 3)).min()), paper_level(scan)
    if darkest < PALE * paper or paper - darkest < LEAST_CONTRAST:
        return scan
    return cv2.LUT(
        scan, np.clip((np.arange(256) - darkest) * paper / (paper - darkest), 0, 255).astype(np.uint8)
    )


def _without_margins(scan: Pixels) -> Pixels:
    """Whiten the black strips that a scanner leaves beside a small sheet."""
    scan, paper = scan.copy(), paper_level(scan)
    for turns in range(4):
        view = np.rot90(scan, turns)
        dark = (view[: int(len(view) * WIDEST_MARGIN), ::4] < BLACK * paper).mean(axis=1)
        depth = int(np.argmax(dark < SOLID_MARGIN)) if len(dark) else 0
        if depth and dark[min(depth + MARGIN_RIM_PX, len(dark) - 1)] < BLACK:
            view[: depth + MARGIN_RIM_PX] = paper
    return scan


def _type_height(scan: Pixels) -> float | None:
    smooth = cv2.GaussianBlur(scan, (0, 0), FIRST_BLUR_PX)
    _, _, width, height, area = blobs(_whitened(smooth, FIRST_TYPE_PX) < 128).T
    long, short = np.maximum(width, height), np.minimum(width, height)
    is_letter = (long >= LETTER_PX[0]) & (long < LETTER_PX[1]) & (long < LETTER_ASPECT * short)
    is_letter &= area > LETTER_FILL * width * height
    if is_letter.sum() < FEWEST_LETTERS:
        return None
    # Letters that ran together are long one way only, whichever way the text runs; dust has little area.
    weights = np.minimum(area[is_letter], np.percentile(area[is_letter], 80))
    sides = []
    for side in (width[is_letter], height[is_letter]):
        low, usual, high = np.percentile(side, (35, 65, 80), weights=weights, method="inverted_cdf")
        sides.append((float(usual), float(high / low)))
    (smaller, smaller_spread), (larger, larger_spread) = sorted(sides)
    return smaller if larger_spread > max(UNEVEN_SIDE[0], UNEVEN_SIDE[1] * smaller_spread) else larger


def _whitened(gray: Pixels, type_px: float) -> Pixels:
    """Divide by the paper's own shade, which takes out stripes and shadows, and stretch ink to black."""
    paper = cv2.morphologyEx(gray, cv2.MORPH_CLOSE, square(WIDEST_STROKE * type_px))
    # Anything darker than this is a blot, not a shadow.
    paper = np.maximum(paper, np.uint8(max(1, BLACK * paper_level(paper))))
    darkness = 255 - cv2.divide(gray, paper, scale=255)
    sample = darkness[::2, ::2]
    grain = float(np.median(sample))
    inked = sample[sample > grain + LEAST_CONTRAST]
    full = max(float(np.percentile(inked, 85)), grain + FULL_CONTRAST) if inked.size else 255.0
    levels = np.clip(255 - (np.arange(256) - grain) * 255 / max(full - grain, 1), 0, 255)
    return cv2.LUT(darkness, levels.astype(np.uint8))


def _skew(ink: Pixels) -> float:
    """The turn in degrees that makes the rows and columns of ink most distinct."""
    y, x = np.nonzero(ink)
    if not len(x):
        return 0.0
    chosen = np.random.default_rng(0).integers(len(x), size=SKEW_SAMPLE)
    y, x = np.array([y[chosen], x[chosen]]) + np.random.default_rng(1).random((2, len(chosen)))

    def sharpness(degrees: float) -> float:
        sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
        profiles = (y * cos - x * sin, x * cos + y * sin)
        return sum(float(np.square(np.bincount(((p - p.min()) / 2).astype(int))).sum()) for p in profiles)

    best, reach = 0.0, float(MOST_SKEW_DEG)
    for step in SKEW_STEPS_DEG:
        best, reach = float(max(best + np.arange(-reach, reach + step / 2, step), key=sharpness)), step
    return best if abs(best) > LEAST_SKEW_DEG else 0.0
