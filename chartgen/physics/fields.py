"""The fields of sondes in a stack of layers, and from them their logs.

A reading has two fields: that of its current electrodes, and that which its potential electrodes
would make if they carried the current. The first gives the reading, and by reciprocity the two
together give its sensitivities.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Array
from chartgen.compute import blocks, thread_map
from chartgen.physics.modes import FINE, Fineness, Mesh, make_mesh
from chartgen.physics.stack import Layers, Stack, fading
from chartgen.progress import Progress, silent
from chartgen.sonde import Sonde, pairs

SOURCE, RECEIVER = 0, 1
_DEPTHS_AT_ONCE = 250


class Faces(NamedTuple):
    """The amplitudes [reading, field, mode] on one layer's faces, for the readings in `rows`."""

    layer: int
    rows: slice
    top: Array
    bottom: Array


class Fields:
    """The fields of sondes at a run of ascending depths.

    Readings are in the order [depth, sonde], and electrodes in the order of their layers. Each
    field is followed for `margin` metres beyond the electrodes. With `both` false, only the
    current's field is found.
    """

    def __init__(
        self,
        stack: Stack,
        sondes: Sequence[Sonde],
        depth: Array,
        shifts: Array,
        margin: float,
        both: bool,
    ) -> None:
        self.stack, self.count, self._fields = stack, len(depth) * len(sondes), 1 + both
        listed = [
            (index, "ABMN".index(letter), offset + shifts[index])
            for index, sonde in enumerate(sondes)
            for letter, offset in sonde.electrodes
        ]
        column, slot, offset = map(np.array, zip(*listed, strict=True))
        z = (depth[:, None] + offset).ravel()
        row = (np.arange(len(depth))[:, None] * len(sondes) + column).ravel()
        slot, layer = np.tile(slot, len(depth)), np.searchsorted(stack.faces, z, "right") - 1
        order = np.lexsort((slot % 2, layer))
        self.z, self.row, self.layer = z[order], row[order], layer[order]
        self.field, self._second = np.divmod(slot[order], 2)
        self._groups = np.searchsorted(
            2 * self.layer + self._second, np.arange(2 * len(stack.faces))
        )
        self.sign = 1 - 2 * self._second
        self.strength = stack.at_electrode[self.layer] * self.sign[:, None]

        first = np.searchsorted(depth + offset.max() + margin, stack.faces - 1e-9)
        last = np.searchsorted(depth + offset.min() - margin, stack.faces + 1e-9)
        self.first_row, self.end_row = first * len(sondes), last[1:] * len(sondes)
        reached = np.flatnonzero(self.end_row > self.first_row[:-1])
        self.layers = range(reached[0], reached[-1] + 1)

        self._decay = stack.decay[self.layer]
        self._above = self._decay * (self.z - stack.faces[self.layer])[:, None]
        self._below = self._decay * (stack.faces[self.layer + 1] - self.z)[:, None]
        # In terms of these, sinh λa sinh λb / sinh λh neither overflows nor cancels.
        self._over, self._under = -np.expm1(-2 * self._above), -np.expm1(-2 * self._below)
        self._whole = -np.expm1(-2 * stack.decay * stack.thickness[:, None])[self.layer]
        self._to_top = fading(self._above) / self._whole
        self._to_bottom = fading(self._below) / self._whole
        self.shares = np.stack([self._to_top * self._under, self._to_bottom * self._over])
        """[face, electrode, mode]: how much of an electrode's current reaches each face."""
        self._seen = np.zeros_like(self.shares)

    def loads(self, layer: int, rows: slice) -> Array | None:
        """The current [face, reading, field, mode] that a layer's electrodes put on its faces."""
        start, middle, end = self._groups[2 * layer : 2 * layer + 3]
        if start == end:
            return None
        loads = np.zeros((2, rows.stop - rows.start, 2, self.strength.shape[1]))
        for part in (slice(start, middle), slice(middle, end)):  # no place is named twice in one
            current = self.shares[:, part] * self.strength[part]
            loads[:, self.row[part] - rows.start, self.field[part]] += current
        return loads[:, :, : self._fields]

    def march(self) -> Iterator[tuple[Faces, Array | None]]:
        """Carry the currents down, then yield each layer's faces and loads from the bottom up."""
        stack = self.stack
        state = np.zeros((self.count, self._fields, self.strength.shape[1]))
        pending = []
        for j in self.layers:
            rows = slice(self.first_row[j], max(self.end_row[j], self.first_row[j]))
            loads = self.loads(j, rows)
            current = state[rows] if loads is None else state[rows] + loads[0]
            pending.append((j, rows, times(current, stack.held[j]), loads))
            state[rows] = times(current, stack.upward[j])
            if loads is not None:
                state[rows] += times(loads[1], stack.coupling[j])
            done = slice(rows.start, self.first_row[j + 1])
            state[done] = times(state[done], stack.response[j + 1])
        while pending:
            j, rows, top, loads = pending.pop()
            bottom = times(state[rows], stack.coupling[j].T)
            top += times(state[rows], stack.upward[j].T)
            state[rows] = top
            here = slice(self._groups[2 * j], self._groups[2 * j + 2])
            other = self.row[here] - rows.start, (1 - self.field[here]) % self._fields
            self._seen[0, here], self._seen[1, here] = top[other], bottom[other]
            yield Faces(j, rows, top, bottom), loads

    def at_electrodes(self, slopes: bool = False) -> Array:
        """After `march`: at each electrode, the reading's other field or its slope in z."""
        if slopes:
            top, bottom = self._to_top * (self._under - 2), self._to_bottom * (2 - self._over)
            found = self._decay * (top * self._seen[0] + bottom * self._seen[1])
        else:
            found = self.shares[0] * self._seen[0] + self.shares[1] * self._seen[1]
        # Add the direct field of the electrodes that share a layer, with its faces held at zero.
        index = np.full((self.count, 2, 2), -1)
        index[self.row, self.field, self._second] = np.arange(len(self.row))
        for partner in index[self.row, 1 - self.field].T:
            wanted = (self.field == RECEIVER) | (self._fields == 2)
            at = np.flatnonzero(wanted & (partner >= 0) & (self.layer[partner] == self.layer))
            other, decay = partner[at], self._decay[at]
            gap = (self.z[at] - self.z[other])[:, None]
            upper, lower = np.where(gap[:, 0] > 0, [other, at], [at, other])
            over, under = self._over[upper], self._under[lower]
            shape = over * under / decay
            if slopes:
                shape = np.where(gap > 0, over * (under - 2), (2 - over) * under)
            found[at] += (
                self.strength[other] * shape * fading(decay * abs(gap)) / (2 * self._whole[at])
            )
        return found

    def voltages(self, potentials: Array) -> Array:
        """Each reading's signal for unit current, from `at_electrodes`."""
        signal = np.einsum("em,em->e", self.strength, potentials) * (self.field == RECEIVER)
        return np.bincount(self.row, signal, self.count)


