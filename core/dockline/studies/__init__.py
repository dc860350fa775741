"""Questions that take more than one solve: what-if changes, sweeps and comparisons."""
