"""Dockline beside other solvers, on the same scenarios and limits."""
