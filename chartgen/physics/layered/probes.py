"""The sources that tools put in a bed and its shoulders. Depths are below the bed's middle."""

import numpy as np

from chartgen.model.sonde import Sonde, pairs
from chartgen.physics.layered import bands
from chartgen.physics.layered.modes import fading
from chartgen.physics.layered.single_bed import EVEN, ODD, Media
from chartgen.support.arrays import Array


class PointProbe:
    """A normal or a lateral, with its record point at each `depth` [point, thickness].

    Each point has two loads: that of the current electrodes, and that of the potential ones.
    """

    def __init__(self, sonde: Sonde, thickness: Array, depth: Array) -> None:
        self._sonde = sonde
        self._half = thickness / 2
        self._depth = depth
        self.pairs = np.arange(2 * len(depth)).reshape(2, -1).T.copy()

    def _layer(self, offset: float) -> Array:
        """[point, thickness]: 0 in the bed, −1 above it and 1 below."""
        z = self._depth + offset
        return np.sign(z) * (abs(z) >= self._half)

    def reaching(self, media: Media, is_bed: bool) -> Array:
        decay = media.decay[:, None, :, None]
        count, modes = media.decay.shape
        points, thicknesses = self._depth.shape
        found = np.zeros((2, count, 2, points, modes, thicknesses))
        for letter, offset in self._sonde.electrodes:
            field, is_second = divmod("ABMN".index(letter), 2)
            z = (self._depth + offset)[:, None]
            current = ((self._layer(offset) == 0) == is_bed)[:, None] * (-1 if is_second else 1)
            to_nearer = current * fading(decay * abs(abs(z) - self._half))
            to_farther = current * fading(decay * (abs(z) + self._half)) if is_bed else 0.0
            found[EVEN, :, field] += to_nearer + to_farther
            found[ODD, :, field] += np.sign(z) * (to_nearer - to_farther)
        found = found.reshape(2, count, 2 * points, modes, thicknesses)
        found *= media.strength[:, None, :, None]
        return found

    def free(self, media: Media, is_bed: bool) -> Array:
        found = np.zeros((len(media.decay), *self._depth.shape))
        weight = media.strength**2 / (2 * media.decay)
        for source, receiver, sign in pairs(self._sonde):
            layer = self._layer(source)
            are_here = (layer == self._layer(receiver)) & ((layer == 0) == is_bed)
            potential = (weight * fading(media.decay * abs(source - receiver))).sum(axis=1)
            found += sign * potential[:, None, None] * are_here
        return found


class BandProbe:
    """Bands of even current at the bed's middle, each joined with its mirror image.

    `means` [band, edge] takes an antiderivative at the `edges` to its mean over each band.
    """

    def __init__(self, edges: Array, means: Array, thickness: Array) -> None:
        self._edges = edges
        self._means = means
        self._half = thickness[:, None] / 2
        self.pairs = np.column_stack(np.tril_indices(len(means)))

    def _within(self, is_bed: bool) -> Array:
        """[thickness, edge]: the edges, cut to the bed or to the lower shoulder."""
        if is_bed:
            return self._edges.clip(-self._half, self._half)
        return np.maximum(self._edges, self._half)

    def reaching(self, media: Media, is_bed: bool) -> Array:
        decay = media.decay[:, None, None]
        to_lower_face = abs(self._within(is_bed) - self._half)[..., None]
        antiderivative = np.expm1(-decay * to_lower_face) / (decay if is_bed else -decay)
        to_both_faces = 2 * (self._means @ antiderivative) * media.strength[:, None, None]
        return np.moveaxis(to_both_faces, 1, -1)[None]

    def free(self, media: Media, is_bed: bool) -> Array:
        layers = 1 if is_bed else 2
        within = self._within(is_bed)
        found = [
            bands.free_resistances(decay, strength, within, self._edges, self._means)
            for decay, strength in zip(media.decay, media.strength, strict=True)
        ]
        return layers * np.array(found)[..., *self.pairs.T].mT
