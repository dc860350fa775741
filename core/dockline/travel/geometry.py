"""Distances from coordinates."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088


def plane_distances(points: Floats) -> Floats:
    """Euclidean distances between rows of (x, y)."""
    distances = np.empty((len(points), len(points)))
    x, y = np.ascontiguousarray(points.T)
    for row in range(len(points)):  # a row at a time, so that no second matrix is allocated
        distances[row] = np.sqrt((x - x[row]) ** 2 + (y - y[row]) ** 2)
    return distances


def great_circle_distances(points: Floats) -> Floats:
    """Kilometres over the globe between rows of (longitude, latitude)."""
    lon, lat = np.radians(points).T
    on_sphere = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    distances = np.empty((len(points), len(points)))
    for row in range(len(points)):
        chords = np.linalg.norm(on_sphere - on_sphere[:, [row]], axis=0)
        distances[row] = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))
    return distances
