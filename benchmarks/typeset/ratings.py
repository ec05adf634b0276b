"""Rating tables and stock drive tables, laid out as their catalogs print them."""

from bisect import bisect
from collections.abc import Iterator

from benchmarks.typeset.entries import Curated, Entry, grouped
from benchmarks.typeset.pages import LEFT, UP, Printed

FACTOR_LABEL = "ARC-LENGTH CORRECTION FACTOR"

Pair = tuple[float, float]


def spanning(text: str, columns: int) -> list[str]:
    return [text, *[LEFT] * (columns - 1)][:columns]


def _rating_rows(columns: list[list[Entry]], blank: str) -> list[list[str]]:
    by_rpm = [{entry["rpm"]: entry for entry in column} for column in columns]
    ordered = sorted((entry for column in columns for entry in column), key=lambda entry: entry.place("rpm"))
    return [
        [
            rpm,
            *(
                c[rpm]["hp"] + "◆" * bool(c[rpm].row.get("below_minimum")) if rpm in c else blank
                for c in by_rpm
            ),
        ]
        for rpm in dict.fromkeys(entry["rpm"] for entry in ordered)
    ]


def _columns(data: Curated, table: str, heading: str, sections: tuple[str, ...]) -> list[list[Entry]]:
    entries = [entry for entry in data(table) if entry["section"] in sections]
    return [
        column for _, column in sorted(grouped(entries, lambda e: (e.row[heading], e["section"])).items())
    ]


def classical_ratings(data: Curated, title: str) -> Iterator[Printed]:
    """Two sections under each diameter, over two pages; the second ends with the add-ons."""
    columns = _columns(data, "ratings", "diameter_in", ("C", "CX"))
    addons = _columns(data, "ratio_addons", "ratio_from", ("C",))
    for rated, added in ((columns[:20], []), (columns[20:], addons)):
        head = [
            [
                "Faster\nShaft\nRPM",
                *spanning("Rated HP per Belt for Small Sheave Datum Dia.", len(rated)),
                *spanning("Add'l HP/Belt for Speed Ratio of:", len(added)),
            ],
            [
                UP,
                *(t for c in rated[::2] for t in (c[0]["diameter_in"], LEFT)),
                *(c[0]["ratio_from"] for c in added),
            ],
            [UP, *(c[0]["section"] for c in rated), *(c[0]["ratio_to"] or "& up" for c in added)],
        ]
        yield Printed(title, head, _rating_rows(rated + added, "---"))


def wedge_ratings(data: Curated, section: str, title: str) -> Printed:
    rated = _columns(data, "ratings", "diameter_in", (section,))
    added = _columns(data, "ratio_addons", "ratio_from", (section,))
    bands = [
        f"{c[0]['ratio_from']}\n" + (f"to\n{c[0]['ratio_to']}" if c[0]["ratio_to"] else "and\nup")
        for c in added
    ]
    head = [
        [
            "Faster\nShaft\nRPM",
            *spanning("Rated HP per Belt for Small Sheave O.D. of:", len(rated)),
            *spanning("Additional HP per Belt for Speed Ratio of:†", len(added)),
        ],
        [UP, *(column[0]["diameter_in"] for column in rated), *bands],
    ]
    return Printed(title, head, _rating_rows(rated + added, "..."))


def premium_ratings(data: Curated, section: str) -> Iterator[Printed]:
    rated = _columns(data, "ratings", "diameter_in", (section,))
    added = _columns(data, "ratio_addons", "ratio_from", (section,))
    for columns, what, across, labels in (
        (rated, "BASIC", "SMALL SHEAVE DATUM DIAMETER", [c[0]["diameter_in"] for c in rated]),
        (
            added,
            "“ADD-ON”",
            "SPEED RATIO",
            [f"{c[0]['ratio_from']}\n{c[0]['ratio_to'] or 'over'}" for c in added],
        ),
    ):
        head = [
            ["RPM\nof\nFaster\nShaft", *spanning(f"{what} HORSEPOWER RATING PER BELT", len(columns))],
            [UP, *spanning(across, len(columns))],
            [UP, *labels],
        ]
        yield Printed(f"Horsepower Rating for {section} Belts", head, _rating_rows(columns, ""))


def timing_ratings(data: Curated) -> Printed:
    columns = _columns(data, "ratings", "diameter_in", ("XL",))
    head = [
        ["RPM\nof\nFaster\nShaft", *spanning('HP for a 1" Wide Belt for Various Pulleys', len(columns))],
        [UP, *(f"{c[0]['teeth']}XL\n{c[0]['diameter_in']}\nP.D." for c in columns)],
    ]
    return Printed("BASIC HORSEPOWER RATINGS", head, _rating_rows(columns, "..."))


def _pair(entry: Entry) -> Pair:
    return entry.row["small_in"], entry.row["large_in"]


