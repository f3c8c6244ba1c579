"""The kinds of thing that can be open. A file goes to the first that takes it."""

from chartgen.workbench.charts import opening as books
from chartgen.workbench.scan import opening as scans
from chartgen.workbench.well import opening as wells

VIEWS = (
    scans.VIEW,
    books.VIEW,
    wells.VIEW,
)
