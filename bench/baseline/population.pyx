"""The paper's GA at its tuned setting, with a full evaluation of every child."""

from libc.math cimport INFINITY, log
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from rng cimport below, draw, unit

import numpy as np

cdef double CROSSOVER_RATE = 0.93
cdef double MUTATION_RATE = 0.01
cdef double REPLACEMENT = 0.25


cdef class Population:
    cdef uint64_t rng
    cdef int machines, periods, resources, size, children
    cdef double price
    cdef int[::1] cycle_of, allowed, best
    cdef int64_t[::1] offsets
    cdef int[:, ::1] genes, brood
    cdef double[::1] scales, weights, costs, wheel
    cdef double[:, ::1] base, capacity, loads
    cdef double[:, :, ::1] cycles
    cdef readonly double best_objective, best_overload

    def __init__(self, arrays, seed, size):
        self.rng = seed
        self.machines, self.periods, self.resources = arrays.machines, arrays.periods, len(arrays.weights)
        self.cycles, self.cycle_of, self.scales = arrays.cycles, arrays.cycle_of, arrays.scales
        self.allowed, self.offsets, self.weights = arrays.allowed, arrays.offsets, arrays.weights
        self.base, self.capacity, self.price = arrays.base, arrays.capacity, arrays.overload_price()
        self.size, self.children = size, max(1, round(REPLACEMENT * size))
        self.genes = np.empty((size, self.machines), np.int32)
        self.brood = np.empty((self.children + 1, self.machines), np.int32)
        self.best = np.empty(self.machines, np.int32)
        self.costs, self.wheel, self.loads = np.empty(size), np.empty(size), np.empty_like(arrays.base)
        self.best_objective = self.best_overload = INFINITY
        cdef int member, machine
        for member in range(self.size):
            for machine in range(self.machines):
                self.genes[member, machine] = self.random_start(machine)
            self.costs[member] = self.evaluate(&self.genes[member, 0])

    def best_starts(self):
        return np.array(self.best)

    def evolve(self, int generations):
        cdef int child
        cdef int64_t[::1] worst
        costs = np.asarray(self.costs)
        for _ in range(generations):
            self.fill_wheel()
            for child in range(0, self.children, 2):
                self.cross(&self.brood[child, 0], &self.brood[child + 1, 0])
            worst = costs.argpartition(self.size - self.children)[self.size - self.children :]
            for child in range(self.children):
                self.mutate(&self.brood[child, 0])
                self.costs[worst[child]] = self.evaluate(&self.brood[child, 0])
                memcpy(&self.genes[worst[child], 0], &self.brood[child, 0], self.machines * sizeof(int))

    cdef inline int random_start(self, int machine) noexcept:
        cdef int64_t first = self.offsets[machine]
        return self.allowed[first + below(&self.rng, self.offsets[machine + 1] - first)]

    cdef void fill_wheel(self) noexcept:
        cdef int member
        cdef double worst = 0, total = 0
        for member in range(self.size):
            worst = max(worst, self.costs[member])
        for member in range(self.size):
            total += worst - self.costs[member] + 1e-9 * worst
            self.wheel[member] = total

    cdef int* spin(self) noexcept:
        cdef double mark = unit(&self.rng) * self.wheel[self.size - 1]
        cdef int low = 0, span = self.size, half
        while span > 1:
            half = span // 2
            low += half * (self.wheel[low + half - 1] < mark)
            span -= half
        return &self.genes[low, 0]

    cdef void cross(self, int* first, int* second) noexcept:
        cdef int* mother = self.spin()
        cdef int* father = self.spin()
        cdef bint crossing = unit(&self.rng) <= CROSSOVER_RATE
        cdef uint64_t bits = 0
        cdef int machine, exchanged
        for machine in range(self.machines):
            if crossing and machine % 64 == 0:
                bits = draw(&self.rng)
            exchanged = (mother[machine] ^ father[machine]) & -<int>(bits & 1)
            first[machine], second[machine] = mother[machine] ^ exchanged, father[machine] ^ exchanged
            bits >>= 1

    cdef void mutate(self, int* genes) noexcept:
        """Jumps from one flipped gene to the next, instead of drawing for each."""
        cdef int machine = -1
        while True:
            machine += 1 + <int>(log(unit(&self.rng)) / log(1 - MUTATION_RATE))
            if machine >= self.machines:
                return
            genes[machine] = self.random_start(machine)

    cdef double evaluate(self, int* genes) noexcept:
        cdef int machine, r, t, periods = self.periods
        cdef double scale, mean, squares, objective = 0, overload = 0
        cdef double* row
        cdef double* window
        memcpy(&self.loads[0, 0], &self.base[0, 0], self.resources * periods * sizeof(double))
        for machine in range(self.machines):
            scale = self.scales[machine]
            for r in range(self.resources):
                row, window = &self.loads[r, 0], &self.cycles[self.cycle_of[machine], r, genes[machine]]
                for t in range(periods):
                    row[t] += scale * window[t]
        for r in range(self.resources):
            row, mean, squares = &self.loads[r, 0], 0, 0
            for t in range(periods):
                mean += row[t]
            mean /= periods
            for t in range(periods):
                squares += (row[t] - mean) * (row[t] - mean)
                overload += max(row[t] - self.capacity[r, t], 0.0)
            objective += self.weights[r] * squares / periods
        if overload < self.best_overload or (overload == self.best_overload and objective < self.best_objective):
            self.best_objective, self.best_overload = objective, overload
            memcpy(&self.best[0], genes, self.machines * sizeof(int))
        return objective + self.price * overload