def stock_drives(data: Curated, family: str) -> Iterator[Printed]:
    """Each page of pairs, and its facing page of further center distances."""
    pairs = data("stock_drives", "small_in")
    rated = grouped(data("stock_drive_ratings"), _pair)
    pages = grouped(data("center_distances", "belt"), lambda entry: entry.place("belt")[1])
    left = [
        line for line, page in pages.items() if page[0].place("center_in")[1] == page[0].place("small_in")[1]
    ]
    for line, page in pages.items():
        listed = [pair for pair in pairs if bisect(left, pair.place("small_in")[1]) == bisect(left, line)]
        belts = list(dict.fromkeys(entry["belt"] for entry in page))
        leads = [_lead(pair, rated.get(_pair(pair), []), family, line in left) for pair in listed]
        body = _with_centers(dict(zip(map(_pair, listed), leads, strict=True)), page, belts, family)
        yield Printed("STOCK DRIVE SELECTIONS", _stock_head(family, belts, line in left), body)


def _lead(pair: Entry, ratings: list[Entry], family: str, is_left: bool) -> list[str]:
    if not is_left:
        return [] if family == "timing" else [pair["ratio"]]
    found = {(e.row["driver_rpm"], e["section"], c): e[c] for e in ratings for c in ("driven_rpm", "hp")}

    def figure(rpm: int, section: str, column: str) -> str:
        return found.get((rpm, section, column)) or "..."

    if family == "timing":
        pulleys = [
            text for size in ("small", "large") for text in (pair[f"{size}_teeth"] + "XL", pair[f"{size}_in"])
        ]
        speeds, powers = ([figure(rpm, "XL", c) for rpm in (3500, 1750, 1160)] for c in ("driven_rpm", "hp"))
        return [*speeds, pair["ratio"], *pulleys, *powers]
    sections = ("C", "CX") if family == "classical" else ("8V",)
    columns = [(sections[0], "driven_rpm"), *((section, "hp") for section in sections)]
    figures = [figure(rpm, *column) for rpm in (1750, 1160, 870) for column in columns]
    return [pair["ratio"], pair["small_in"], pair["large_in"], *figures]


def _with_centers(
    leads: dict[Pair, list[str]], page: list[Entry], belts: list[str], family: str
) -> list[list[str]]:
    """The rows of a page, with a row of factors under each band."""
    centers = grouped(page, _pair)
    banded = [entry for entry in page if entry["arc_length_factor"]]
    bands = grouped(banded, lambda entry: entry.place("arc_length_factor")[1])
    order = list(leads)
    closing = {max(map(_pair, band), key=order.index): band for band in bands.values()}
    rows = []
    for pair, lead in leads.items():
        texts = {entry["belt"]: entry["center_in"] + _marks(entry) for entry in centers.get(pair, [])}
        rows.append([*lead, *(texts.get(belt, "" if family == "timing" else "...") for belt in belts)])
        if pair in closing:
            factors = {entry["belt"]: entry["arc_length_factor"] for entry in closing[pair]}
            label = spanning(FACTOR_LABEL if len(lead) > 1 else "", len(lead))
            rows.append([*label, *(factors.get(belt, "...") for belt in belts)])
    return rows


def _marks(center: Entry) -> str:
    """One mark or two, as many as OCR left traces of."""
    return "†♦"[: len(center.cells["center_in"]["mark"] or "")]


def _stock_head(family: str, belts: list[str], is_left: bool) -> list[list[str]]:
    if family == "timing":
        over_belts = spanning("Nominal Center Distance Using DYNA-SYNC Belts", len(belts))
        if not is_left:
            return [over_belts, belts]
        speeds, pulley = ["3500", "1750", "1160"], ["No. of\nTeeth", "Pitch\nDiam."]
        first = [*spanning("Driven Speeds for\nMotor Speeds of", 3), "Speed\nRatio"]
        first += [*spanning("Driver", 2), *spanning("Driven", 2)]
        first += spanning('HP for a 1" Wide\nBelt for Motor\nSpeeds of', 3)
        return [first + over_belts, [*speeds, UP, *pulley, *pulley, *speeds, *belts]]
    if family == "classical":
        names = [f"{belt}\nCX{belt[1:]}" for belt in belts]
        over_belts = spanning("Belt Size/Center Distance", len(belts))
        second, third = ["Driven\nRPM", "HP Per Belt", LEFT], [UP, "C", "CX"]
    else:
        names = [f"{belt[:-4]}\n{belt[-4:]}" for belt in belts]
        over_belts = spanning("Belt Number and Approx. Center Distance", len(belts))
        second, third = ["Driven\nRPM", "HP Per\nBelt"], [UP, UP]
    if not is_left:
        return [["Ratio", *over_belts], [UP, *names]]
    drivers = [text for rpm in (1750, 1160, 870) for text in spanning(f"{rpm} RPM Driver", len(second))]
    return [
        ["Ratio", "Stock Sheaves", LEFT, *drivers, *over_belts],
        [UP, "Diameter", LEFT, *second * 3, *names],
        [UP, "Driver", "Driven", *third * 3, *[UP] * len(belts)],
    ]
