"""What idlers, long hours and speed-up drives add to a service factor."""

import re

from beltbook_pipeline.extract.bands import check_bands
from beltbook_pipeline.extract.lists import column_style
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import is_figure
from beltbook_pipeline.recover.ranges import range_of
from beltbook_pipeline.repair.judge import Style, judge_alone
from beltbook_pipeline.repair.order import check_row

_CONDITIONS = {"continuous": r"24\s*hour|continuous", "idler": "idler", "seasonal": "seasonal"}
# OCR reads `1 to 1.24` as `1tol.24`.
_BAND = re.compile(r"([0-9][0-9.,]*?)\s*t[o0]\s*([0-9lI][0-9.,]+)|over\s*([0-9][0-9.,]+)", re.IGNORECASE)
_MOST_FOR_AN_IDLER = 0.5


def extract_idler_adders(region: Region) -> None:
    style = column_style(region, region.records, "adder")
    for cells in (record.cells for record in region.records):
        side = re.search("slack|tight", cells["idler_side"].text.lower())
        position = re.search(r"(in|out)(?:side|$)", cells["idler_position"].text.lower())
        if side and position:
            adder = _adder(region, cells["adder"], style, _MOST_FOR_AN_IDLER)
            region.add("idler_adders", side=side[0], position=f"{position[1]}side", adder=adder)


def extract_additional_factors(region: Region) -> None:
    style = column_style(region, region.records, "adder")
    bands, adders = [], []
    wanted = dict(_CONDITIONS)
    for cells in (record.cells for record in region.records):
        label, token = cells.get("ratio_band") or cells["condition"], cells["adder"]
        condition = next((name for name, words in wanted.items() if re.search(words, label.text.lower())), "")
        if (is_figure(token.text) or token.text.lower() == "none") and (band := _ends(label)):
            bands.append(band)
            adders.append(_adder(region, token, style))
        elif condition in region.spec.constants or (condition and is_figure(token.text)):
            del wanted[condition]
            adder = _adder(region, token, style)
            if condition in region.spec.constants:
                reason = "The table refers to a footnote, whose figure is in catalog.toml."
                adder = token.cell(region.spec.constants[condition], "unchecked", "footnote", reason)
            region.add("additional_service_factors", condition=condition, adder=adder)
    decimals = style.decimals[0] if style else 2
    check_row(
        adders, decimals, lambda values: [*values] == sorted({*values}), "adders_rise", "the rise with ratio"
    )
    for (start, end), adder in zip(check_bands(bands, region.habits), adders, strict=True):
        region.add(
            "additional_service_factors", condition="speed_up", ratio_from=start, ratio_to=end, adder=adder
        )


def _ends(label: Token) -> tuple[Token, Token | None] | None:
    """Return the ends of a band of ratios. One with no start is left out."""
    if ends := range_of(label):
        return (ends[0], ends[1]) if ends[0] else None
    if not (found := _BAND.search(label.text)) or re.search(r"\bh(ou)?rs?\b", label.text.lower()):
        return None
    return label.part(*found.span(1 if found[1] else 3)), label.part(*found.span(2)) if found[2] else None


def _adder(region: Region, token: Token, style: Style | None, most: float = 1) -> Cell:
    if token.text.lower() == "none":
        return token.cell(0.0, "unchecked", "range", "Printed as None.")
    return judge_alone(token, style, (0, most), region.habits)
