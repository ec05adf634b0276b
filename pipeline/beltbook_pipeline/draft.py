"""A first catalog.toml for a new maker, from its files. Each table in it has been found once."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit

from beltbook.errors import SourceError
from beltbook_pipeline.config import FORMAT_VERSION, Catalog, Kind, title_pattern
from beltbook_pipeline.editions import is_source, listing
from beltbook_pipeline.extract.kinds import EXTRACTORS
from beltbook_pipeline.extract.lines import fields_of, figures, tokens_of
from beltbook_pipeline.extract.region import find_regions
from beltbook_pipeline.read import ReadOptions, read_source
from beltbook_pipeline.read.page import Line, Page

# The words that name each kind of table, most telling first.
_TITLE_WORDS: dict[Kind, str] = {
    "stock_drives": r"stock drive",
    "length_factors": r"length\b.*\bfactor|factors?\b.*\blength|\bLC factor",
    "arc_factors": r"\b(arc|wrap|contact)\b.*\bfactor|factors?\b.*\b(arc|wrap|contact)\b|\bAC factor",
    "service_factors": r"service factor",
    "min_sheaves": r"\bmin\w*\W.*\b(sheave|pulley)",
    "ratings": r"rating|power|capacity|\b(kW|hp)\b|rpm",
    "sheaves": r"\b(sheaves?|pulleys?|grooves)\b",
    "belts": r"\bbelts?\b",
}
_COLUMN_WORDS = {
    "sheaves": {
        "part_number": r"part|product|code|item|article|designation",
        "grooves": r"groove",
        "outside": r"outside|outer|\bO\W?D\b",
        "inside": r"inside|inner|\bI\W?D\b",
        "datum": r"datum|pitch|effective|diam|\b[PD]\W?D\b",
        "face": r"face|width",
        "bushing": r"bush",
        "section": r"section|profile",
        "weight": r"weight|mass|\b(kg|lbs?|wt)\b",
    },
    "belts": {"outside_length": r"outside|outer|\bLa\b", "weight": r"weight|mass|\b(kg|lbs?|wt)\b"},
}
_KNOWN_SECTION = r"(?:SP|XP)[ZABC]X?|[358]V[XF]?|[A-E](?:X|PR)|M?XL|X?XH"
_WEDGE = re.compile(r"(?:SP|XP)[ZABC]|[358]V")
_BELT = re.compile(r"(?<![\w.-])([0-9]?[A-Z]{1,4}) ?[0-9]{2,5}(?![\w.,-])")
_NOT_SECTIONS = {"RPM", "HP", "KW", "MM", "NEMA", "DIN", "ISO", "OD", "ID", "PD", "V", "TABLE", "PAGE"}
_HEADING_LINES = 8


@dataclass
class Draft:
    """`passed_over` names headings that looked like a table's, but under which none could be read."""

    toml: str
    tables: list[str]
    passed_over: list[str]


def draft_catalog(folder: Path, maker: str | None = None, options: ReadOptions | None = None) -> Draft:
    paths = [path for path in listing(folder) if is_source(path)]
    if not paths:
        raise SourceError(f"{folder}: no source files. Put the catalog's pages in this folder first.")
    sources = [list(read_source(path, options)) for path in paths]
    text = "\n".join(line.text for pages in sources for page in pages for line in page.lines)
    is_metric = len(re.findall(r"\b(?:kW|mm)\b", text)) > len(
        re.findall(r"(?i)\b(?:hp|horsepower|inch\w*)\b", text)
    )
    prefixes = Counter(match[1] for match in _BELT.finditer(text) if match[1] not in _NOT_SECTIONS)
    belt_sections = [name for name, count in prefixes.items() if count >= 3]
    tables = [table for pages in sources for table in _tables(pages, belt_sections)]
    rated = list(dict.fromkeys(name for t in tables if t["kind"] == "ratings" for name in t["sections"]))
    for table in tables:
        if "sections" in table:
            table["sections"] = table["sections"] or rated or belt_sections or ["A"]
    names = list(dict.fromkeys(name for table in tables for name in table.get("sections", ())))
    name = folder.resolve().parent.name
    config: dict[str, Any] = {
        "format": FORMAT_VERSION,
        "maker": maker or name.replace("-", " ").title() or "Unknown",
        "title": "V-belt drives",
        "family": "wedge" if any(map(_WEDGE.match, names)) else "classical",
        "units": "metric" if is_metric else "inch",
        "sections": {name: _section(name, is_metric) for name in names},
    }
    if any(table["kind"] == "service_factors" for table in tables):
        config["duty_hours"] = {"intermittent": 6, "normal": 16, "continuous": 24}
    found, passed_over = _try_tables(config, tables, sources)
    if not found:
        raise SourceError(f"{folder}: no table was recognized. `beltbook extract FILE` shows what is read.")
    used = {name for table in found for name in table.get("sections", ())}
    config["sections"] = {name: section for name, section in config["sections"].items() if name in used}
    summary = [f"{table['kind']} {' '.join(table.get('sections', ()))}".strip() for table in found]
    return Draft(_to_toml(config | {"tables": found}), summary, passed_over)


