"""A plain annealer over single visits: it moves one visit, or an asset's whole stop, to a day in its window."""

from libc.math cimport log
from libc.stdint cimport uint64_t

from rng cimport below, unit

import numpy as np

# Days weigh this much against weeks.
cdef double DAY_SHARE = 0.02


cdef class Annealer:
    cdef uint64_t rng
    cdef int[::1] period_of, asset, craft, earliest, latest, least_gap, most_gap, stop_limits, stops, moved
    cdef int[::1] by_asset, asset_offsets, calendar
    cdef unsigned char[::1] is_first
    cdef unsigned char[:, ::1] begins
    cdef int[:, ::1] at_stop
    cdef double[::1] hours, weights
    cdef double[:, ::1] weeks, days_load
    cdef readonly int[::1] days

    def __init__(self, model, begins, is_first, start, seed):
        self.rng = seed
        self.period_of, self.asset, self.craft, self.calendar = model.period_of, model.asset, model.craft, model.calendar
        self.earliest, self.latest = model.earliest, model.latest
        self.least_gap, self.most_gap = model.least_gap, model.most_gap
        self.stop_limits, self.hours, self.weights = model.stop_limits, model.hours, model.period_weights
        self.begins, self.is_first, self.days = begins, is_first, start.copy()
        self.by_asset = np.argsort(model.asset, kind="stable").astype(np.int32)
        self.asset_offsets = np.concatenate([[0], np.bincount(model.asset).cumsum()]).astype(np.int32)
        self.moved = np.zeros(len(start), np.int32)
        at_stop = np.zeros((len(model.stop_limits), len(model.period_of)), np.int32)
        np.add.at(at_stop, (model.asset, start), 1)
        self.at_stop, self.stops = at_stop, (at_stop > 0).sum(axis=1).astype(np.int32)
        days, weeks = np.zeros((len(model.period_weights), len(model.period_of))), np.zeros(model.period_targets.shape)
        np.add.at(days, (model.craft, start), model.hours)
        np.add.at(weeks, (model.craft, model.period_of[start]), model.hours)
        self.days_load, self.weeks = days, weeks

    cdef inline double add(self, int visit, int day, int sign) noexcept nogil:
        cdef int craft = self.craft[visit], week = self.period_of[day], asset = self.asset[visit]
        cdef double hours = sign * self.hours[visit]
        cdef double change = hours * (2 * self.weeks[craft, week] + hours)
        change += DAY_SHARE * hours * (2 * self.days_load[craft, day] + hours)
        self.weeks[craft, week] += hours
        self.days_load[craft, day] += hours
        self.stops[asset] -= self.at_stop[asset, day] > 0
        self.at_stop[asset, day] += sign
        self.stops[asset] += self.at_stop[asset, day] > 0
        return self.weights[craft] * change

    cdef inline bint gap_holds(self, int visit, int before, int after) noexcept nogil:
        return self.least_gap[visit] <= after - before <= self.most_gap[visit]

    cdef inline bint may_go(self, int visit, int day) noexcept nogil:
        if not (self.earliest[visit] <= day <= self.latest[visit] and self.begins[self.calendar[visit], day]):
            return False
        if not self.is_first[visit] and not self.gap_holds(visit, self.days[visit - 1], day):
            return False
        if visit + 1 < self.days.shape[0] and not self.is_first[visit + 1]:
            return self.gap_holds(visit + 1, day, self.days[visit + 1])
        return True

    def walk(self, long trials, double temperature):
        """Try this many moves."""
        cdef int visit, other, asset, old, new, count, index
        cdef double change
        cdef bint allowed
        with nogil:
            for _ in range(trials):
                visit = below(&self.rng, self.days.shape[0])
                asset, old = self.asset[visit], self.days[visit]
                new = self.earliest[visit] + below(&self.rng, self.latest[visit] - self.earliest[visit] + 1)
                if new == old or not self.may_go(visit, new):
                    continue
                self.moved[0], count, allowed = visit, 1, True
                if not self.at_stop[asset, new] and self.at_stop[asset, old] > 1:
                    for index in range(self.asset_offsets[asset], self.asset_offsets[asset + 1]):
                        other = self.by_asset[index]
                        if other != visit and self.days[other] == old:
                            allowed = allowed and self.may_go(other, new)
                            self.moved[count] = other
                            count += 1
                if not allowed:
                    continue
                change = 0
                for index in range(count):
                    change += self.add(self.moved[index], old, -1) + self.add(self.moved[index], new, 1)
                allowed = self.stops[asset] <= self.stop_limits[asset] and change < -temperature * log(unit(&self.rng))
                for index in range(count):
                    if allowed:
                        self.days[self.moved[index]] = new
                    else:
                        self.add(self.moved[index], new, -1)
                        self.add(self.moved[index], old, 1)
