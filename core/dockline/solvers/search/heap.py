"""Kernels for a binary min-heap of (breakpoint, weight) rows. Each returns the new size."""

from dockline.model.arrays import Floats
from dockline.solvers.compiled import inline_kernel

TIME, WEIGHT = 0, 1


@inline_kernel
def push(heap: Floats, size: int, time: float, weight: float) -> int:
    hole = size
    while hole > 0 and heap[(hole - 1) >> 1, TIME] > time:
        parent = (hole - 1) >> 1
        heap[hole, TIME], heap[hole, WEIGHT] = heap[parent, TIME], heap[parent, WEIGHT]
        hole = parent
    heap[hole, TIME], heap[hole, WEIGHT] = time, weight
    return size + 1


@inline_kernel
def pop(heap: Floats, size: int) -> int:
    size -= 1
    hole, child = 0, 1
    while child < size:
        if child + 1 < size and heap[child + 1, TIME] < heap[child, TIME]:
            child += 1
        if heap[child, TIME] >= heap[size, TIME]:
            break
        heap[hole, TIME], heap[hole, WEIGHT] = heap[child, TIME], heap[child, WEIGHT]
        hole, child = child, 2 * child + 1
    heap[hole, TIME], heap[hole, WEIGHT] = heap[size, TIME], heap[size, WEIGHT]
    return size
