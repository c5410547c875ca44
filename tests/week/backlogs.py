"""Seeded backlogs, a slow check of a filled week, and the best week by SCIP, apart from the product."""

import math
import random
from collections import Counter, defaultdict

import pyscipopt

from pmsp import BacklogOrder
from tests.visits.reference import DAY


def random_backlog(rng: random.Random, site, count):
    assets = [*dict.fromkeys(job.asset for job in site.jobs), "Roof", "Yard"]
    rows = []
    for number in range(count):
        fields = {"order": f"W{rng.randrange(10**9)}", "asset": rng.choice(assets), "job": f"Repair {number}"}
        fields |= {
            "priority": rng.choice([1, 2, 2, 3, 3, None]),
            "state": rng.choice(["ready"] * 9 + ["waiting"]),
        }
        fields |= {
            name: site.start + rng.randrange(-3, 10) * DAY
            for name in ("earliest", "latest")
            if rng.random() < 0.15
        }
        crafts = (
            rng.sample(["Fitter", "Electrician"], 2)
            if rng.random() < 0.1
            else [rng.choice(["Fitter"] * 3 + ["Electrician"])]
        )
        for craft in crafts:
            hours = rng.choice([1, 1.5, 2, 3, 3.5, 4, 5, 6, 7, 8, 12])
            rows.append(BacklogOrder(hours=hours, craft=craft, crew=rng.choice([1] * 6 + [2]), **fields))
    return rows


class WeekToFill:
    """The rules of the backlog in one week, around the visits of `planned`."""

    def __init__(self, site, backlog, planned):
        self.site, self.days = site, [site.start + n * DAY for n in range(7)]
        self.orders = defaultdict(list)
        for row in backlog:
            self.orders[row.order].append(row)
        self.pm, self.down = Counter(), defaultdict(set)
        timed = any(job.downtime for job in site.jobs if job.standby_group)
        for work in (work for work in planned if work.kind == "pm"):
            self.pm[work.craft, work.date] += work.hours
            if any(
                job.standby_group and (job.downtime or not timed)
                for job in site.jobs
                if (job.asset, job.name) == (work.asset, work.job)
            ):
                self.down[work.date].add(work.asset)
        self.standby = {job.asset for job in site.jobs if job.standby_group}
        self.lines = {job.asset: job.line for job in site.jobs if job.line}

    def free(self, craft, day):
        return max(self.site.available(craft, day) - self.pm[craft, day], 0)

    def is_due(self, name):
        return bool(latest := self.orders[name][0].latest) and latest <= self.days[-1]

    def standing(self, name):
        return not self.is_due(name), self.orders[name][0].priority or math.inf

    def ways(self, name):
        """The lists of days on which the order may be worked."""
        site, rows = self.site, self.orders[name]
        head, days = rows[0], [day for day in self.days if site.is_open(day)]
        span = max(math.ceil(row.hours / row.crew / (site.rules["hours_per_day"] or 8)) for row in rows)
        for own in (days[n : n + span] for n in range(len(days) - span + 1)):
            if (
                head.state == "ready"
                and own[0] >= (head.earliest or own[0])
                and all(row.crew <= site.people(row.craft, day) < math.inf for row in rows for day in own)
                and all(site.rate(self.lines.get(head.asset), day) is not None for day in own)
                and not (head.asset in self.standby and any(self.down[day] - {head.asset} for day in own))
            ):
                yield own

    def fits(self, chosen):
        loads, down = Counter(), defaultdict(set)
        for name, days in chosen.items():
            for row in self.orders[name]:
                for day in days:
                    loads[row.craft, day] += row.hours / len(days)
                    down[day] |= {row.asset} & self.standby
        return all(hours <= self.free(*cell) + 1e-6 for cell, hours in loads.items()) and all(
            len(assets) < 2 for assets in down.values()
        )

    def chosen_in(self, planned):
        chosen = defaultdict(set)
        for work in (work for work in planned if work.kind == "backlog"):
            chosen[work.id].add(work.date)
        return {name: sorted(days) for name, days in chosen.items()}

    def faults(self, week):
        chosen = self.chosen_in(week.orders)
        if sorted([*chosen, *(order.id for order in week.left_out)]) != sorted(self.orders):
            yield "an order is lost or doubled", chosen
        yield from (
            ("an order breaks a rule", name) for name in chosen if chosen[name] not in list(self.ways(name))
        )
        if not self.fits(chosen) and not self.site.rules["capacity"]:
            yield "the week is too full", chosen
        for name in self.orders.keys() - chosen.keys() if not self.site.rules["capacity"] else ():
            before = {
                other: days for other, days in chosen.items() if self.standing(other) <= self.standing(name)
            }
            if any(self.fits(before | {name: days}) for days in self.ways(name)):
                yield "an order gives way to a lower one, or to none", name

    def worth(self, name, days):
        """What the order adds to each aim. Aims compare in the order of their keys."""
        hours, (is_later, priority) = sum(row.hours for row in self.orders[name]), self.standing(name)
        on_time = not is_later and days[-1] <= self.orders[name][0].latest
        return Counter({(2 * is_later, priority): hours} | ({(1, priority): hours} if on_time else {}))

    def best_worth(self):
        options = [(name, days) for name in self.orders for days in self.ways(name)]
        best = {}
        for aim in sorted({aim for option in options for aim in self.worth(*option)}):
            model, taken = self._model(options)

            def total(aim, taken=taken):
                return pyscipopt.quicksum(
                    self.worth(*each)[aim] * x for each, x in zip(options, taken, strict=True)
                )

            for earlier, hours in best.items():
                model.addCons(total(earlier) >= hours - 1e-6)
            model.setObjective(total(aim), "maximize")
            model.optimize()
            best[aim] = round(model.getObjVal(), 3)
        return +Counter(best)

    def _model(self, options):
        model = pyscipopt.Model()
        model.hideOutput()
        taken, terms = [model.addVar(vtype="B") for _ in options], defaultdict(list)
        is_down = {(asset, day): model.addVar(vtype="B") for asset in self.standby for day in self.days}
        for (name, days), x in zip(options, taken, strict=True):
            terms[name].append(x)
            for row in self.orders[name]:
                for day in days:
                    terms[row.craft, day].append(row.hours / len(days) * x)
                    if row.asset in self.standby:
                        model.addCons(x <= is_down[row.asset, day])
        for key, own in terms.items():
            model.addCons(pyscipopt.quicksum(own) <= (1 if key in self.orders else self.free(*key) + 1e-7))
        for day in self.days if self.standby else ():
            model.addCons(pyscipopt.quicksum(is_down[asset, day] for asset in self.standby) <= 1)
        return model, taken
