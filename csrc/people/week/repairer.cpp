#include "people/week/repairer.hpp"

#include <utility>

namespace pmsp::people {
namespace {

constexpr int kMostPeopleAdded = 3, kMostJobsCleared = 24, kMostNewcomers = 4, kNewcomerDraws = 16;

void shuffle(std::vector<int>& items, Rng& rng) {
    for (int at = count_of(items) - 1; at > 0; --at) std::swap(items[at], items[rng.below(at + 1)]);
}

}  // namespace

Repairer::Repairer(const Model& model, const Terms& terms)
    : model_(&model), terms_(&terms), state_(model, terms), starts_(model.teams.size(), {0, 0}) {}

void Repairer::offer(int job) {
    state_.begin();
    people_.clear();
    days_.clear();
    follows_asset_ = true;
    may_pay_ = false;
    Rng rng(job);
    state_.unseat(job);
    insert(job, false, rng);
    if (state_.change().ranked >= 0) state_.undo();
}

bool Repairer::repair(Rng rng, bool packs, bool keeps) {
    state_.begin();
    people_.clear();
    days_.clear();
    const bool is_for_wanting = !state_.wanting().empty() && rng.chance(packs ? 0.7 : 0.2);
    const int focus = is_for_wanting ? pick_wanting(rng) : rng.below(count_of(model_->jobs));
    const std::vector<Choice>& choices = terms_->jobs[focus].choices;
    if (choices.empty()) return false;
    // A job's cheap days are tried most.
    const int other_day = choices[std::min(rng.below(count_of(choices)), rng.chance(0.5) ? 0 : kNever)].day;
    const bool stays = state_.is_seated(focus) && !is_for_wanting && rng.chance(0.7);
    const int best_gain = state_.wanting().empty() ? kNever : state_.wanting()[0].first;
    clear_for(focus, stays ? state_.booking(focus).day : other_day, rng);
    refill(focus, best_gain, rng);

    const Change change = state_.change();
    const bool gathers = packs && is_for_wanting;
    const std::array<std::int64_t, 4> terms{
        change.ranked, gathers ? 0 : change.other_craft, gathers ? 0 : change.scatter,
        gathers ? -change.uneven_days : change.uneven_weeks + change.uneven_days};
    const bool is_good = terms < decltype(terms){};
    if (!is_good || !keeps) state_.undo();
    return is_good;
}

// Mostly from the best rank that has any, since gains in the others cannot make up for it.
int Repairer::pick_wanting(Rng& rng) const {
    const auto& wanting = state_.wanting();
    const auto best =
        std::ranges::upper_bound(wanting, std::pair(wanting[0].first, kNever)) - wanting.begin();
    return wanting[rng.below(rng.chance(0.5) ? static_cast<int>(best) : count_of(wanting))].second;
}

// Someone who could work on the job that day, more often with time to spare; or -1.
int Repairer::pick_person(int job, int day, Rng& rng) const {
    const std::span seats = model_->seats_of(model_->jobs[job]);
    if (seats.empty()) return -1;
    const std::vector<Arc>& arcs = model_->needs[rng.pick(seats).need];
    int best = -1;
    for (int draws = 6, found = 1 + rng.below(3); draws > 0 && found > 0; --draws) {
        const int person = rng.pick(arcs).team;
        const bool is_cleared =
            state_.jobs_of(person, day).empty() && std::ranges::count(people_, person) > 0;
        if (terms_->minutes[day][person] == 0 || is_cleared) continue;
        if (best < 0 || state_.free_minutes(person, day) > state_.free_minutes(best, day)) best = person;
        --found;
    }
    return best;
}

void Repairer::clear_for(int job, int day, Rng& rng) {
    const auto clear_people_of = [&](int other) {
        for (const Stretch& stretch : std::vector(state_.booking(other).stretches)) {
            if (count_of(state_.touched()) < kMostJobsCleared)
                clear(stretch.team, terms_->day_of(stretch.team, stretch.begin), rng);
        }
        state_.unseat(other);
    };
    // A job with several people seldom finds its place again, so most changes work around those.
    clears_shared_ = rng.chance(0.15) ? 1 : 0;
    clears_own_ = clears_shared_ > 0 || rng.chance(0.4) ? 1 : 0.4;
    days_.push_back(day);
    clear_people_of(job);
    const std::vector<int>& mates = terms_->jobs_of_asset[model_->jobs[job].asset];
    if (mates.size() > 1 && rng.chance(0.5)) clear_people_of(rng.pick(mates));
    if (const std::vector<int>& rivals = terms_->jobs[job].rivals; !rivals.empty())
        state_.unseat(rng.pick(rivals));
    if (const std::vector<int>& before = model_->jobs[job].before; !before.empty() && rng.chance(0.5))
        clear_people_of(rng.pick(before));
    int crew = 0;
    for (const Seat& seat : model_->seats_of(model_->jobs[job])) crew += seat.count;
    for (int left = state_.touched().empty() || days_.size() > 1 ? crew : 1; left > 0; --left)
        clear(pick_person(job, day, rng), day, rng);
    // Then people who could take over what those had, on its day or on another that it may have.
    for (int left = rng.below((rng.chance(0.1) ? 3 * kMostPeopleAdded : kMostPeopleAdded) + 1);
         left > 0 && !state_.touched().empty(); --left) {
        const int other = rng.pick(state_.touched());
        const int its_day = rng.chance(0.75) ? rng.pick(days_) : rng.pick(terms_->jobs[other].choices).day;
        if (count_of(state_.touched()) < kMostJobsCleared)
            clear(pick_person(other, its_day, rng), its_day, rng);
    }
}

void Repairer::clear(int person, int day, Rng& rng) {
    if (person < 0) return;
    if (std::ranges::count(people_, person) == 0) people_.push_back(person);
    if (!is_cleared(day)) days_.push_back(day);
    for (const int job : std::vector(state_.jobs_of(person, day))) {
        const bool is_shared = state_.booking(job).stretches.size() > 1;
        if (rng.chance(is_shared ? clears_shared_ : clears_own_)) state_.unseat(job);
    }
}

void Repairer::refill(int focus, int best_gain, Rng& rng) {
    follows_asset_ = rng.chance(0.7);
    may_pay_ = days_.size() > 1 && rng.chance(0.3);
    asking_ = static_cast<Asking>(rng.below(kAskings));
    shuffle(people_, rng);
    // An asset's jobs come together, and often the large ones first.
    const std::uint64_t salt = rng.bits();
    const double by_size = rng.chance(0.5) ? 2 * rng.unit() : 0;
    turns_.clear();
    const auto enter = [&](int job) {
        if (state_.is_seated(job) || std::ranges::count(turns_, job, &Turn::job) > 0) return;
        const Job& own = model_->jobs[job];
        const double key = Rng(salt, follows_asset_ ? own.asset : job).unit() + (0.01 * rng.unit());
        turns_.push_back(
            {terms_->jobs[job].rank, key - (by_size * static_cast<double>(own.work) / 480), job});
    };
    for (const int job : state_.touched()) enter(job);
    const int cleared = count_of(turns_);
    enter(focus);
    if (rng.chance(0.5)) {
        // The others must find room around it, even those that rank higher.
        *std::ranges::find(turns_, focus, &Turn::job) = {-1, 0, focus};
    }
    for (int draws = kNewcomerDraws;
         draws > 0 && count_of(turns_) < cleared + kMostNewcomers && !state_.wanting().empty(); --draws) {
        const int job = pick_wanting(rng);
        if (std::ranges::any_of(terms_->jobs[job].choices,
                                [&](const Choice& choice) { return is_cleared(choice.day); }))
            enter(job);
    }
    for (int at = cleared; at < count_of(turns_); ++at) turns_[at].is_new = turns_[at].job != focus;
    std::ranges::sort(turns_);
    for (std::size_t at = 0; at < turns_.size(); ++at) {
        const Turn turn = turns_[at];
        if (state_.is_seated(turn.job)) continue;
        if (!insert(turn.job, turn.is_new, rng)) {
            if (terms_->jobs[turn.job].rank < best_gain) return;
            continue;
        }
        // Those that have missed their turn while they waited for this one get another.
        for (const int later : model_->jobs[turn.job].after) turns_.push_back({0, 0, later});
    }
}

bool Repairer::insert(int job, bool nearby, Rng& rng) {
    const std::vector<int>& mates = terms_->jobs_of_asset[model_->jobs[job].asset];
    choices_.clear();
    for (const Choice& choice : terms_->jobs[job].choices) {
        // Elsewhere there is seldom room for a job that may be left out.
        if ((nearby || (terms_->jobs[job].rank > 0 && !days_.empty())) && !is_cleared(choice.day)) continue;
        const bool joins = follows_asset_ && std::ranges::any_of(mates, [&](int mate) {
                               return state_.booking(mate).day == choice.day;
                           });
        choices_.push_back({{may_pay_ && is_cleared(choice.day) ? 0 : choice.price, joins ? 0 : 1,
                             (rng.below(1 << 16) * terms_->days) + choice.day},
                            choice});
    }
    std::ranges::sort(choices_, {}, [](const auto& each) { return each.first; });
    return std::ranges::any_of(choices_, [&](const auto& each) {
        line_up(each.second.day, rng);
        return insert_on(job, each.second, nearby);
    });
}

void Repairer::line_up(int day, Rng& rng) {
    if (asking_ == kAtRandom) shuffle(people_, rng);
    if (asking_ == kLeastBusy)
        std::ranges::sort(people_, {},
                          [&](int person) { return std::pair(state_.busy_share(person, day), person); });
}

bool Repairer::insert_on(int job, Choice choice, bool nearby) {
    const Wish anyone = terms_->wish_for(*model_, job, choice.day);
    for (const int person : joined_) starts_[person] = {0, 0};
    joined_.clear();
    std::size_t tried = 0;
    const auto seat = [&](std::span<const Span> starts, bool own_craft) {
        Wish wish = anyone;
        wish.starts = starts;
        wish.own_craft = own_craft;
        return state_.seat(job, choice, wish);
    };
    const auto seat_joined = [&] {
        return std::exchange(tried, joined_.size()) < joined_.size() && seat(starts_, true);
    };
    // A job that takes several shifts is not kept to a few people, for whom it would wait.
    if (terms_->jobs[job].is_whole) {
        if (follows_asset_) {
            for (const int mate : terms_->jobs_of_asset[model_->jobs[job].asset]) {
                for (const Stretch& stretch : state_.booking(mate).stretches)
                    join(job, stretch.team, choice.day);
            }
            if (seat_joined()) return true;
        }
        for (const int person : people_) {
            join(job, person, choice.day);
            if (asking_ != kSoonest && seat_joined()) return true;
        }
        if (seat_joined()) return true;
        if (nearby) return !joined_.empty() && seat(starts_, false);
    }
    return seat(anyone.starts, true) || seat(anyone.starts, false);
}

void Repairer::join(int job, int person, int day) {
    if (starts_[person].end > 0 || state_.free_minutes(person, day) < terms_->jobs[job].shortest) return;
    starts_[person] = terms_->day_spans[day][person];
    joined_.push_back(person);
}

}  // namespace pmsp::people
