#include <bit>
#include <numeric>
#include <set>

#include "people/shutdown/slots.hpp"

namespace pmsp::people {
namespace {

// A bit for each person. A team's free people are the lowest of its bits, so that the AND of some slots
// gives how many of each team are free throughout, whoever they are.
using People = std::uint64_t;
constexpr int kMostInAWord = 64;

// std::popcount is a call unless the processor is known to have the instruction.
int head_count(People people) {
    people -= people >> 1 & 0x5555555555555555;
    people = (people & 0x3333333333333333) + (people >> 2 & 0x3333333333333333);
    return static_cast<int>(((people + (people >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

People first_of(People people) { return people & (~people + 1); }

class SkillPlacer final : public Placer {
public:
    // `teams` are those with work.
    SkillPlacer(const Model& model, const std::set<int>& teams) : model_(&model), slots_(model) {
        std::vector<People> of_team(model.teams.size());
        for (int bit = 0; const int team : teams) {
            const int size = model.teams[team].size;
            of_team[team] = ~0ULL >> (kMostInAWord - size) << bit;
            for (int n = 0; n < size; ++n) members_[bit++] = {team, of_team[team]};
            everyone_ |= of_team[team];
            alone_ |= size == 1 ? of_team[team] : 0;
        }
        for (const Job& job : model.jobs) {
            Crew& crew = crews_.emplace_back(Crew{{}, job.first_seat, job.end_seat - job.first_seat});
            for (const Seat& seat : model.seats_of(job)) {
                Demand& demand = demands_.emplace_back(Demand{0, seat.count});
                for (const Arc& arc : model.needs[seat.need]) demand.able |= of_team[arc.team];
                crew.all = {crew.all.able | demand.able, crew.all.count + demand.count};
            }
        }
        free_.assign(Slots::most_slots(model) + 1, everyone_);
    }

    bool place(std::span<const int> order, Way way, int /*end*/, std::span<std::uint64_t> likings,
               Pass& pass) override {
        slots_.place(order, way, pass, [&](int job, int ready, int length) {
            const Crew& crew = crews_[job];
            return book(crew, ready, length, likings.subspan(crew.first_seat, crew.seats));
        });
        std::fill_n(free_.begin(), pass.end, everyone_);
        return true;
    }

    Timetable timetable(std::span<const std::uint64_t> likings, const Pass& pass) const override {
        Timetable found = slots_.timetable(pass);
        for (int seat = 0; seat < count_of(likings); ++seat) {
            const int job = model_->rows[model_->seats[seat].row].job;
            for (People left = likings[seat]; left != 0; left &= left - 1) {
                found.stretches.push_back(
                    {seat, members_[std::countr_zero(left)].team, 1, found.starts[job], found.ends[job]});
            }
        }
        return found;
    }
    std::int64_t work() const override { return work_; }

private:
    struct Demand {
        People able;
        int count;
    };
    struct Crew {
        Demand all;
        int first_seat, seats;
    };
    struct Member {
        int team;
        People mates;
    };

    int book(const Crew& crew, int start, int length, std::span<People> likings) {
        const std::span<const Demand> demands(demands_.data() + crew.first_seat, crew.seats);
        // From the last slot down, so that a slot which leaves too few rules out every start up to it.
        People free = crew.all.able;
        for (int slot = start + length - 1; slot >= start || !seat(demands, free, likings);) {
            bool is_short = slot < start;
            if (!is_short) {
                free &= free_[slot];
                is_short = head_count(free) < crew.all.count;
                for (const Demand& demand : demands)
                    is_short |= head_count(free & demand.able) < demand.count;
            }
            start = is_short ? std::max(slot, start) + 1 : start;
            slot = is_short ? start + length - 1 : slot - 1;
            free = is_short ? crew.all.able : free;
            work_ += 3 + (2 * crew.seats);
        }
        const People taken = std::reduce(likings.begin(), likings.end());
        const std::span<People> slots(free_.data() + start, length);
        for (People& slot : slots) slot &= ~(taken & alone_);
        for (People left = taken & ~alone_; left != 0;) {
            const People team = members_[std::countr_zero(left)].mates;
            const int count = head_count(left & team);
            const People kept = count < kMostInAWord ? team : 0;
            for (People& slot : slots)
                slot = (slot & ~team) | ((slot & team) >> (count % kMostInAWord) & kept);
            left &= ~team;
        }
        work_ += 40 + (6 * crew.all.count);
        return start;
    }

    // Seats the whole crew from the free people, or changes nothing.
    bool seat(std::span<const Demand> demands, People free, std::span<People> likings) {
        std::array<int, kMostInAWord> missing;
        for (int at = 0; at < count_of(demands); ++at) {
            People liked = free & likings[at] & demands[at].able;
            missing[at] = demands[at].count - head_count(liked);
            for (; missing[at] < 0; ++missing[at]) liked &= liked - 1;
            free ^= seated_[at] = liked;
        }
        for (int at = 0; at < count_of(demands); ++at) {
            for (; missing[at] > 0; --missing[at]) {
                std::uint64_t seen = 0;
                if (!make_room(demands, at, free, seen)) return false;
            }
        }
        std::copy_n(seated_.begin(), demands.size(), likings.begin());
        return true;
    }

    // Finds a seat one more person, if need be from another seat that can be given someone else.
    bool make_room(std::span<const Demand> demands, int at, People& free, std::uint64_t& seen) {
        People found = first_of(free & demands[at].able);
        free ^= found;
        seen |= 1ULL << at;
        for (int other = 0; found == 0 && other < count_of(demands); ++other) {
            const People theirs = seated_[other] & demands[at].able;
            if (theirs != 0 && (seen >> other & 1) == 0 && make_room(demands, other, free, seen)) {
                seated_[other] ^= found = first_of(theirs);
            }
        }
        seated_[at] |= found;
        return found != 0;
    }

    const Model* model_;
    Slots slots_;
    std::array<Member, kMostInAWord> members_{};
    People everyone_ = 0, alone_ = 0;
    std::vector<Crew> crews_;      // by job
    std::vector<Demand> demands_;  // by seat
    std::vector<People> free_;     // by slot
    std::array<People, kMostInAWord> seated_{};
    std::int64_t work_ = 0;
};

}  // namespace

std::unique_ptr<Placer> skill_placer(const Model& model) {
    if (!Slots::serves(model)) return nullptr;
    std::set<int> teams;
    for (const auto& arcs : model.needs) {
        for (const Arc& arc : arcs) teams.insert(arc.team);
    }
    std::int64_t people = 0;
    for (const int team : teams) people += model.teams[team].size;
    return people <= kMostInAWord ? std::make_unique<SkillPlacer>(model, teams) : nullptr;
}

}  // namespace pmsp::people
