"""The fields of sondes in a stack of layers, and from them their logs.

A reading has two fields: that of its current electrodes, and that which its potential electrodes
would make if they carried the current. The first gives the reading, and by reciprocity the two
together give its sensitivities.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap
from math import ceil
from typing import NamedTuple

import numpy as np

from chartgen.model.sonde import Sonde, pairs
from chartgen.physics.layered.mesh import FINE, Fineness, Mesh, mesh_for
from chartgen.physics.layered.modes import fading
from chartgen.physics.layered.stack import Layers, Stack
from chartgen.support.arrays import Array
from chartgen.support.progress import Progress, silent
from chartgen.support.threads import blocks, thread_map

SOURCE, RECEIVER = range(2)
"""The two fields."""
UPPER, LOWER = range(2)
"""The two faces of a layer."""
_DEPTHS_AT_ONCE = 250
_BLOCKS_A_REPORT = 32
_ON_FACE = 1e-9


class Faces(NamedTuple):
    """The amplitudes [reading, field, mode] on one layer's faces, for the readings in `rows`."""

    layer: int
    rows: slice
    top: Array
    bottom: Array


class Electrodes(NamedTuple):
    """The point electrodes of several tools. Arrays are [electrode]."""

    tool: Array
    field: Array
    rank: Array
    """Its place among the electrodes of its own tool and field."""
    offset: Array
    """Below the record point, in metres."""
    current: Array
    """Or [depth, electrode], where it changes along the log."""

    @classmethod
    def of(cls, sondes: Sequence[Sonde], shifts: Array) -> "Electrodes":
        listed = [
            (index, "ABMN".index(letter), offset + shifts[index])
            for index, sonde in enumerate(sondes)
            for letter, offset in sonde.electrodes
        ]
        tool, letter, offset = map(np.array, zip(*listed, strict=True))
        field, rank = np.divmod(letter, 2)  # B and N come second
        return cls(tool, field, rank, offset, current=1 - 2 * rank)


