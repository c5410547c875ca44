#include "search/anneal/mix.hpp"

#include <cmath>

namespace pmsp {

Mix::Mix(const Neighbourhood& neighbourhood, const Scales& scales, bool with_resplits) {
    const int machines = count_of(neighbourhood.by_size);
    const int twins = count_of(neighbourhood.twins);
    // Within a class, sizes differ by less than half.
    const auto size_at = [&](int rank) { return scales.size[neighbourhood.by_size[rank]]; };
    for (const MoveKind kind : {MoveKind::kSingle, MoveKind::kTrade}) {
        for (int begin = 0, end = 0, made = 1; begin < machines; ++made, begin = end) {
            end = std::min(machines, begin + 4);
            const double least = size_at(end - 1) / 1.8;
            while (end < machines && (made == 7 || size_at(end) >= least)) ++end;
            classes_.push_back({.kind = kind, .begin = begin, .end = end, .share = 0, .yield = 0});
        }
    }
    add_classes(MoveKind::kTwins, twins, std::max(100, twins / 256), 5);
    if (with_resplits && twins > 0) add_classes(MoveKind::kResplit, machines, machines, 1);
    for (MoveClass& each : classes_) each.share = 1.0 / count_of(classes_);
}

void Mix::add_classes(MoveKind kind, int count, int first_size, int most) {
    for (int begin = 0, end = first_size; begin < count; begin = end, end *= 4) {
        if (--most == 0 || 2 * end > count) end = count;
        classes_.push_back({.kind = kind, .begin = begin, .end = end, .share = 0, .yield = 0});
    }
}

void Mix::learn(const Tallies& tallies) {
    constexpr double kFloor = 0.15;  // shared evenly, so that a frozen class can show that it has thawed
    double total = 0;
    for (int i = 0; i < count_of(classes_); ++i) {
        MoveClass& each = classes_[i];
        if (tallies[i].work > 0) each.yield = (each.yield + (tallies[i].travel / tallies[i].work)) / 2;
        each.share = std::sqrt(each.yield) + 1e-12;
        total += each.share;
    }
    for (MoveClass& each : classes_)
        each.share = ((1 - kFloor) * each.share / total) + (kFloor / count_of(classes_));
}

}  // namespace pmsp
