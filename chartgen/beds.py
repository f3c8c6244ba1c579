"""A stack of beds, and the CSV file that describes one."""

from dataclasses import dataclass

from chartgen.arrays import Array


@dataclass(frozen=True)
class Beds:
    rt: Array