class Fields:
    """The fields of tools at a run of ascending depths.

    Readings are in the order [depth, tool], and electrodes in the order of their layers. Each
    field is followed for `margin` metres beyond the electrodes. With `both` false, only the
    current's field is found.
    """

    def __init__(
        self, stack: Stack, electrodes: Electrodes, depth: Array, margin: float, both: bool
    ) -> None:
        self.stack = stack
        tools = electrodes.tool.max() + 1
        self.count = len(depth) * tools
        self._fields = 2 if both else 1
        self._ranks = electrodes.rank.max() + 1
        self._place(electrodes, depth, tools)
        highest = depth + electrodes.offset.min() - margin
        lowest = depth + electrodes.offset.max() + margin
        self._find_rows(highest, lowest, tools)
        self._share_currents()

    def _place(self, electrodes: Electrodes, depth: Array, tools: int) -> None:
        """Give each electrode its `z`, `row`, `layer`, `field` and `current`."""
        z = depth[:, None] + electrodes.offset
        row = np.arange(len(depth))[:, None] * tools + electrodes.tool
        layer = np.searchsorted(self.stack.faces, z, "right") - 1
        group = (self._ranks * layer + electrodes.rank).ravel()
        order = np.argsort(group, kind="stable")

        def ordered(values: Array) -> Array:
            return np.broadcast_to(values, z.shape).ravel()[order]

        self.z = ordered(z)
        self.row = ordered(row)
        self.layer = ordered(layer)
        self.field = ordered(electrodes.field)
        self.current = ordered(electrodes.current)
        self._rank = ordered(electrodes.rank)
        # Where the electrodes of each layer and rank start.
        self._groups = np.searchsorted(group[order], np.arange(self._ranks * len(self.stack.faces)))
        self.strength = self.stack.at_electrode[self.layer] * self.current[:, None]

    def _find_rows(self, highest: Array, lowest: Array, sondes: int) -> None:
        """The readings from `first_row` to `end_row` have their fields followed in a layer."""
        faces = self.stack.faces
        self.first_row = sondes * np.searchsorted(lowest, faces - _ON_FACE)
        self.end_row = sondes * np.searchsorted(highest, faces[1:] + _ON_FACE)
        reached = np.flatnonzero(self.end_row > self.first_row[:-1])
        self.layers = range(reached[0], reached[-1] + 1)

    def _share_currents(self) -> None:
        """An electrode a below the top and b above the bottom sends sinh κb/sinh κh to the top.

        Each sinh y is kept as e^y (1 − e^−2y)/2, which neither overflows nor cancels.
        """
        stack = self.stack
        self._decay = stack.decay[self.layer]
        ka = self._decay * (self.z - stack.faces[self.layer])[:, None]
        kb = self._decay * (stack.faces[self.layer + 1] - self.z)[:, None]
        self._over = -np.expm1(-2 * ka)
        self._under = -np.expm1(-2 * kb)
        self._whole = -np.expm1(-2 * stack.decay * stack.thickness[:, None])[self.layer]
        self._to_top = fading(ka) / self._whole
        self._to_bottom = fading(kb) / self._whole
        self.shares = np.stack([self._to_top * self._under, self._to_bottom * self._over])
        """[face, electrode, mode]: how much of an electrode's current reaches each face."""
        self._seen = np.zeros_like(self.shares)

    def loads(self, layer: int, rows: slice) -> Array | None:
        """The current [face, reading, field, mode] that a layer's electrodes put on its faces."""
        starts = self._groups[self._ranks * layer : self._ranks * (layer + 1) + 1].tolist()
        if starts[0] == starts[-1]:
            return None
        loads = np.zeros((2, rows.stop - rows.start, 2, self.strength.shape[1]))
        for part in starmap(slice, pairwise(starts)):  # no place is named twice in one rank
            current = self.shares[:, part] * self.strength[part]
            loads[:, self.row[part] - rows.start, self.field[part]] += current
        return loads[:, :, : self._fields]

    def march(self) -> Iterator[tuple[Faces, Array | None]]:
        """Carry the currents down, then yield each layer's faces and loads from the bottom up."""
        stack = self.stack
        # On the way down this is the current that reaches a face; on the way up, its amplitudes.
        state = np.zeros((self.count, self._fields, self.strength.shape[1]))
        pending = []
        for j in self.layers:
            rows = slice(self.first_row[j], max(self.end_row[j], self.first_row[j]))
            loads = self.loads(j, rows)
            current = state[rows] if loads is None else state[rows] + loads[UPPER]
            pending.append((j, rows, times(current, stack.held[j]), loads))
            state[rows] = times(current, stack.upward[j])
            if loads is not None:
                state[rows] += times(loads[LOWER], stack.coupling[j])
            turning_back = slice(rows.start, self.first_row[j + 1])
            state[turning_back] = times(state[turning_back], stack.response[j + 1])
        while pending:
            j, rows, top, loads = pending.pop()
            bottom = times(state[rows], stack.coupling[j].T)
            top += times(state[rows], stack.upward[j].T)
            state[rows] = top
            here = slice(self._groups[self._ranks * j], self._groups[self._ranks * (j + 1)])
            reading = self.row[here] - rows.start
            other_field = (1 - self.field[here]) % self._fields
            self._seen[UPPER, here] = top[reading, other_field]
            self._seen[LOWER, here] = bottom[reading, other_field]
            yield Faces(j, rows, top, bottom), loads

    def at_electrodes(self, slopes: bool = False) -> Array:
        """After `march`: at each electrode, the reading's other field or its slope in z."""
        if slopes:
            top = self._to_top * (self._under - 2)  # −cosh κb / sinh κh
            bottom = self._to_bottom * (2 - self._over)  # cosh κa / sinh κh
            found = self._decay * (top * self._seen[UPPER] + bottom * self._seen[LOWER])
        else:
            found = self.shares[UPPER] * self._seen[UPPER] + self.shares[LOWER] * self._seen[LOWER]
        electrode = np.full((self.count, 2, self._ranks), -1)  # [reading, field, rank]
        electrode[self.row, self.field, self._rank] = np.arange(len(self.row))
        wanted = (self.field == RECEIVER) | (self._fields == 2)
        for partner in electrode[self.row, 1 - self.field].T:
            at = np.flatnonzero(wanted & (partner >= 0) & (self.layer[partner] == self.layer))
            found[at] += self._direct(at, partner[at], slopes)
        return found

    def _direct(self, at: Array, source: Array, slopes: bool) -> Array:
        """Between electrodes in a layer whose faces are held at zero: sinh κa sinh κb/(κ sinh κh).

        a is that of the upper electrode, and b that of the lower.
        """
        decay = self._decay[at]
        gap = (self.z[at] - self.z[source])[:, None]
        upper, lower = np.where(gap[:, 0] > 0, [source, at], [at, source])
        over = self._over[upper]
        under = self._under[lower]
        if slopes:
            shape = np.where(gap > 0, over * (under - 2), (2 - over) * under)
        else:
            shape = over * under / decay
        return self.strength[source] * shape * fading(decay * abs(gap)) / (2 * self._whole[at])

    def voltages(self, potentials: Array) -> Array:
        """Each reading's signal for unit current, from `at_electrodes`."""
        signal = np.einsum("em,em->e", self.strength, potentials) * (self.field == RECEIVER)
        return np.bincount(self.row, signal, self.count)


