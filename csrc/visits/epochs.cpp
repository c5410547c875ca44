#include "visits/epochs.hpp"

#include "search/parallel.hpp"

namespace pmsp::visits {
namespace {

// Below this many visits an epoch is too short to pay for waking a thread.
constexpr int kVisitsForTwoZones = 2'000;
constexpr int kVisitsForFourZones = 200'000;
// A zone must be wide enough for most moves to stay inside it.
constexpr int kPeriodsInAZone = 4;
// Neighbours in memory go to the same thread, so that they share few cache lines with others.
constexpr int kVisitsInADeal = 48;

}  // namespace

Epochs::Epochs(State& state, Control& control, std::uint64_t seed, int threads)
    : state_(&state), model_(state.model), control_(&control), rng_(seed), threads_(threads) {
    find_movable();
}

void Epochs::find_movable() {
    movable_.clear();
    int in_series = 0;
    for (int index = 0; index < count_of(state_->days); ++index) {
        const Visit& visit = model_->visit(index);
        const bool has_choice = visit.series == kNone ? visit.earliest < visit.latest
                                                      : model_->options_of_series(visit.series) > 1;
        if (!has_choice || state_->may_move[visit.group] == 0) continue;
        movable_.push_back(index);
        in_series += visit.series == kNone ? 0 : 1;
    }
    zones_ = movable() < kVisitsForTwoZones ? 1 : movable() < kVisitsForFourZones ? 2 : 4;
    // A whole series never lies in one zone.
    if (3 * in_series > movable() || model_->periods() < kPeriodsInAZone * zones_) zones_ = 1;
    while (count_of(workers_) < std::max(zones_, 2)) workers_.push_back(std::make_unique<Worker>(*state_));
}

// Each zone gets about as many visits as the others.
void Epochs::deal_clusters(int zones) {
    zone_of_.assign(model_->clusters(), 0);
    if (zones == 1) return;
    std::vector<std::pair<int, int>> deals;
    for (int first = 0, end = 0; first < model_->clusters(); first = end) {
        for (int size = 0; size < kVisitsInADeal && end < model_->clusters(); ++end) {
            size += count_of(model_->visits_of_cluster(end));
        }
        deals.emplace_back(first, end);
        std::swap(deals.back(), deals[rng_.below(count_of(deals))]);
    }
    std::vector<int> sizes(zones);
    for (const auto& [first, end] : deals) {
        const auto lightest = std::ranges::min_element(sizes);
        for (int cluster = first; cluster < end; ++cluster) {
            zone_of_[cluster] = static_cast<int>(lightest - sizes.begin());
            *lightest += count_of(model_->visits_of_cluster(cluster));
        }
    }
}

bool Epochs::run(const Epoch& epoch) {
    epoch_seed_ = rng_.bits();
    int zones = epoch.is_split ? zones_ : 1;
    // Nothing but loads ties two clusters together, so without them each zone may use every day.
    const bool needs_own_days = epoch.terms.counts_loads;
    if (!needs_own_days) zones = movable() < kVisitsForTwoZones / 8 ? 1 : count_of(workers_);
    deal_clusters(zones);
    const int first_cut = rng_.below(model_->periods());
    for (int zone = 0; zone < zones; ++zone) {
        auto& own = workers_[zone]->own;
        own.resize(zones > 1 && needs_own_days ? model_->days() : 0);
        for (int day = 0; day < count_of(own); ++day) {
            const int turned = (model_->period_of(day) + first_cut) % model_->periods();
            own[day] = turned * zones / model_->periods() == zone ? 1 : 0;
        }
    }
    parallel_for(zones, threads_, [&](int zone, int /*thread*/) { work(zone, epoch); });
    return std::any_of(workers_.begin(), workers_.begin() + zones,
                       [](const auto& each) { return each->moved; });
}

void Epochs::work(int zone, const Epoch& epoch) {
    Worker& worker = *workers_[zone];
    Terms terms = epoch.terms;
    terms.own = worker.own;
    worker.move.set_terms(terms);
    worker.moved = false;
    worker.visits.clear();
    int dealt = 0;
    for (const int visit : movable_) {
        if (zone_of_[model_->visit(visit).cluster] != zone) continue;
        ++dealt;
        if (worker.move.can_leave(visit)) worker.visits.push_back(visit);
    }
    Rng rng(epoch_seed_ + 1, zone);
    if (!worker.visits.empty() && epoch.sweeps > 0) {
        anneal(worker, epoch.sweeps * dealt, epoch, rng);
    }
    if (epoch.path_share == 0) return;
    const int first = rng.below(model_->groups());
    for (int step = 0; step < model_->groups(); ++step) {
        const int group = (first + step) % model_->groups();
        const auto visits = model_->visits_of_group(group);
        if (visits.empty() || !rng.chance(epoch.path_share)) continue;
        if (zone_of_[model_->visit(visits[0]).cluster] != zone) continue;
        if (control_->halted()) return;
        worker.moved |= worker.paths.improve(group, rng);
    }
}

void Epochs::anneal(Worker& worker, double proposals, const Epoch& epoch, Rng& rng) {
    worker.proposals.begin(worker.visits, epoch.near_share);
    worker.troubled.clear();
    if (epoch.overload > 0) {
        for (const int index : worker.visits) {
            const Visit& visit = model_->visit(index);
            const int day = state_->days[index];
            if (state_->loads.is_overloaded(visit, day) || state_->stops.clashes(visit, day)) {
                worker.troubled.push_back(index);
            }
        }
    }
    const double none_left = epoch.terms.weights.noise.overload - epoch.overload;
    worker.move.overload_change() = 0;
    // In turn, and not at random, so that a large plan is read in the order of its memory.
    int next = rng.below(count_of(worker.visits));
    for (std::int64_t count = 0; count < std::llround(std::ceil(proposals)); ++count) {
        if (count % 512 == 511 && control_->halted()) return;
        const bool in_trouble = !worker.troubled.empty() && rng.below(3) == 0;
        if (!in_trouble) next = next + 1 == count_of(worker.visits) ? 0 : next + 1;
        const int visit = in_trouble ? rng.pick(worker.troubled) : worker.visits[next];
        if (!worker.proposals.propose(visit, rng)) {
            worker.move.drop();
            continue;
        }
        const double heat = epoch.heat.empty() ? 1 : epoch.heat[model_->visit(visit).cluster];
        const double threshold =
            heat * epoch.temperature * Rng::exponential(static_cast<std::uint32_t>(rng.bits()));
        worker.moved |= worker.move.make(threshold);
        if (epoch.overload > 0 && worker.move.overload_change() <= none_left) return;
    }
}

bool Epochs::improve(int group, const Terms& terms) {
    workers_[0]->move.set_terms(terms);
    return workers_[0]->paths.improve(group, rng_);
}

}  // namespace pmsp::visits
