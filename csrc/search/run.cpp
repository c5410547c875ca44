#include "search/run.hpp"

#include "search/plans.hpp"

namespace pmsp {

Run::Run(const Problem& problem, const Settings& settings, Control& control)
    : problem_(&problem), settings_(settings), control_(&control), scales_(problem), rng_(settings.seed) {
    Options first = random_plan(problem, rng_);
    Options today = first;
    bool has_current = false;
    for (int machine = 0; machine < problem.machines(); ++machine) {
        if (const int current = problem.machine(machine).current; problem.allows(machine, current)) {
            first[machine] = today[machine] = static_cast<Option>(current);
            has_current = warm_ = true;
        }
        if (problem.allows(machine, settings.initial[machine])) {
            first[machine] = static_cast<Option>(settings.initial[machine]);
            warm_ = true;
        }
    }
    limit_moves(problem, first, rng_);
    replace_best(first);
    if (has_current && today != first) offer(today);
}

void Run::confine_to(const Problem& problem) {
    problem_ = &problem;
    offer(within_options(problem, best_, rng_));
}

Score Run::offer(std::span<const Option> plan) {
    const Score score = problem_->score(plan);
    if (score < best_score_) {
        best_.assign(plan.begin(), plan.end());
        best_score_ = score;
        improved_ = true;
    }
    return score;
}

void Run::replace_best(std::span<const Option> plan) {
    best_.assign(plan.begin(), plan.end());
    best_score_ = problem_->score(plan);
    control_->publish(0, best_score_);
}

void Run::default_to(double iterations) {
    if (!settings_.iterations && !control_->seconds()) settings_.iterations = iterations;
}

void Run::advance(double iterations) {
    iterations_ += iterations;
    if (std::exchange(improved_, false)) improved_at_ = iterations_;
}

double Run::done() const {
    const auto share = [](double used, std::optional<double> limit) {
        if (!limit) return 0.0;
        return used >= *limit ? 1.0 : used / *limit;
    };
    return std::max(share(iterations_, settings_.iterations),
                    share(control_->elapsed(), control_->seconds()));
}

bool Run::finished() {
    const double share = done();
    control_->publish(share, best_score_);
    const bool converged = settings_.patience && iterations_ - improved_at_ >= *settings_.patience;
    const bool good_enough =
        best_score_.feasible() && best_score_.objective <= std::max(settings_.target, 0.0);
    return control_->halted() || share >= 1 || converged || good_enough;
}

}  // namespace pmsp
