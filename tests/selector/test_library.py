"""What a program that imports the library may rely on."""

import doctest
import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

import beltbook
from beltbook import Selector, Store, VBeltCheck, VBeltJob
from beltbook.tables import TABLES

JOB = {"power": 10, "rpm": 1450, "driven_rpm": 725, "center": "600mm", "machine": "fan", "hours": 8}


def test_the_developers_page_runs(curated_dir, monkeypatch):
    monkeypatch.setenv("BELTBOOK_DATA", str(curated_dir))
    page = Path(__file__).parents[2] / "docs" / "developers.md"
    examples = doctest.DocTestParser().get_doctest(page.read_text("utf-8").replace("```", ""), {}, "", "", 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 10) == (0, True)


def test_every_public_name_can_be_imported():
    assert all(getattr(beltbook, name) for name in beltbook.__all__)


def test_a_selection_loads_no_heavy_library(curated_dir):
    program = (
        f"import sys, beltbook as b; b.Selector(sys.argv[1]).select(b.VBeltJob(**{JOB}))"
        ".to_dict(explain=True); "
        "print(sorted({'pandas', 'numpy', 'pyarrow', 'pydantic', 'rapidfuzz'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", program, curated_dir], capture_output=True, text=True)
    assert done.stdout.strip() == "[]", done.stderr


def test_results_are_frozen_hashable_and_plain_json(selector):
    selection = selector.select(VBeltJob(**JOB))
    with pytest.raises(FrozenInstanceError):
        selection.drives[0].belts = 1
    assert hash(selection) == hash(selector.select(pickle.loads(pickle.dumps(VBeltJob(**JOB)))))
    record = selection.to_dict(explain=True)
    assert json.loads(json.dumps(record, allow_nan=False)) == record


def test_threads_share_a_selector_from_its_first_use(selector, store):
    jobs = [VBeltJob(**JOB | {"power": power, "method": "table", "limit": 2}) for power in range(1, 17)]
    shared = Selector(store)
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda job: shared.select(job).to_dict(explain=True), jobs))
    assert found == [selector.select(job).to_dict(explain=True) for job in jobs]


def test_catalogs_say_which_sections_are_rated(selector):
    rated = {info.catalog: info.rated_sections for info in selector.catalogs()}
    assert (rated["dodge-classical"], rated["dodge-dyna-sync"]) == (("C", "CX"), ("XL",))


class WithNewMaker(Store):
    """The test build, and a metric maker with only ratings, factors, sheaves and belts."""

    def rows(self, table):
        blank = dict.fromkeys(column.name for column in TABLES[table].stored_columns)
        ours = {"catalog": "nordriem", "edition": "1", "status": "ok"}
        ours |= {"section": "SPA"} if "section" in blank else {}
        return super().rows(table) + [blank | ours | row for row in NEW_MAKER.get(table, [])]


def inches(mm):
    return round(mm / 25.4, 4)


NEW_MAKER = {
    "editions": [{"maker": "Nordriem", "title": "Wedge belts", "family": "wedge", "units": "metric"}],
    "sections": [
        {"profile": "SPA", "stock_section": "SPA", "length_section": "SPA", "length_per_number_in": 1 / 25.4}
    ],
    "ratings": [
        *(
            {"rpm": rpm, "diameter_in": inches(mm), "hp": rpm * mm / 25_000}
            for rpm in (950, 2850)
            for mm in (100, 200)
        ),
        {"rpm": None, "diameter_in": None, "hp": None, "status": "suspect"},
    ],
    "length_factors": [{"length_in": inches(mm), "factor": 1.0} for mm in (1000, 3000)],
    "arc_factors": [{"diff_over_center": 0.0, "factor": 1.0}, {"diff_over_center": 1.0, "factor": 0.8}],
    "sheaves": [
        *(
            {"part_number": f"N{mm}-{grooves}", "grooves": grooves, "datum_in": inches(mm)}
            for mm in (125, 250)
            for grooves in (1, 2, 3)
        ),
        {"part_number": "N?", "status": "suspect"},
    ],
    "belts": [{"part_number": f"SPA{mm}", "strands": 1, "length_in": inches(mm)} for mm in (1600, 1800)],
}


def test_a_new_maker_is_offered_from_its_tables_alone(curated_dir):
    selector = Selector(WithNewMaker(curated_dir))
    (drive,) = [
        d for d in selector.select(VBeltJob(**JOB, idler="tight-inside")).drives if d.maker == "Nordriem"
    ]
    assert [part.part_number for part in drive.parts if part.part_number] == ["N125-2", "N250-2", "SPA1800"]
    assert (drive.service_factor, drive.hp_per_belt) == (1.2, pytest.approx(1450 * 125 / 25_000, rel=1e-4))
    assert any("service factor is from" in warning for warning in drive.warnings)
    fitted = {"driver_sheave": "125mm", "driven_sheave": "250mm", "belt": "SPA 1800", "belts": 2}
    assert selector.check(VBeltCheck(power=10, rpm=1450, service_factor=1.2, **fitted)).passes
