#pragma once

#include "people/model.hpp"

namespace pmsp::people {

// Some teams, and the needs that only they can meet. Crews can be seated at one moment exactly if no
// bottleneck is asked for more people than it has (Hall's theorem).
struct Bottleneck {
    std::vector<int> teams;
    std::vector<bool> holds;  // by need
    int size = 0;
    std::int64_t work = 0;  // man-minutes

    // How many of its people the job takes.
    int crew_of(const Model& model, const Job& job) const;
};

// The bottlenecks of single needs, and unions of those that share people, up to about `most` of them.
// Those with the most work for each person come first.
std::vector<Bottleneck> find_bottlenecks(const Model& model, int most);

}  // namespace pmsp::people
