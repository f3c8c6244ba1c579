import os
import sys
import tempfile
import warnings
from importlib import import_module

from chartgen import ChartgenWarning
from chartgen.support.threads import thread_count

PARTS = (
    "tables",
    "album",
    "inversion",
    "beds",
    "thin",
    "tools",
    "wells",
    "rough",
    "sands",
    "geological",
    "rocks",
    "field",
    "other_fields",
    "field_invert",
    "interpret",
    "first_run",
    "workbench",
    "salinity",
    "one_sample",
    "many_wells",
    "scans",
    "mistraced",
    "studies",
    "real_scans",
)

wanted = sys.argv[1:] or PARTS
if unknown := set(wanted) - set(PARTS):
    sys.exit(f"There is no part {', '.join(unknown)}. The parts are {', '.join(PARTS)}.")
print(f"{thread_count()} threads, Python {sys.version.split()[0]}")
warnings.simplefilter("ignore", ChartgenWarning)
with tempfile.TemporaryDirectory() as cache:
    os.environ["CHARTGEN_CACHE"] = cache
    for part in wanted:
        print(f"\n{part}")
        import_module(f"benchmarks.{part}").main()
