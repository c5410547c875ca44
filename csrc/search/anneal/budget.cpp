#include "search/anneal/budget.hpp"

namespace pmsp {
namespace {

// On two threads: under a second up to 70 machines, and a few seconds from 500 on. A unit of work takes
// longer once a plant outgrows the caches, so larger plants get more time from the same budget.
double annealing_work(const Problem& problem) {
    const double machines = count_of(problem.movable());
    double plans = 1;
    for (const int machine : problem.movable())
        plans = std::min(1e9, plans * count_of(problem.options(machine)));
    // Calendars leave a job little room, and settle sooner.
    const bool cycles = std::ranges::all_of(problem.patterns(), &Pattern::is_cycle);
    const double large = (cycles ? 4.5e6 : 1.4e6) * std::min(machines, 500.0);
    return std::max(std::min(3e8, 1e7 + (2e4 * plans)), plans < 1e9 ? 0 : large);
}

}  // namespace

Budget::Budget(Run& run)
    : run_(&run),
      sweep_(30.0 * std::max(32, count_of(run.problem().movable()))),
      rate_(0.5e9 * run.settings().threads),
      clock_(run.control().elapsed()) {
    run.default_to(annealing_work(run.problem()) / sweep_);
}

void Budget::spend(double work) {
    run_->advance(work / sweep_);
    spent_ += work;
    const double now = run_->control().elapsed();
    if (now - clock_ < 0.002) return;
    rate_ = (0.7 * rate_) + (0.3 * std::exchange(spent_, 0) / (now - clock_));
    clock_ = now;
}

double Budget::until(double share) const {
    double work = kInfinity;
    if (const auto iterations = run_->settings().iterations)
        work = ((share * *iterations) - run_->iterations()) * sweep_;
    if (const auto seconds = run_->control().seconds()) {
        work = std::min(work, ((share * *seconds) - run_->control().elapsed()) * rate_);
    }
    return std::max(work, 0.0);
}

int lanes_of(Run& run) {
    if (run.control().seconds()) return run.settings().threads;
    return run.problem().machines() > 2000 ? 2 : 4;  // a huge plant needs its chains long
}

}  // namespace pmsp