def times(vectors: Array, matrix: Array) -> Array:
    """`vectors @ matrix` as one product, rather than one for each leading index."""
    product = vectors.reshape(-1, len(matrix)) @ matrix
    return product.reshape(*vectors.shape[:-1], matrix.shape[1])


def mesh_for(sondes: Sequence[Sonde], holes: Array, mandrel: float, fineness: Fineness) -> Mesh:
    distances = [abs(m - a) for sonde in sondes for a, m, _ in pairs(sonde)]
    hole = max(np.sort(holes)[len(holes) // 2], mandrel)
    return make_mesh(hole / 2, mandrel / 2, min(distances), max(distances), fineness)


def uniform_signals(mesh: Mesh, sondes: Sequence[Sonde]) -> Array:
    """The sondes' signals in 1 ohm·m, which define Ra. The same mesh makes its errors cancel."""
    stack = Stack(Layers(np.empty(0), np.ones((1, 1)), np.empty((1, 0))), mesh)
    decay, weight = stack.decay[0], stack.at_electrode[0] ** 2 / (2 * stack.decay[0])
    return np.array(
        [sum(sign * weight @ fading(decay * abs(m - a)) for a, m, sign in pairs(s)) for s in sondes]
    )


def depth_blocks(count: int) -> list[slice]:
    return blocks(count, -(-count // (2 * -(-count // (2 * _DEPTHS_AT_ONCE)))))


def voltages(
    stack: Stack, sondes: Sequence[Sonde], depth: Array, shifts: Array, progress: Progress = silent
) -> Array:
    """Signals [depth, sonde] for unit current, at ascending depths."""

    def solve(rows: slice) -> Array:
        fields = Fields(stack, sondes, depth[rows], shifts, 0.0, both=False)
        for _ in fields.march():
            pass
        return fields.voltages(fields.at_electrodes()).reshape(-1, len(sondes))

    parts, signals = depth_blocks(len(depth)), []
    for batch in blocks(len(parts), 32):
        signals += thread_map(solve, parts[batch])
        progress("Depths", parts[batch][-1].stop, len(depth))
    return np.concatenate(signals)


def logs(
    layers: Layers,
    sondes: Sequence[Sonde],
    depth: Array,
    mandrel: float = 0.0,
    fineness: Fineness = FINE,
    progress: Progress = silent,
) -> Array:
    """Ra [depth, sonde] in ohm·m, for record points at ascending depths."""
    mesh = mesh_for(sondes, layers.diameter[:, 0], mandrel, fineness)
    signals = voltages(Stack(layers, mesh), sondes, depth, np.zeros(len(sondes)), progress)
    return signals / uniform_signals(mesh, sondes)
