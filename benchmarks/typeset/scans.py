"""A PDF's pages as an office scanner would leave them."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas


@dataclass(frozen=True)
class Wear:
    dpi: int = 200
    skew_deg: float = 1.5  # at most, either way
    blur_px: float = 0.7
    shadow: float = 0.25  # how much darker the paper gets toward one edge
    noise: float = 6  # in gray levels
    jpeg_quality: int = 60


OFFICE = Wear()


def scanned_pages(
    pdf: Path, wear: Wear = OFFICE, seed: int = 0, pages: Sequence[int] | None = None
) -> Iterator[Image.Image]:
    with closing(pdfium.PdfDocument(pdf)) as document:
        for number in pages or range(1, len(document) + 1):
            sheet = document[number - 1].render(wear.dpi / 72, grayscale=True).to_pil()
            yield degraded(sheet, wear, np.random.default_rng([seed, number]))


def degraded(sheet: Image.Image, wear: Wear, random: np.random.Generator) -> Image.Image:
    skew_deg = wear.skew_deg * random.uniform(0.4, 1) * random.choice([-1, 1])
    sheet = sheet.convert("L").rotate(skew_deg, Image.Resampling.BICUBIC, fillcolor=255)
    levels = 20 + 0.88 * np.asarray(sheet.filter(ImageFilter.GaussianBlur(wear.blur_px)), np.float32)
    levels *= 1 - wear.shadow * np.linspace(0, 1, sheet.width, dtype=np.float32) ** 2
    levels += wear.noise * random.standard_normal(levels.shape, np.float32)
    jpeg = BytesIO()
    Image.fromarray(levels.clip(0, 255).astype(np.uint8)).save(jpeg, "JPEG", quality=wear.jpeg_quality)
    return Image.open(jpeg)


def scan_to_pdf(pdf: Path, path: Path, wear: Wear = OFFICE, seed: int = 0) -> Path:
    canvas = Canvas(str(path), invariant=True)
    for image in scanned_pages(pdf, wear, seed):
        size = [side * 72 / wear.dpi for side in image.size]
        canvas.setPageSize(size)
        canvas.drawImage(ImageReader(image), 0, 0, *size)
        canvas.showPage()
    canvas.save()
    return path
