"""A chain's moves as linear maps on functions of the possible tuples, and sums over all lags.

Redrawing one variable turns a function into its conditional mean along that variable. So a sweep
takes one pass over the tuples for each variable, and no transition matrix is needed.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from cutsetviz.checkpoints import checkpoint
from cutsetviz.errors import TooLargeError
from cutsetviz.model.network import Floats

# Elimination is exact however slowly the chain mixes, but its time is cubic in the tuples.
_QUICKLY_ELIMINATED, _MOST_ELIMINATED = 1024, 4096
_FUNCTIONS_AT_ONCE = 32
_MOST_BASIS_ENTRIES, _MOST_BASIS_VECTORS = 80_000_000, 1200
_RESIDUAL, _DEPENDENT = 1e-9, 1e-13
# An iteration's relative error is about the rounding of a double times the chain's memory.
_LONGEST_MEMORY = 1e8


class Transitions:
    """From ln P(c | e), with its axes in the order of redrawing. Tuples are in row-major order.

    A function f is held as sqrt(P) f, a row for each possible tuple. Then a covariance is a plain
    dot product, and each redraw is an orthogonal projection.
    """

    def __init__(self, logs: Floats) -> None:
        self._logs, self._possible = logs, np.flatnonzero(logs > -np.inf)
        self.roots: Floats = np.exp(logs.ravel()[self._possible] / 2)
        self.axes = range(logs.ndim)
        self._lines = [self._along(axis, power=0.5) for axis in self.axes]

    def redraw(self, functions: Floats, axes: Iterable[int]) -> Floats:
        """Take the conditional mean along each of these axes in turn."""
        for axis in axes:
            functions = self._lines[axis] @ (self._lines[axis].T @ functions)
        return functions

    def summed_over_lags(self, functions: Floats) -> Floats:
        """f + Sf + SSf + ... for the sweep S of a chain with one island, and each centred f."""
        count = len(self.roots)
        if count > _QUICKLY_ELIMINATED:
            sums = []
            for first in range(0, functions.shape[1], _FUNCTIONS_AT_ONCE):
                found = self._by_krylov(functions[:, first : first + _FUNCTIONS_AT_ONCE])
                if found is None:
                    break
                sums.append(found)
            else:
                return np.hstack(sums)
        if count <= _MOST_ELIMINATED:
            eliminated = self._by_elimination(functions)
            if np.isfinite(eliminated).all():
                return eliminated
        raise TooLargeError(
            f"The chain over these {count:,} tuples mixes so slowly that its long-run error cannot "
            "be computed to six digits. Choose a smaller cutset."
        )

    @cached_property
    def sweep_matrix(self) -> Floats:
        """The probability that one sample leads from the row's tuple to the column's."""
        matrix = np.eye(len(self.roots))
        for axis in reversed(self.axes):
            checkpoint()
            matrix = self._along(axis, power=0) @ (self._along(axis, power=1).T @ matrix)
        return matrix

    def _along(self, axis: int, power: float) -> sparse.csr_array:
        """A column for each line of tuples along the axis, with their conditionals to a power."""
        logs = self._logs
        totals = np.logaddexp.reduce(logs, axis=axis, keepdims=True)
        numbers = np.arange(totals.size).reshape(totals.shape)
        lines = np.broadcast_to(numbers, logs.shape).ravel()[self._possible]
        entries = np.exp(power * (logs.ravel()[self._possible] - totals.ravel()[lines]))
        rows = np.arange(len(lines) + 1)
        return sparse.csr_array((entries, lines, rows), shape=(len(lines), totals.size))

    def _by_krylov(self, functions: Floats) -> Floats | None:
        """Solve (I - S) x = f by block Arnoldi. None if that cannot reach six digits."""
        count, sizes = len(self.roots), np.linalg.norm(functions, axis=0)
        most = min(_MOST_BASIS_VECTORS, _MOST_BASIS_ENTRIES // count)
        # Rows, so that only the part in use takes memory.
        basis, projected = np.empty((most, count)), np.zeros((most, most))
        block, first = _orthonormal(functions / np.where(sizes > 0, sizes, 1))
        end = 0
        while block.shape[1] and end + block.shape[1] <= most:
            checkpoint()
            start, end = end, end + block.shape[1]
            basis[start:end] = block.T
            swept = self.redraw(block, reversed(self.axes))
            for _ in range(2):  # the second pass removes what rounding left
                swept -= np.outer(self.roots, self.roots @ swept)
                overlaps = basis[:end] @ swept
                swept -= basis[:end].T @ overlaps
                projected[:end, start:end] += overlaps
            block, beyond = _orthonormal(swept)
            projected[end : end + len(beyond), start:end] = beyond[: most - end]
            given = np.pad(first, ((0, end - len(first)), (0, 0)))
            try:
                solution = np.linalg.solve(np.eye(end) - projected[:end, :end], given)
            except np.linalg.LinAlgError:
                return None
            if np.abs(solution).max() > _LONGEST_MEMORY:
                return None
            if np.linalg.norm(beyond @ solution[start:], axis=0).max() < _RESIDUAL:
                return np.asarray(basis[:end].T @ solution * sizes)
        return None if block.shape[1] else np.zeros_like(functions)

    @np.errstate(all="ignore")
    def _by_elimination(self, functions: Floats) -> Floats:
        """The expected sum until the likeliest tuple is reached, which differs by a constant."""
        roots, goal = self.roots[:, None], int(self.roots.argmax())
        others = np.delete(np.arange(len(roots)), goal)
        plain = np.divide(functions, roots, out=np.zeros_like(functions), where=roots > 0)
        sums = np.zeros_like(functions)
        if others.size:
            moves = self.sweep_matrix[np.ix_(others, others)]
            sums[others] = _until_exit(moves, self.sweep_matrix[others, goal], plain[others])
        return np.asarray(roots * (sums - self.roots**2 @ sums))


def _orthonormal(vectors: Floats) -> tuple[Floats, Floats]:
    """Q and R with QR = vectors, without the directions that are only rounding."""
    q, r, order = linalg.qr(vectors, mode="economic", pivoting=True, check_finite=False)
    rank = np.count_nonzero(np.abs(np.diag(r)) > _DEPENDENT)
    return np.ascontiguousarray(q[:, :rank]), r[:rank, np.argsort(order)]


def _until_exit(moves: Floats, exits: Floats, rewards: Floats) -> Floats:
    """The expected rewards from each state until the chain exits.

    The chance of leaving a state is added up and never taken from 1 (Grassmann, Taksar and Heyman
    1985), so a crossing of probability 1e-30 keeps all its digits.
    """
    half = len(moves) // 2
    if not half:
        return rewards / exits[:, None]
    inner, onward, back = moves[:half, :half], moves[:half, half:], moves[half:, :half]
    outcomes = np.column_stack([onward, exits[:half], rewards[:half]])
    first = _until_exit(inner, exits[:half] + onward.sum(axis=1), outcomes)
    rest = len(moves) - half
    by_way_of_first = back @ first
    second = _until_exit(
        moves[half:, half:] + by_way_of_first[:, :rest],
        exits[half:] + by_way_of_first[:, rest],
        rewards[half:] + by_way_of_first[:, rest + 1 :],
    )
    return np.vstack([first[:, rest + 1 :] + first[:, :rest] @ second, second])
