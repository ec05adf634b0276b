"""`beltbook add`: from a maker's files to published tables."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from beltbook.errors import InputError
from beltbook.store import Store
from beltbook_pipeline.build.editions import find_raw, is_stray, natural_order, survey_catalog
from beltbook_pipeline.build.one_edition import read_edition
from beltbook_pipeline.build.run import BuildOptions, build
from beltbook_pipeline.identify.survey import Survey
from beltbook_pipeline.onboard.draft import Draft, draft_files
from beltbook_pipeline.onboard.entry_fields import read_basis
from beltbook_pipeline.onboard.folders import check_name, make_edition, sources_among
from beltbook_pipeline.onboard.report import Added, report_on
from beltbook_pipeline.read import ReadOptions
from beltbook_pipeline.system.memory import release_free_memory

_USUAL_RAW = Path("raw_catalogs")


def add_catalog(
    files: Sequence[Path],
    catalog: str,
    edition: str = "1",
    maker: str | None = None,
    raw_dir: Path | None = None,
    out_dir: Path = Path("curated"),
    jobs: int = 1,
    on_progress: Callable[[str, int, int], None] = lambda *_: None,
    *,
    said: Mapping[str, str | None] | None = None,
    force: bool = False,
    dry_run: bool = False,
) -> Added:
    """Make the edition's folder, draft its catalog.toml, and build. After an error, nothing is left of it.

    Where there is no raw folder yet, the new one starts with the catalogs that Beltbook ships.
    `said` has fields of `beltbook map`, which hold for the tables that do not say. With `force`, files are
    kept in which no table is recognized. A `dry_run` gives the same report, and writes nothing.
    """
    check_name(catalog, "catalog", "acme-wedge")
    check_name(edition, "edition", "2026-03")
    raw_dir = raw_dir or _USUAL_RAW
    shipped = None if raw_dir.exists() else find_raw()
    folder = raw_dir / catalog / edition
    if folder.exists() or (shipped and (shipped / catalog / edition).exists()):
        raise InputError(
            f"{catalog} has an edition {edition!r} already. "
            "Give another --edition to draft anew, or keep its catalog.toml with `beltbook new-edition`.",
            "edition",
        )
    defaults = read_basis(said or {})
    sources = sorted(sources_among(files), key=lambda path: natural_order(path.name))
    reading = ReadOptions(jobs=jobs, on_page=lambda done, total: on_progress("reading", done, total))
    draft = draft_files(sources, catalog, maker, reading, defaults, force=force)
    options = BuildOptions(jobs=jobs, on_progress=on_progress)
    if dry_run:
        with TemporaryDirectory() as scratch:
            trial = Path(scratch, _USUAL_RAW, catalog, edition)
            return replace(
                _publish(draft, sources, trial, Path(scratch, "curated"), options), folder=str(folder)
            )
    made = next(path for path in (*reversed(folder.parents), folder) if not path.exists())
    try:
        if shipped:
            shutil.copytree(
                shipped,
                raw_dir,
                ignore=lambda _, names: [n for n in names if is_stray(Path(n))],
                copy_function=shutil.copyfile,
            )
        return _publish(draft, sources, folder, out_dir, options)
    except BaseException:
        shutil.rmtree(made, ignore_errors=True)
        raise


def _publish(
    draft: Draft, sources: Sequence[Path], folder: Path, out_dir: Path, options: BuildOptions
) -> Added:
    folder.parent.mkdir(parents=True, exist_ok=True)
    make_edition(folder, sources, draft.toml.encode())
    edition = next(each for each in survey_catalog(folder.parent) if each.name == folder.name)
    # The build takes the edition from the cache, and so does not identify its tables again.
    draft.survey.compare_with(edition.config)
    read_edition(edition, ReadOptions(jobs=options.jobs), draft.survey)
    draft.survey = Survey()
    release_free_memory()
    build(folder.parents[1], out_dir, options)
    with Store(out_dir) as store:
        return report_on(store, folder.parent.name, folder.name, folder)
