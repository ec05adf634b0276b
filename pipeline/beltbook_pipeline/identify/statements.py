"""What a steward has said of a table: in its entry of catalog.toml, or by the flags of `beltbook add`."""

from beltbook.units import MM_PER_IN
from beltbook_pipeline.identify.identity import SECTION_KINDS, Basis, Identified, Question
from beltbook_pipeline.identify.likeness import is_unchanged
from beltbook_pipeline.model.config import CONFIG_NAME

# Each field of a basis that can be stated, as `beltbook map` names it.
FIELDS = {
    "sections": "section",
    "product": "product",
    "unit": "unit",
    "size_unit": "size_unit",
    "width_in": "width",
}
_KINDS_WITH = {
    "sections": (*SECTION_KINDS, "stock_drives"),
    "product": ("ratings", "length_factors", "belt_widths", "belts"),
    "unit": ("ratings", "min_sheaves"),
    "size_unit": (*SECTION_KINDS, "min_sheaves"),
    "width_in": ("ratings", "sprockets"),
}


def takes(kind: str | None, name: str) -> bool:
    """Does this field of a basis mean anything for a table of this kind?"""
    return kind in _KINDS_WITH[name]


def typed(value: object) -> str:
    """Return a field's value as a steward would type it.

    >>> typed(("SPB", "5V")), typed(20 / 25.4), typed(0.375)
    ('SPB,5V', '20mm', '0.375in')
    """
    if isinstance(value, float):
        size_mm = round(value * MM_PER_IN, 2)
        return f"{size_mm:g}mm" if size_mm.is_integer() and not value.is_integer() else f"{value:.4g}in"
    return ",".join(value) if isinstance(value, tuple) else str(value)


def apply_entry(one: Identified) -> None:
    """Let a table's entry overrule what was read, unless the table has changed since and now disagrees."""
    spec = one.spec
    for name, field in FIELDS.items() if spec else ():
        stated, read = getattr(spec, name), getattr(one.basis, name)
        if not (spec and stated) or (read and typed(read) == typed(stated)):
            continue
        if name == "sections" and _choose_among(one, stated):
            continue
        if read and spec.file and _disagree(read, stated) and not is_unchanged(spec, one.table, one.words):
            text = (
                f"The table has changed since {CONFIG_NAME} said that its {field} is {typed(stated)}, "
                f"and it now seems to be {typed(read)}. Which is right?"
            )
            one.questions.append(Question(field, text, (typed(read), typed(stated))))
        else:
            one.learn(f"{CONFIG_NAME} says that its {field} is {typed(stated)}", **{name: stated})


def _disagree(read: object, stated: object) -> bool:
    return set(read).isdisjoint(stated) if isinstance(read, tuple) and isinstance(stated, tuple) else True


def _choose_among(one: Identified, stated: tuple[str, ...]) -> bool:
    """Let an entry for several series say only which are wanted. Return whether it is such an entry."""
    own = one.basis.sections
    if one.grids or not one.shares_entry:
        return bool(one.shares_entry and one.part and own)
    if common := tuple(name for name in own if name in stated):
        one.learn(f"{CONFIG_NAME} lists {typed(common)}", sections=common)
    elif own and (one.part or len(stated) > 1):
        one.passed_over = "it is for sections that its entry does not list"
    return bool(common or one.part or len(stated) > 1)


def apply_defaults(one: Identified, defaults: Basis) -> None:
    """Fill what a table does not say with what was given for all tables."""
    for name, field in FIELDS.items():
        if (value := getattr(defaults, name)) and takes(one.kind, name) and not getattr(one.basis, name):
            one.learn(f"its {field} was given as {typed(value)}", **{name: value})
            one.defaulted.append(name)
