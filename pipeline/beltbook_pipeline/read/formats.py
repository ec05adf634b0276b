"""Tell a file's format from its first bytes, and from its name where they do not say."""

import stat
from pathlib import Path
from typing import Literal

from beltbook.errors import SourceError

FileFormat = Literal["pdf", "image", "sheet", "text"]

SUPPORTED = "text, Markdown, CSV, TSV, xlsx, PDF, PNG, JPEG and TIFF"

_IMAGE_STARTS = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_OTHER_STARTS = (b"PK\3\4", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"GIF87a", b"GIF89a", b"{\\rtf", b"%!PS")
_SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers")
_NAMED_FORMATS = {
    ".pdf": "PDF",
    ".png": "PNG image",
    ".jpg": "JPEG image",
    ".jpeg": "JPEG image",
    ".tif": "TIFF image",
    ".tiff": "TIFF image",
}


def file_format(path: Path) -> FileFormat:
    """Raises SourceError for a file that is missing, empty, misnamed or of another format."""
    head, suffix = _head(path), path.suffix.lower()
    # Mail and web servers sometimes put a few lines before a PDF's header.
    if head.startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in head):
        return "pdf"
    if head.startswith(_IMAGE_STARTS):
        return "image"
    if suffix in _NAMED_FORMATS:
        is_web_page = head.lstrip().lower().startswith((b"<!doctype", b"<html"))
        hint = "it is a web page; download the file again" if is_web_page else "only its name says so"
        raise SourceError(f"{path}: not a {_NAMED_FORMATS[suffix]}: {hint}")
    if suffix in _SHEET_SUFFIXES:
        return "sheet"
    if head.startswith(_OTHER_STARTS) or head[8:12] == b"WEBP" or head[4:8] == b"ftyp":
        raise SourceError(f"{path}: this format is not supported. Beltbook reads {SUPPORTED}.")
    return "text"


def _head(path: Path) -> bytes:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise SourceError(f"{path}: {'a folder' if path.is_dir() else 'a pipe or device'}, not a file")
        with path.open("rb") as file:
            head = file.read(1024)
    except OSError as error:
        raise SourceError(f"{path}: {error.strerror}") from None
    if not head:
        raise SourceError(f"{path}: the file is empty")
    return head