def _headings(pages: Sequence[Page]) -> Iterator[list[Line]]:
    """The lines of words before each run of rows."""
    words: list[Line] = []
    for line in (line for page in pages for line in page.lines if line.text.strip()):
        tokens = tokens_of(line)
        if len(figures(tokens)) * 2 < len(tokens) or not figures(tokens):
            words.append(line)
        elif words:
            yield [*words[-_HEADING_LINES:], line]
            words = []


def _tables(pages: Sequence[Page], belt_sections: Sequence[str]) -> Iterator[dict[str, Any]]:
    for lines in _headings(pages):
        titled = (
            (kind, line)
            for is_title in (True, False)
            for kind, words in _TITLE_WORDS.items()
            for line in lines
            if re.search(words, line.text, re.IGNORECASE) and (len(_cells(line)) == 1) == is_title
        )
        kind, title = next(titled, (None, lines[0]))
        if kind is None:
            continue
        words = re.findall(r"[^\W_]+", title.text)[:10]
        table: dict[str, Any] = {"kind": kind, "title": r"^\W*" + r"\W+".join(words) + r"\b"}
        if kind not in ("arc_factors", "service_factors", "min_sheaves"):
            table["sections"] = _sections(
                lines[:-1] if kind != "ratings" else lines, belt_sections, kind == "ratings"
            )
        if kind in _COLUMN_WORDS:
            table["columns"] = _columns(
                kind, max(lines[:-1], key=lambda line: len(_cells(line, loosely=True)))
            )
        yield table


def _cells(line: Line, *, loosely: bool = False) -> list[str]:
    if fields := fields_of(line):
        return [field.text for field in fields if field.text]
    spaced = re.split(r"\s{2,}|\s*\|\s*", line.text.strip())
    return line.text.split() if loosely and len(spaced) == 1 else spaced


def _sections(lines: Sequence[Line], belt_sections: Sequence[str], is_needed: bool) -> list[str]:
    text = " ".join(line.text for line in lines)
    patterns = [
        rf"\b({_KNOWN_SECTION})\b",
        r"\b(?i:section|profile) ([0-9]?[A-Z]{1,4})\b",
        r"\b([A-Z]+) (?i:section|belts)\b",
    ]
    patterns = [rf"\b({'|'.join(belt_sections)})\b"] * bool(belt_sections) + patterns
    for pattern in patterns + [r"\b([A-Z]{2,4})\b"] * is_needed:
        if names := [name for name in dict.fromkeys(re.findall(pattern, text)) if name not in _NOT_SECTIONS]:
            return names[:2] if is_needed else names
    return []


def _columns(kind: str, heading: Line) -> list[str]:
    names = []
    for text in _cells(heading, loosely=True):
        fitting = (
            name for name, words in _COLUMN_WORDS[kind].items() if re.search(words, text, re.IGNORECASE)
        )
        names.append(next((name for name in fitting if name not in names), "other"))
    # Whatever heads the first column, a list of parts starts with the part.
    return names if "part_number" in names else ["part_number", *names[1:]]


def _section(name: str, is_metric: bool) -> dict[str, float]:
    """A metric belt's number is its datum length; a wedge belt's, ten times its length in inches."""
    if is_metric:
        return {"length_per_number_mm": 1}
    return {"length_per_number_in": 0.1} if _WEDGE.match(name) else {"length_offset_in": 0}


def _try_tables(
    config: dict[str, Any], tables: Sequence[dict[str, Any]], sources: Sequence[Sequence[Page]]
) -> tuple[list[dict[str, Any]], list[str]]:
    distinct = list({title_pattern(table["title"]).pattern.lower(): table for table in tables}.values())
    found, passed_over = [], []
    regions = find_regions(Catalog.model_validate(config | {"tables": distinct}), sources) if distinct else []
    for table, region in zip(distinct, regions, strict=True):
        try:
            EXTRACTORS[region.spec.kind](region)
        except SourceError:
            region.result.rows.clear()
        if region.result.rows:
            found.append(table)
        elif region.lines:
            passed_over.append(f"{region.lines[0].place()}: {' '.join(region.lines[0].text.split())[:60]}")
    return found, passed_over


def _to_toml(config: dict[str, Any]) -> str:
    advice = (
        "# A draft: check each line against the catalog. docs/catalog-toml.md describes every field.\n"
        "# Under each section, add pitch_offset (pitch less listed diameter) if the catalog gives one.\n"
    )
    return advice + tomlkit.dumps(config)
