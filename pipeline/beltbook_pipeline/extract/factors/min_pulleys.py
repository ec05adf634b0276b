"""The smallest timing pulley that a maker advises for each section and speed."""

from itertools import groupby

from beltbook_pipeline.extract.lists import extract_list
from beltbook_pipeline.extract.region import Region


def extract_min_pulleys(region: Region) -> None:
    """Publish the rows of the edition's own sections."""
    for name, records in groupby(region.records, key=lambda record: record.facts["section"]):
        if name in region.catalog.sections:
            columns = {"top_speed": "rpm", "teeth": "teeth"}
            extract_list(region, "min_pulleys", columns, list(records), section=name)
    region.headings += region.lines
