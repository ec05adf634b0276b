"""Seeded damage to a file of any format that Beltbook reads."""

import base64
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from random import Random

from PIL import Image, ImageOps

# Figures at the edge of what a parser expects, and words that mean something to some stage.
ODD_WORDS = (
    *(
        "",
        "0",
        "0.0",
        "-1",
        "1e999",
        "nan",
        "inf",
        "9" * 25,
        "9" * 400,
        "0.0000001",
        ".",
        ",",
        "1.2.3",
        "1,2,3",
    ),
    *("1/0", "0/0", "1 0/0", "3/", "1-", "0-0", "9-1", ">", "≥0", "(", "()", "—", "?", "%", "*", "N/A"),
    *(
        "²",
        "1²",
        "½",
        "①",
        "٣",
        "１．５",
        "\0",
        "\x1b[31m",
        "\u2028",
        "\f",
        "\t",
        "|",
        '"',
        "'''",
        "\\",
        "[x]",
        "$",
    ),
    *("900M", "0M", "8M", "0-8M-0", "B0", "A", "SPZ", "XPZ0", "3V", "0L050", "T5", "PJ", "0B0", "P0-8M-0"),
    *("hp", "kW", "W", "mm", "in", "0 mm", "rpm", "teeth", "ratio", "width", "length", "factor", "180°"),
)
_WORD = re.compile(r"[^\s|,;<>\"=/]+")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_PDF_STREAM = re.compile(
    rb"/Filter \[ /ASCII85Decode /FlateDecode \] /Length \d+\s*>>\s*stream\s+(\S+?~>)endstream"
)
_MOST_STEPS = 4


def _replace_some(
    pattern: re.Pattern[str], text: str, share: float, new: Callable[[str], str], rng: Random
) -> str:
    return pattern.sub(lambda found: new(found[0]) if rng.random() < share else found[0], text)


def _odd_words(text: str, rng: Random) -> str:
    share = rng.choice((1, 3, 20)) / (len(_WORD.findall(text)) + 1)
    return _replace_some(_WORD, text, share, lambda _: rng.choice(ODD_WORDS), rng)


def _one_word_everywhere(text: str, rng: Random) -> str:
    old, new = rng.choice(_WORD.findall(text) or [""]), rng.choice(ODD_WORDS)
    return _replace_some(_WORD, text, 1, lambda word: new if word == old else word, rng)


def _other_numbers(text: str, rng: Random) -> str:
    changes: list[Callable[[str], str]] = [
        lambda number: re.sub(r"\d", "0", number),
        lambda number: re.sub(r"\d", "1", number),
        lambda number: number.replace(".", rng.choice(("", ",", " "))),
        lambda number: number + "000",
        lambda number: f"-{number}",
        lambda number: number[::-1],
    ]
    return _replace_some(_NUMBER, text, rng.choice((0.02, 0.2, 1)), rng.choice(changes), rng)


def _one_column(text: str, rng: Random) -> str:
    """Give the nth word of every line one value."""
    column, new = rng.randrange(6), rng.choice(("0", "1", "", rng.choice(ODD_WORDS)))
    lines = text.split("\n")
    for number in range(rng.randrange(4), len(lines)):
        for found in list(_WORD.finditer(lines[number]))[column : column + 1]:
            lines[number] = lines[number][: found.start()] + new + lines[number][found.end() :]
    return "\n".join(lines)


def _some_lines(text: str, rng: Random) -> str:
    """Drop, repeat, reverse, shuffle, join or cut a run of lines."""
    lines = text.split("\n")
    start = rng.randrange(len(lines))
    stop = start + rng.choice((1, 2, 5, len(lines)))
    run, width = lines[start:stop], rng.randrange(40)
    lines[start:stop] = rng.choice(
        (
            [],
            run * 2,
            run[:1] * 8,
            run[::-1],
            rng.sample(run, len(run)),
            [" ".join(run)],
            [x[:width] for x in run],
        )
    )
    return "\n".join(lines)


