"""Where wells lie on a local map, and their order along a line."""

from collections.abc import Sequence

import numpy as np

from chartgen.field.stored_wells import StoredWell
from chartgen.logs.location import metres_on_the_map
from chartgen.support.arrays import Array

_EARTH_RADIUS = 6_371_000.0
_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def on_a_map(wells: Sequence[StoredWell]) -> Array:
    """[well, (east, north)] in metres, with NaN for no place.

    They are by latitude and longitude, unless more of the wells have an x and a y.
    """
    degrees = np.array([(w.place.longitude, w.place.latitude) for w in wells], float)
    grid = np.array([(w.place.x, w.place.y) for w in wells], float)
    has_degrees, has_grid = (np.isfinite(places).all(axis=1) for places in (degrees, grid))
    if has_grid.sum() > has_degrees.sum() or not has_degrees.any():
        metres = np.array([[metres_on_the_map(well.log)] for well in wells])
        return np.where(has_grid[:, None], grid * metres, np.nan)
    first = degrees[has_degrees][0]
    east, north = np.radians((degrees - first + 180) % 360 - 180).T
    parallel = np.cos(np.radians(degrees[has_degrees, 1].mean()))
    places = _EARTH_RADIUS * np.column_stack([east * parallel, north])
    return np.where(has_degrees[:, None], places, np.nan)


def along_their_line(places: Array) -> Array:
    """Their order along the line that fits them best, eastward or northward.

    Those with no place come last.
    """
    is_placed = np.isfinite(places[:, 0])
    if is_placed.sum() < 2:
        return np.arange(len(places))
    centred = places - places[is_placed].mean(axis=0)
    direction = np.linalg.svd(centred[is_placed], full_matrices=False)[2][0]
    direction *= np.sign(direction[abs(direction).argmax()])
    return np.argsort(centred @ direction, kind="stable")


def compass_ends(places: Array) -> tuple[str, str]:
    """Like W and E, or nothing if the two ends are not known to lie apart."""
    east, north = places[-1] - places[0]
    if not np.hypot(east, north) > 0:
        return "", ""
    point = round(np.arctan2(east, north) / (2 * np.pi) * len(_POINTS))
    return _POINTS[(point + len(_POINTS) // 2) % len(_POINTS)], _POINTS[point % len(_POINTS)]
