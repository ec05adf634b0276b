"""Select belt drives from checked catalog tables."""

from beltbook.errors import BeltbookError, DataError, InputError
from beltbook.store import Store

__all__ = ["BeltbookError", "DataError", "InputError", "Store"]
