"""Select belt drives from checked catalog tables. Start with `Selector`."""

from beltbook.drivers import DRIVERS
from beltbook.errors import BeltbookError, DataError, InputError, MachineError, QueryError, SourceError
from beltbook.fields import FieldSpec
from beltbook.requests import TimingCheck, TimingJob, VariableSpeedJob, VBeltCheck, VBeltJob
from beltbook.results import (
    BeltDrive,
    CatalogInfo,
    Cell,
    Check,
    Drive,
    Figure,
    Installation,
    Machine,
    Part,
    Reason,
    Selection,
    SpeedPoint,
    Step,
    TimingDrive,
    VariableSpeedDrive,
    VBeltDrive,
)
from beltbook.selector import Selector
from beltbook.store import Store

__all__ = [
    "DRIVERS",
    "BeltDrive",
    "BeltbookError",
    "CatalogInfo",
    "Cell",
    "Check",
    "DataError",
    "Drive",
    "FieldSpec",
    "Figure",
    "InputError",
    "Installation",
    "Machine",
    "MachineError",
    "Part",
    "QueryError",
    "Reason",
    "Selection",
    "Selector",
    "SourceError",
    "SpeedPoint",
    "Step",
    "Store",
    "TimingCheck",
    "TimingDrive",
    "TimingJob",
    "VBeltCheck",
    "VBeltDrive",
    "VBeltJob",
    "VariableSpeedDrive",
    "VariableSpeedJob",
]
