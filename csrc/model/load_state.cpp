#include "model/load_state.hpp"

#include "kernels/dispatch.hpp"

namespace pmsp {
namespace {

constexpr int kOptionsPerDraw = 12;

double positive(double value) { return value > 0 ? value : 0; }

template <bool Limits>
double sparse_change(const Pattern& pattern, int option, double scale, const double* load,
                     const CellCosts costs) {
    double change = 0;
    pattern.for_each_entry(option, [&](int cell, double amount) {
        const double before = load[cell];
        const double after = before + (scale * amount);
        const double old_deviation = std::max(before - costs.pivot[cell], costs.floor);
        const double new_deviation = std::max(after - costs.pivot[cell], costs.floor);
        double term = costs.weight[cell] * (new_deviation - old_deviation) * (new_deviation + old_deviation);
        if constexpr (Limits) {
            term += costs.penalty[cell] *
                    (positive(after - costs.limit[cell]) - positive(before - costs.limit[cell]));
        }
        change += term;
    });
    return change;
}

}  // namespace

LoadState::LoadState(const CostModel& cost_model)
    : State(cost_model.problem()),
      cost_model_(&cost_model),
      pricer_(cost_model),
      load_(problem_->cells()),
      surplus_(problem_->shape().resources) {}

void LoadState::reset(std::span<const Option> plan, std::span<const double> bias) {
    set_plan(plan);
    problem_->fill_load(plan_, load_.data());
    rescore(bias);
    charge(reset_work(*cost_model_));
}

void LoadState::rescore(std::span<const double> bias) {
    costs_ = cost_model_->costs();
    if (!bias.empty()) {
        biased_pivot_.assign(costs_.pivot, costs_.pivot + problem_->cells());
        kernels().add(biased_pivot_.data(), bias.data(), -1, problem_->cells());
        costs_.pivot = biased_pivot_.data();
    }
    std::ranges::fill(surplus_, 0);
    for (int cell = 0; cost_model_->tracks_means() && cell < problem_->cells(); ++cell) {
        surplus_[cell % surplus_.size()] += load_[cell] - costs_.pivot[cell];
    }
    pricer_.follow_pivots(costs_);
    show_pricer();
    mean_term_ = mean_term();
    energy_ = kernels().cost(load_.data(), load_.data(), 0, costs_, 0, problem_->cells()) - mean_term_;
}

// sum (load - mean)^2 = sum (load - pivot)^2 - surplus^2 / periods
double LoadState::mean_term() const {
    double term = 0;
    for (int r = 0; r < count_of(surplus_); ++r) term += costs_.weight[r] * surplus_[r] * surplus_[r];
    return term / problem_->shape().periods;
}

double LoadState::mean_term_change(int machine, int option, double scale) const {
    const double* totals = cost_model_->totals(problem_->machine(machine).pattern, option);
    double change = 0;
    for (int r = 0; r < count_of(surplus_); ++r) {
        change += costs_.weight[r] * scale * totals[r] * ((2 * surplus_[r]) + (scale * totals[r]));
    }
    return change / problem_->shape().periods;
}

double LoadState::cost_of(int machine, int option, double sign) {
    const Pattern& pattern = problem_->pattern_of(machine);
    const double scale = sign * problem_->machine(machine).scale;
    double change = 0;
    if (pattern.is_dense()) {
        pattern.for_each_run(option, [&](int first, const double* amounts, int count) {
            change += kernels().cost(load_.data(), amounts, scale, costs_, first, count);
        });
        change -= energy_ + mean_term_;
    } else {
        change = costs_.penalty != nullptr
                     ? sparse_change<true>(pattern, option, scale, load_.data(), costs_)
                     : sparse_change<false>(pattern, option, scale, load_.data(), costs_);
    }
    charge(3 * problem_->row_work(machine));
    return pattern.totals_vary() && cost_model_->tracks_means()
               ? change - mean_term_change(machine, option, scale)
               : change;
}

// A pattern with constant totals leaves the surplus alone: it is always put back.
void LoadState::add(int machine, int option, double sign, double cost) {
    const Pattern& pattern = problem_->pattern_of(machine);
    const double scale = sign * problem_->machine(machine).scale;
    pattern.add_to(load_.data(), option, scale);
    energy_ += cost;
    charge(1.5 * problem_->row_work(machine));
    if (!pattern.totals_vary() || !cost_model_->tracks_means()) return;
    const double* totals = cost_model_->totals(problem_->machine(machine).pattern, option);
    for (int r = 0; r < count_of(surplus_); ++r) surplus_[r] += scale * totals[r];
    mean_term_ = mean_term();
}

double LoadState::put(int machine, int option, double sign) {
    const double cost = cost_of(machine, option, sign);
    add(machine, option, sign, cost);
    return cost;
}

void LoadState::take_out(std::span<const int> machines) {
    for (const int machine : machines) put(machine, plan_[machine], -1);
    show_pricer();
}

void LoadState::put_in(int machine, int option) {
    put(machine, option, 1);
    show_pricer(machine, option);
    set_option(machine, option);
}

bool LoadState::pricer_pays(int machine, int tries) const {
    return pricer_ && pricer_.draw_work(machine) < 3 * tries * problem_->row_work(machine);
}

void LoadState::put_in_best(int machine, int tries, Rng& rng) {
    const auto options = problem_->options(machine);
    const int count = count_of(options);
    if (pricer_pays(machine, count)) {
        charge(pricer_.draw_work(machine));
        put_in(machine, pricer_.cheapest_option(machine));
        return;
    }
    Move best{.option = plan_[machine]};
    for (int tried = 0; tried < std::min(count, tries); ++tried) {
        const int option = count <= tries ? options[tried] : rng.pick(options);
        if (const double cost = cost_of(machine, option, 1); cost < best.delta)
            best = {.option = option, .delta = cost};
    }
    put_in(machine, best.option);
}

double LoadState::delta(int machine, int option) {
    const double lifted = put(machine, plan_[machine], -1);
    const double change = lifted + cost_of(machine, option, 1);
    add(machine, plan_[machine], 1, -lifted);
    return change;
}

Move LoadState::draw_move(int machine, double threshold, Rng& rng) {
    const auto options = problem_->options(machine);
    const int count = count_of(options);
    const int from = plan_[machine];
    // A sample sees fewer options, so it must be much the cheaper.
    if (pricer_pays(machine, 3 + std::min(count, 4 * kOptionsPerDraw))) {
        charge(pricer_.draw_work(machine));
        return pricer_.draw_move(machine, from, threshold, rng);
    }
    const double lifted = put(machine, from, -1);
    Move move;
    // At times the sample surrounds the present option, since long jobs move best in small steps.
    int index = rng.below(count);
    if (count > 2 * kOptionsPerDraw && (rng.bits() & 3) == 0) {
        index = static_cast<int>(std::ranges::lower_bound(options, from) - options.begin());
        index = (index + count - 1 - rng.below(kOptionsPerDraw)) % count;
    }
    for (int tried = 0, seen = 0; tried < std::min(count, kOptionsPerDraw); ++tried) {
        index = index + 1 == count ? 0 : index + 1;
        if (options[index] == from) continue;
        const double change = lifted + cost_of(machine, options[index], 1);
        if (change < threshold && rng.below(++seen) == 0) move = {.option = options[index], .delta = change};
    }
    add(machine, from, 1, -lifted);
    return move;
}

double LoadState::pair_delta(int first, int first_to, int second, int second_to) {
    if (pricer_ && pricer_.pair_work() < 10 * (problem_->row_work(first) + problem_->row_work(second))) {
        charge(pricer_.pair_work());
        return pricer_.pair_delta({{{.machine = first, .from = plan_[first], .to = first_to},
                                    {.machine = second, .from = plan_[second], .to = second_to}}});
    }
    double change = put(first, plan_[first], -1);
    change += put(second, plan_[second], -1);
    change += put(first, first_to, 1);
    const double last = cost_of(second, second_to, 1);
    add(first, first_to, -1, 0);
    add(second, plan_[second], 1, 0);
    add(first, plan_[first], 1, -change);
    return change + last;
}

void LoadState::apply(int machine, int option) {
    const int from = plan_[machine];
    put(machine, from, -1);
    put_in(machine, option);
    if (!problem_->pattern_of(machine).is_dense()) show_pricer(machine, from);
}

void LoadState::show_pricer() {
    for (int cell = 0; pricer_ && cell < problem_->cells(); ++cell) pricer_.copy(cell, load_[cell], costs_);
}

void LoadState::show_pricer(int machine, int option) {
    if (!pricer_) return;
    const Pattern& pattern = problem_->pattern_of(machine);
    pattern.for_each_entry(option,
                           [&](int cell, double /*amount*/) { pricer_.copy(cell, load_[cell], costs_); });
    charge(pattern.entries());
}

void LoadState::swap_twins(int first, int second) {
    const int option = plan_[first];
    apply(first, plan_[second]);
    apply(second, option);
}

Score LoadState::score_against(const Score& record) {
    if (cost_model_->is_exact() && record.feasible() && energy_ >= record.objective) return {};
    charge(10 + (problem_->cells() * (problem_->peak() || problem_->totals_vary() ? 0.8 : 0.15)));
    return problem_->score_load(load_.data());
}

}  // namespace pmsp
