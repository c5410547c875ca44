#include "people/shutdown/bottlenecks.hpp"

#include <algorithm>
#include <queue>
#include <set>

namespace pmsp::people {
namespace {

using TeamSet = std::vector<std::uint64_t>;

// In words that are compared. It keeps a model with thousands of needs from taking seconds.
constexpr std::int64_t kMostSetWork = 4'000'000;

bool is_within(const TeamSet& part, const TeamSet& whole) {
    return std::ranges::equal(part, whole, [](auto own, auto all) { return (own & ~all) == 0; });
}

bool is_apart(const TeamSet& one, const TeamSet& other) {
    return std::ranges::equal(one, other, [](auto own, auto theirs) { return (own & theirs) == 0; });
}

TeamSet union_of(TeamSet one, const TeamSet& other) {
    for (std::size_t word = 0; word < one.size(); ++word) one[word] |= other[word];
    return one;
}

double load_of(const Bottleneck& each) { return static_cast<double>(each.work) / std::max(each.size, 1); }

}  // namespace

int Bottleneck::crew_of(const Model& model, const Job& job) const {
    int crew = 0;
    for (const Seat& seat : model.seats_of(job)) crew += holds[seat.need] ? seat.count : 0;
    return crew;
}

std::vector<Bottleneck> find_bottlenecks(const Model& model, int most) {
    const int needs = count_of(model.needs);
    const int words = (count_of(model.teams) / 64) + 1;
    std::vector<TeamSet> teams_of(needs, TeamSet(words));
    std::vector<std::int64_t> work_of(needs);
    for (const Seat& seat : model.seats)
        work_of[seat.need] += std::int64_t{seat.count} * model.rows[seat.row].length;
    TeamSet everyone(words);
    for (int need = 0; need < needs; ++need) {
        for (const Arc& arc : model.needs[need]) teams_of[need][arc.team / 64] |= 1ULL << (arc.team % 64);
        everyone = union_of(everyone, teams_of[need]);
    }

    std::vector<Bottleneck> found;
    std::set<TeamSet> seen;
    std::priority_queue<std::pair<double, TeamSet>> to_widen;
    std::int64_t work = 0;
    const auto add = [&](const TeamSet& teams) {
        if (work > kMostSetWork || !seen.insert(teams).second) return;
        work += (needs * words) + count_of(model.teams);
        Bottleneck& own = found.emplace_back();
        for (int team = 0; team < count_of(model.teams); ++team) {
            if ((teams[team / 64] >> (team % 64) & 1) == 0) continue;
            own.teams.push_back(team);
            own.size += model.teams[team].size;
        }
        for (int need = 0; need < needs; ++need) {
            own.holds.push_back(is_within(teams_of[need], teams));
            own.work += own.holds.back() ? work_of[need] : 0;
        }
        to_widen.emplace(load_of(own), teams);
    };
    add(everyone);
    for (const TeamSet& teams : teams_of) add(teams);
    while (!to_widen.empty() && count_of(found) < most && work <= kMostSetWork) {
        const TeamSet teams = to_widen.top().second;
        to_widen.pop();
        work += std::int64_t{needs} * words;
        for (const TeamSet& more : teams_of) {
            if (!is_apart(more, teams)) add(union_of(teams, more));
        }
    }
    std::ranges::stable_sort(found, std::greater{}, load_of);
    return found;
}

}  // namespace pmsp::people