def _cut_out(text: str, rng: Random) -> str:
    start = rng.randrange(len(text) + 1)
    return text[:start] + text[start + rng.choice((1, 10, 100, len(text))) :]


_OF_TEXT = (_odd_words, _one_word_everywhere, _other_numbers, _one_column, _some_lines, _cut_out)


def _mutated_text(text: str, rng: Random) -> str:
    for _ in range(rng.randint(1, _MOST_STEPS)):
        text = rng.choice(_OF_TEXT)(text, rng)
    return text


def _mutated_bytes(content: bytes, rng: Random) -> bytes:
    damaged = bytearray(content)
    for _ in range(rng.choice((1, 4, 30))):
        damaged[rng.randrange(len(damaged))] = rng.choice((0, 255, ord("9"), rng.randrange(256)))
    return bytes(damaged[: rng.randrange(len(damaged))] if rng.random() < 0.1 else damaged)


def _mutated_archive(content: bytes, rng: Random) -> bytes:
    """Damage one part of an office file, most often by changing values so that it is still XML."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        with_cells = [name for name in old.namelist() if re.search(r"(sheet\d|document|content)\.xml$", name)]
        chosen = rng.choice(rng.choice((with_cells, old.namelist())))
        values = re.compile(r'(?<==")[^"]*(?=")|(?<=>)[^<]+(?=<)')
        for name in old.namelist():
            part = old.read(name)
            if name == chosen:
                text = part.decode(errors="replace")
                share = rng.choice((1, 5, 30)) / (len(values.findall(text)) + 1)
                changed = _replace_some(values, text, share, lambda _: rng.choice(ODD_WORDS), rng)
                part = rng.choice((changed, changed, _mutated_text(text, rng))).encode()
            new.writestr(name, part)
    return packed.getvalue()


def _mutated_pdf(content: bytes, rng: Random) -> bytes:
    """Change what the pages of a ReportLab PDF draw. PDFium mends the offsets that this breaks."""

    def redrawn(found: re.Match[bytes]) -> bytes:
        drawing = zlib.decompress(base64.a85decode(found[1], adobe=True)).decode("latin-1")
        changed = rng.choice((_other_numbers, _some_lines, _mutated_text))(drawing, rng).encode()
        return b"/Length %d >>\nstream\n%s\nendstream" % (len(changed), changed)

    return _PDF_STREAM.sub(redrawn, content)


def _mutated_picture(content: bytes, rng: Random) -> bytes:
    """Crop, stretch, turn, blot or invert it."""
    image = Image.open(io.BytesIO(content)).convert("L")
    for _ in range(rng.randint(1, _MOST_STEPS)):
        (x0, x1), (top, bottom) = (sorted(rng.choices(range(side), k=2)) for side in image.size)
        part, blotted = (x0, top, x1 + 1, bottom + 1), image.copy()
        blotted.paste(rng.choice((0, 128, 255)), part)
        stretched = image.resize([max(1, round(side * rng.uniform(0.4, 1.3))) for side in image.size])
        turned = image.rotate(rng.choice((2, 20, 90, 180)), expand=True, fillcolor=255)
        image = rng.choice((image.crop(part), blotted, stretched, turned, ImageOps.invert(image)))
    saved = io.BytesIO()
    image.save(saved, "PNG")
    return saved.getvalue()


def is_text(content: bytes) -> bool:
    return not content.startswith((b"%PDF", b"PK", b"\x89PNG", b"\xff\xd8", b"\xd0\xcf", b"II*", b"MM\0"))


def mutated(content: bytes, rng: Random) -> bytes:
    if rng.random() > 0.1:
        if content.startswith(b"PK"):
            return _mutated_archive(content, rng)
        if content.startswith(b"\x89PNG"):
            return _mutated_picture(content, rng)
        if _PDF_STREAM.search(content):
            return _mutated_pdf(content, rng)
        if is_text(content):
            return _mutated_text(content.decode(errors="replace"), rng).encode()
    return _mutated_bytes(content, rng)
