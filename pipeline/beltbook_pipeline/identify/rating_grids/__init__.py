"""A table's rating grids, found from its cells alone."""

from beltbook_pipeline.identify.rating_grids.grid import RatingGrid
from beltbook_pipeline.identify.rating_grids.views import (
    grids_of,
    heading_count,
    is_smooth,
    law_share,
    points,
    side_by_side_count,
    why_no_grid,
)

__all__ = [
    "RatingGrid",
    "grids_of",
    "heading_count",
    "is_smooth",
    "law_share",
    "points",
    "side_by_side_count",
    "why_no_grid",
]
