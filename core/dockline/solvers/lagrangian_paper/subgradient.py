"""The paper's rule for moving the multipliers."""

import numpy as np

from dockline.model.arrays import Floats

_FIRST_PI = 2.0
_LAST_PI = 0.005
_PATIENCE = 3  # steps without a higher bound before pi is halved
_NOISE = 1e-6  # SCIP's tolerance: dividing by such a subgradient would give an enormous step
_MOST_PRICE = 1e3  # steps can diverge, and a price times a big-M must stay a number SCIP can trust


class Multipliers:
    """A price for each relaxed row. None is ever negative, which is what makes the bound valid."""

    def __init__(self, rows: int) -> None:
        self.values: Floats = np.zeros(rows)
        self.pi = _FIRST_PI
        self._best_lower = -np.inf
        self._idle_steps = 0

    @property
    def settled(self) -> bool:
        return self.pi < _LAST_PI

    def step(self, subgradient: Floats, lower: float, upper: float) -> None:
        """Move by `pi x (upper - lower) / sum of squared subgradients`."""
        self._idle_steps = 0 if lower > self._best_lower else self._idle_steps + 1
        self._best_lower = max(self._best_lower, lower)
        if self._idle_steps == _PATIENCE:
            self.pi, self._idle_steps = self.pi / 2, 0
        squares = float(subgradient @ subgradient)
        if squares > _NOISE and np.isfinite(upper - lower):
            length = self.pi * (upper - lower) / squares
            self.values = np.clip(self.values + length * subgradient, 0.0, _MOST_PRICE)
