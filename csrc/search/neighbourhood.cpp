#include "search/neighbourhood.hpp"

#include <functional>
#include <utility>

namespace pmsp {

Neighbourhood::Neighbourhood(const Problem& problem, const Scales& scales)
    : by_size(problem.movable()), restricted(problem.moves_limited()) {
    std::ranges::stable_sort(by_size, std::greater{}, [&](int machine) { return scales.size[machine]; });
    for (const int machine : by_size) restricted |= !problem.machine(machine).allowed.empty();

    const auto kind = [&](int index) {
        return std::pair(problem.machine(index).pattern, problem.machine(index).scale);
    };
    Array<int> by_kind = by_size;
    std::ranges::stable_sort(by_kind, {}, kind);
    const int count = count_of(by_kind);
    const int partners = std::clamp(16000 / std::max(count, 1), 4, 24);
    std::vector<std::pair<double, Twins>> by_gap;
    for (int i = 0, first = 0, next = 0; i < count; ++i) {
        if (i == next) first = i;
        while (next < count && kind(by_kind[next]) == kind(by_kind[i])) ++next;
        // Equal machines look for partners in different places.
        const int skip = next - first > partners ? (next - 1 - i) / 2 : 0;
        for (int j = next + skip; j < std::min(count, next + skip + partners); ++j) {
            if (kind(by_kind[j]).first != kind(by_kind[i]).first) break;
            by_gap.emplace_back(scales.size[by_kind[j]] - scales.size[by_kind[i]],
                                Twins{.first = by_kind[i], .second = by_kind[j]});
        }
    }
    std::ranges::stable_sort(by_gap, {}, [](const auto& pair) { return pair.first; });
    twins.reserve(by_gap.size());
    for (const auto& [gap, pair] : by_gap) twins.push_back(pair);
}

}  // namespace pmsp
