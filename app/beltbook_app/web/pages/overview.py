"""The overview of every catalog, and the differences between two editions."""

from collections import Counter
from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from beltbook_app.web.rendering import render
from beltbook_app.web.site import TheSite
from beltbook_pipeline.review.diff import Kind, not_compared
from beltbook_pipeline.review.findings import edition_entry
from beltbook_pipeline.review.pages.summary import latest_change

router = APIRouter()

_CHANGES_A_PAGE = 500


@router.get("/")
def overview(site: TheSite, saved: str | None = None) -> HTMLResponse:
    published = site.published()
    changes = {
        catalog: (pair, Counter(change.kind for change in published.diff(catalog, *pair)))
        for catalog, editions in published.catalogs.items()
        if (pair := latest_change(editions))
    }
    current = [each for editions in published.catalogs.values() for each in editions if each.is_current]
    return render(
        "overview.html",
        catalogs=published.catalogs,
        changes=changes,
        statuses=sum((edition.statuses for edition in current), Counter[str]()),
        open_findings=published.open_findings,
        notice=site.notices.get(saved),
        may_write=not site.why_read_only(),
    )


@router.get("/diff/{catalog}")
def diff(
    site: TheSite,
    catalog: str,
    old: str | None = None,
    new: str | None = None,
    kind: Kind | None = None,
    page: Annotated[int, Query(ge=1)] = 1,
) -> HTMLResponse:
    published = site.published()
    current = edition_entry(published.store, catalog).edition
    editions = published.catalogs[catalog]
    usual_old, usual_new = latest_change(editions) or (current, current)
    old, new = old or usual_old, new or usual_new
    changes = published.diff(catalog, old, new)
    listed = [change for change in changes if change.kind == kind or (kind is None and change.kind != "ocr")]
    start = (page - 1) * _CHANGES_A_PAGE
    return render(
        "diff.html",
        catalog=catalog,
        editions=editions,
        old=old,
        new=new,
        kind=kind,
        page=page,
        counts=Counter(change.kind for change in changes),
        changes=listed[start : start + _CHANGES_A_PAGE],
        not_compared=not_compared(published.store, catalog, old, new, changes),
        has_more=len(listed) > start + _CHANGES_A_PAGE,
    )
