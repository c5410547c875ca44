"""The annealer's Metropolis chain: moves and swaps, each priced in O(1) from a gradient."""

from libc.math cimport log
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from rng cimport below, unit

import numpy as np

cdef int NEIGHBOURS = 16


cdef class Chain:
    cdef uint64_t rng
    cdef int machines, periods, cycles
    cdef bint limited, best_unsaved
    cdef object arrays, spectra
    cdef int[::1] cycle_of, allowed, movable, starts, saved, job_period, job_resource
    cdef int64_t[::1] offsets, job_offsets
    cdef unsigned char[:, ::1] permitted
    cdef double[::1] scales, job_amount
    cdef double[:, ::1] gradient  # [k, s]: the inner product of the loads with cycle k at start s
    cdef double[:, ::1] excess  # loads less capacities; kept only where there are capacities
    cdef double[:, :, ::1] correlation  # [k, l, periods + d]: of cycle k with cycle l, d starts later
    cdef readonly double objective, overload, best_objective, best_overload

    def __init__(self, arrays, seed):
        self.arrays = arrays
        self.rng = seed
        self.machines, self.periods, self.cycles = arrays.machines, arrays.periods, len(arrays.cycles)
        self.cycle_of, self.scales = arrays.cycle_of, arrays.scales
        self.allowed, self.offsets, self.limited = arrays.allowed, arrays.offsets, arrays.limited
        counts = np.diff(arrays.offsets)
        permitted = np.zeros((self.machines, self.periods), np.uint8)
        permitted[np.repeat(np.arange(self.machines), counts), arrays.allowed] = 1
        self.permitted = permitted
        # By cycle and then size, so that neighbours make the small swaps.
        order = np.lexsort((arrays.scales, arrays.cycle_of))
        self.movable = order[counts[order] > 1].astype(np.int32)

        once = arrays.cycles[:, :, : self.periods]
        self.spectra = np.fft.rfft(once)
        self.spectra[:, :, 0] = 0
        self.correlation = np.tile([self.products(cycle) for cycle in once], 2)
        cycle, resource, period = np.nonzero(once * np.isfinite(arrays.capacity).any(axis=1)[:, None])
        self.job_offsets = np.searchsorted(cycle, np.arange(self.cycles + 1))
        self.job_resource, self.job_period = resource.astype(np.int32), period.astype(np.int32)
        self.job_amount = once[cycle, resource, period]

        picks = np.random.default_rng(seed).integers(counts)
        self.starts = arrays.allowed[arrays.offsets[: self.machines] + picks]
        self.saved = np.array(self.starts)
        self.refresh()
        self.best_objective, self.best_overload = self.objective, self.overload

    def products(self, loads):
        """The weighted covariance of `loads` with every cycle at every start."""
        spectrum = np.einsum("r,rf,krf->kf", self.arrays.weights, np.fft.rfft(loads).conj(), self.spectra)
        return np.ascontiguousarray(np.fft.irfft(spectrum, self.periods) / self.periods)

    def refresh(self):
        """Recompute the sums that drift."""
        loads = self.arrays.loads(np.asarray(self.starts))
        self.gradient = self.products(loads)
        self.excess = np.ascontiguousarray(loads - self.arrays.capacity)
        self.objective = self.arrays.weights @ loads.var(axis=1)
        self.overload = np.maximum(self.excess, 0).sum()

    def best_starts(self):
        return np.array(self.starts if self.best_unsaved else self.saved)

    def run(self, int64_t trials, double temperature, double price):
        """A quarter of the trials are moves, a quarter any swap, and half swaps of like machines."""
        cdef int count = self.movable.shape[0], periods = self.periods
        cdef int kind, at, other, i, j, k, l, a, b
        cdef double change, added, limit, c, e
        cdef double* cross
        if count == 0:
            return
        for _ in range(trials):
            at = below(&self.rng, count)
            i = self.movable[at]
            k, a, c = self.cycle_of[i], self.starts[i], self.scales[i]
            kind = below(&self.rng, 4)
            if kind == 0:
                j = -1
                b = self.allowed[self.offsets[i] + below(&self.rng, self.offsets[i + 1] - self.offsets[i])]
                if a == b:
                    continue
                change = self.move_change(k, c, a, b)
            else:
                if kind == 1:
                    other = below(&self.rng, count)
                else:
                    other = at + 1 + below(&self.rng, NEIGHBOURS)
                    if other >= count:
                        continue
                j = self.movable[other]
                l, b, e = self.cycle_of[j], self.starts[j], self.scales[j]
                if a == b or (k == l and c == e) or not (self.permitted[i, b] and self.permitted[j, a]):
                    continue
                cross = &self.correlation[k, l, periods]
                change = self.move_change(k, c, a, b) + self.move_change(l, e, b, a)
                change += 2 * c * e * (cross[a - b] + cross[b - a] - 2 * cross[0])

            # Even clearing every overload could not pay for most trials: spare them the logarithm.
            if change - price * self.overload > 20 * temperature:
                continue
            limit = -temperature * log(unit(&self.rng))
            if change - price * self.overload > limit:
                continue
            added = 0
            if self.limited:
                added = self.shift(i, a, b) + (self.shift(j, b, a) if j >= 0 else 0)
                if change + price * added > limit:
                    self.shift(i, b, a)
                    if j >= 0:
                        self.shift(j, a, b)
                    continue
            self.accept(i, j, a, b, change, added)

    cdef inline double move_change(self, int k, double c, int a, int b) noexcept:
        cdef double* own = &self.correlation[k, k, self.periods]
        return 2 * c * (self.gradient[k, b] - self.gradient[k, a] + c * (own[0] - own[b - a]))

    cdef double shift(self, int machine, int old, int new) noexcept:
        """Moves the machine's limited work, and returns the change in overload."""
        cdef int k = self.cycle_of[machine]
        cdef int64_t job
        cdef double added = 0, amount
        for job in range(self.job_offsets[k], self.job_offsets[k + 1]):
            amount = self.scales[machine] * self.job_amount[job]
            added += self.add(self.job_resource[job], self.job_period[job] - old, -amount)
            added += self.add(self.job_resource[job], self.job_period[job] - new, amount)
        return added

    cdef inline double add(self, int resource, int period, double amount) noexcept:
        cdef double* cell = &self.excess[resource, period + self.periods if period < 0 else period]
        cdef double before = max(cell[0], 0.0)
        cell[0] += amount
        return max(cell[0], 0.0) - before

    cdef void accept(self, int i, int j, int a, int b, double change, double added) noexcept:
        self.objective += change
        self.overload = self.overload + added if self.overload + added > 1e-9 else 0
        cdef bint better = self.overload < self.best_overload or (
            self.overload == self.best_overload and self.objective <= self.best_objective
        )
        if better:
            self.best_objective, self.best_overload = self.objective, self.overload
        elif self.best_unsaved:
            memcpy(&self.saved[0], &self.starts[0], self.machines * sizeof(int))
        self.best_unsaved = better
        self.starts[i] = b
        if j < 0:
            self.update_gradient(self.cycle_of[i], self.scales[i], a, b)
            return
        self.starts[j] = a
        if self.cycle_of[i] == self.cycle_of[j]:
            self.update_gradient(self.cycle_of[i], self.scales[i] - self.scales[j], a, b)
        else:
            self.update_gradient(self.cycle_of[i], self.scales[i], a, b)
            self.update_gradient(self.cycle_of[j], self.scales[j], b, a)

    cdef void update_gradient(self, int k, double scale, int old, int new) noexcept:
        cdef int l, s, periods = self.periods
        cdef double* row
        cdef double* gained
        cdef double* lost
        for l in range(self.cycles):
            row = &self.gradient[l, 0]
            gained, lost = &self.correlation[k, l, periods - new], &self.correlation[k, l, periods - old]
            for s in range(periods):
                row[s] += scale * (gained[s] - lost[s])
