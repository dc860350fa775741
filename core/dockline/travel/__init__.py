"""Distances and times between places: on a plane, on the globe, from a matrix or by road."""
