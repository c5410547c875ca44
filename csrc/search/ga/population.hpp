#pragma once

#include <functional>

#include "search/ga/breeder.hpp"
#include "search/ga/selection.hpp"

namespace pmsp {

// The paper's steady-state population: each generation's offspring replace its worst share.
class Population {
public:
    // Improves a child in place, on the given worker.
    using Improve = std::function<void(Member& child, int worker, Rng& rng)>;

    // Random members and the warm start, sized by the run's settings. `improve` may be empty.
    Population(Run& run, Improve improve);

    // Breeds the offspring and lets them replace the worst members.
    void next_generation();
    // The member with the lowest objective plus penalty for overload.
    const Member& fittest() const { return members_[ranked_.front().second]; }
    const Array<Member>& members() const { return members_; }

private:
    // One number to select by.
    double cost_of(const Member& member) const {
        return member.score.objective + (overload_price_ * member.score.overload);
    }
    void replace_worst();
    void refresh();

    Run* run_;
    Improve improve_;
    double overload_price_;
    int births_;
    std::int64_t generation_ = 0;
    Selector selector_;
    Array<Member> members_, children_;
    Array<Breeder> breeders_;
    Array<double> costs_;
    Array<std::pair<double, int>> ranked_;  // (cost, member), best first
    Array<std::pair<double, int>> newcomers_, merged_;
};

}  // namespace pmsp