def times(vectors: Array, matrix: Array) -> Array:
    """`vectors @ matrix` as one product, rather than one for each leading index."""
    product = vectors.reshape(-1, len(matrix)) @ matrix
    return product.reshape(*vectors.shape[:-1], matrix.shape[1])


def uniform_signals(mesh: Mesh, sondes: Sequence[Sonde]) -> Array:
    """The sondes' signals in 1 ohm·m, which define Ra. The same mesh makes its errors cancel."""
    stack = Stack(Layers(np.empty(0), np.ones((1, 1)), np.empty((1, 0))), mesh)
    decay = stack.decay[0]
    weight = stack.at_electrode[0] ** 2 / (2 * decay)
    return np.array(
        [sum(sign * weight @ fading(decay * abs(m - a)) for a, m, sign in pairs(s)) for s in sondes]
    )


def depth_blocks(count: int) -> list[slice]:
    """An even number of like blocks, to keep two cores busy."""
    number = 2 * ceil(count / (2 * _DEPTHS_AT_ONCE))
    return blocks(count, ceil(count / number))


def voltages(
    stack: Stack, sondes: Sequence[Sonde], depth: Array, shifts: Array, progress: Progress = silent
) -> Array:
    """Signals [depth, sonde] for unit current, at ascending depths."""

    electrodes = Electrodes.of(sondes, shifts)

    def solve(rows: slice) -> Array:
        fields = Fields(stack, electrodes, depth[rows], 0.0, both=False)
        for _ in fields.march():
            pass
        return fields.voltages(fields.at_electrodes()).reshape(-1, len(sondes))

    parts = depth_blocks(len(depth))
    signals = []
    for batch in blocks(len(parts), _BLOCKS_A_REPORT):
        signals += thread_map(solve, parts[batch])
        progress("Depths", parts[batch][-1].stop, len(depth))
    return np.concatenate(signals)


def logs(
    sondes: Sequence[Sonde],
    layers: Layers,
    depth: Array,
    mandrel: float = 0.0,
    progress: Progress = silent,
    fineness: Fineness = FINE,
) -> Array:
    """Ra [depth, sonde] in ohm·m, for record points at ascending depths."""
    mesh = mesh_for(sondes, layers.diameter[:, 0], mandrel, fineness)
    signals = voltages(Stack(layers, mesh), sondes, depth, np.zeros(len(sondes)), progress)
    return signals / uniform_signals(mesh, sondes)
