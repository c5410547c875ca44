#include "search/anneal/annealer.hpp"

#include "search/parallel.hpp"
#include "search/plans.hpp"

namespace pmsp {
namespace {

constexpr double kRoundWork = 2e4;    // between two looks at the clock
constexpr double kLongestStep = 4e7;  // per replica, so that Ctrl-C is answered
constexpr int kMostTracked = 2048;    // machines; past that, copying each record costs more than it finds
constexpr double kMostTemperatures = 300;
constexpr double kMostReplicas = 512;

struct Pace {
    double resets_per_step;  // the least work at one temperature
    double selection;        // of the Boltzmann exponent
    double coldest;          // of the knee
};
// Selection in full would leave copies of one replica long before the end.
constexpr Pace kUsualPace{.resets_per_step = 12, .selection = 0.2, .coldest = 0};
// Penalties adapt only between temperatures, and a late rise in them needs some heat to be answered.
constexpr Pace kPaceAtLimits{.resets_per_step = 4, .selection = 1, .coldest = 0.02};

// The drift counts from when the largest machines have settled until the end is near.
double drift_share(double progress) {
    const double fading = std::clamp((0.85 - progress) / 0.15, 0.0, 1.0);
    return std::clamp((progress - 0.1) / 0.1, 0.0, 1.0) * fading * fading;
}

}  // namespace

template <class AnyState>
Annealer<AnyState>::Annealer(Run& run, Budget& budget, const Neighbourhood& neighbourhood,
                             const typename AnyState::Shared& shared)
    : run_(&run),
      budget_(&budget),
      neighbourhood_(&neighbourhood),
      shared_(&shared),
      mix_(neighbourhood, run.scales(), std::is_same_v<AnyState, GramState>),
      overloads_(run.problem(), run.scales(), std::is_same_v<AnyState, LoadState>) {
    for (int worker = 0; worker < run.settings().threads; ++worker) {
        workers_.push_back({.state = AnyState(shared), .overloads = overloads_});
    }
}

template <class AnyState>
int Annealer<AnyState>::population_for(double work, bool resample) const {
    const int lanes = lanes_of(*run_);
    const double machines = count_of(neighbourhood_->by_size);
    const double chain = std::max(3000 * machines * machines, 1000 * reset_work());
    const double wanted = resample ? std::min(work / chain, kMostReplicas) : 0;
    return lanes * std::max(1, static_cast<int>(wanted / lanes));
}

template <class AnyState>
void Annealer<AnyState>::begin(int population, bool from_best) {
    replicas_.assign(population, {});
    tallies_.resize(population);
    for (Replica& replica : replicas_) {
        replica.plan = from_best ? within_options(run_->problem(), run_->best(), run_->rng())
                                 : random_plan(run_->problem(), run_->rng());
    }
    gain_ = 0;
    overloads_.clear();
    readings_.clear();
    record_ = best_ = Score{};
}

template <class AnyState>
double Annealer<AnyState>::highest_temperature() {
    AnyState& state = workers_[0].state;
    state.reset(replicas_[0].plan);
    double largest = 0;
    for (int trial = 0; trial < 64; ++trial) {
        const int machine = neighbourhood_->by_size[trial % count_of(neighbourhood_->by_size)];
        largest = std::max(
            largest, std::abs(state.delta(machine, run_->rng().pick(run_->problem().options(machine)))));
    }
    return largest > 0 ? largest : 1;
}

template <class AnyState>
Score Annealer<AnyState>::calibrate(double until) {
    constexpr double kSpan = 1e-10;
    const double total = budget_->until(until);
    begin(population_for(0, false), false);
    const double least = reset_work() * count_of(replicas_);
    const int steps = static_cast<int>(std::clamp(total / (2 * least), 8.0, 64.0));
    const double highest = highest_temperature();
    range_ = {.hot = highest, .knee = highest * kSpan, .cold = highest * kSpan};
    int still = 0;
    for (int index = 0; index < steps && still < 6 && !run_->finished(); ++index) {
        step(highest * std::pow(kSpan, index / (steps - 1.0)), budget_->until(until) / (steps - index));
        const auto& last = readings_.back();
        const bool frozen = index > 0 && last.mobility == 0 &&
                            std::abs(last.energy - readings_[index - 1].energy) <= 1e-9 * last.energy;
        still = frozen ? still + 1 : 0;
    }
    if (readings_.empty()) return best_;
    range_.learn_hot(readings_);
    refine_range();
    return best_;
}

template <class AnyState>
Range Annealer<AnyState>::range_of_best() {
    AnyState& state = workers_[0].state;
    state.reset(replicas_[0].plan);
    return Range::around(state.energy() / run_->problem().cells());
}

template <class AnyState>
void Annealer<AnyState>::refine_range() {
    if (!readings_.empty()) range_.learn_cold(readings_, count_of(neighbourhood_->by_size));
}

template <class AnyState>
Score Annealer<AnyState>::cool(const Turn& turn) {
    const double began = run_->done();
    const double total = budget_->until(turn.until);
    const int population = population_for(total, turn.resample);
    // Too short a chain would spend itself on coming down from a random plan.
    begin(population, turn.from_best || turn.reheat < 1 || total < 100 * reset_work() * population);
    const Pace pace = sees_limits() ? kPaceAtLimits : kUsualPace;
    Range range = turn.from_best ? range_of_best() : range_;
    range.cold = std::max(range.cold, pace.coldest * range.knee);
    range.deepen(turn.deepen);
    range.hot = range.knee * std::pow(range.hot / range.knee, turn.reheat);
    const double chain = total / population;
    const double steps =
        std::max(std::clamp(chain / (pace.resets_per_step * reset_work()), 4.0, kMostTemperatures),
                 chain / kLongestStep);
    double previous = 0;
    while (run_->done() < turn.until && !run_->finished()) {
        const double progress = (run_->done() - began) / (turn.until - began);
        const double steps_left = std::max(1.0, steps * (1 - progress));
        const double temperature = range.temperature_at(steps_left < 1.5 ? 1 : progress);
        if (turn.resample && previous > 0) resample(pace.selection * ((1 / temperature) - (1 / previous)));
        gain_ = turn.gain * drift_share(progress);
        if (turn.steer)
            turn.steer({.progress = progress, .temperature = temperature, .overloads = &overloads_});
        step(temperature, budget_->until(turn.until) / steps_left);
        previous = temperature;
    }
    return best_;
}

template <class AnyState>
void Annealer<AnyState>::step(double temperature, double work) {
    const int population = count_of(replicas_);
    const double each =
        std::max(std::min(work / population, kLongestStep) - reset_work(), reset_work() + 500);
    const std::uint64_t seed = run_->rng().bits();
    parallel_for(population, run_->threads_for(each * population), [&](int index, int worker) {
        walk(replicas_[index], workers_[worker], temperature, each, Rng(seed, index), tallies_[index]);
    });
    collect(temperature);
}

template <class AnyState>
void Annealer<AnyState>::walk(Replica& replica, Worker& worker, double temperature, double work, Rng rng,
                              Tallies& tallies) {
    AnyState& state = worker.state;
    state.reset(replica.plan, replica.drift.bias(gain_));
    replica.record.score = record_;
    Tallies counted{};
    Walk walk(state, *neighbourhood_, temperature, rng,
              run_->problem().machines() <= kMostTracked && gain_ == 0 ? &replica.record : nullptr);
    const double round = std::max(kRoundWork, 20.0 * overloads_.cells());
    const int rounds = static_cast<int>(std::ceil(work / round));
    for (int index = 1; index <= rounds; ++index) {
        walk.continue_to(work * index / rounds, mix_, counted);
        if (sees_limits()) worker.overloads.count(state.load());
        if (run_->control().halted()) break;
    }
    replica.plan = state.plan();
    replica.energy = state.energy();
    if (gain_ > 0) {
        Array<double> load = state.load();
        replica.energy = state.unbiased_energy(load);
        replica.drift.learn(run_->problem().shape(), std::move(load), gain_);
    } else {
        replica.record.consider(state);
    }
    tallies = counted;
}

template <class AnyState>
void Annealer<AnyState>::collect(double temperature) {
    Tallies sum{};
    double work = reset_work() * count_of(replicas_);
    for (const Tallies& tallies : tallies_) {
        for (int i = 0; i < count_of(mix_.classes()); ++i) {
            sum[i].work += tallies[i].work;
            sum[i].travel += tallies[i].travel;
            sum[i].climb += tallies[i].climb;
            sum[i].trials += tallies[i].trials;
            work += tallies[i].work;
        }
    }
    mix_.learn(sum);

    overloads_.clear();
    for (Worker& worker : workers_) overloads_.take(worker.overloads);

    const Replica& lowest = *std::ranges::min_element(replicas_, {}, &Replica::energy);
    const Record& record = std::ranges::min_element(replicas_, std::less{}, [](const Replica& replica) {
                               return replica.record.score;
                           })->record;
    if (record.score < record_) {
        record_ = record.score;
        best_ = std::min(best_, run_->offer(record.plan));
    }
    // The states' account may be off: by rounding, by a changed metric, or by limits that they do not see.
    best_ = std::min(best_, run_->offer(lowest.plan));
    readings_.push_back({.temperature = temperature,
                         .energy = lowest.energy,
                         .mobility = sum[0].climb / std::max(1.0, sum[0].trials)});
    budget_->spend(work + run_->problem().fill_work());
}

// Systematic resampling by Boltzmann weights. Survivors stay in place, and copies fill the gaps.
template <class AnyState>
void Annealer<AnyState>::resample(double beta_change) {
    const int population = count_of(replicas_);
    const double lowest = std::ranges::min_element(replicas_, {}, &Replica::energy)->energy;
    std::vector<double> cumulative(population);
    double total = 0;
    for (int i = 0; i < population; ++i)
        cumulative[i] = total += std::exp(-std::max(beta_change, 0.0) * (replicas_[i].energy - lowest));
    std::vector<int> copies(population);
    const double offset = run_->rng().unit();
    for (int drawn = 0, i = 0; drawn < population; ++drawn) {
        while (i + 1 < population && cumulative[i] <= (drawn + offset) * total / population) ++i;
        ++copies[i];
    }
    for (int gap = 0, source = 0; gap < population; ++gap) {
        if (copies[gap] > 0) continue;
        while (copies[source] < 2) ++source;
        --copies[source];
        replicas_[gap] = replicas_[source];
    }
}

template class Annealer<GramState>;
template class Annealer<LoadState>;

}  // namespace pmsp
