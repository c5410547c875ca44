#pragma once

#include <cstddef>
#include <vector>

#include "visits/model.hpp"

namespace pmsp::visits {

// A linked list of entries for each cell of a table, such as an asset's work orders on each day.
// An entry is in at most one list. Threads may work on different cells at once.
class DayLists {
public:
    DayLists(std::size_t cells, int entries) : heads_(cells, kNone), links_(cells > 0 ? entries : 0) {}

    // kNone ends a list.
    int first(std::size_t cell) const { return heads_[cell]; }
    int next(int entry) const { return links_[entry].next; }
    bool is_empty(std::size_t cell) const { return heads_[cell] == kNone; }

    void insert(std::size_t cell, int entry) {
        links_[entry] = {.next = heads_[cell], .previous = kNone};
        if (heads_[cell] != kNone) links_[heads_[cell]].previous = entry;
        heads_[cell] = entry;
    }
    void erase(std::size_t cell, int entry) {
        const auto [next, previous] = links_[entry];
        (previous == kNone ? heads_[cell] : links_[previous].next) = next;
        if (next != kNone) links_[next].previous = previous;
    }

private:
    struct Link {
        int next = kNone;
        int previous = kNone;
    };

    std::vector<int> heads_;
    std::vector<Link> links_;
};

}  // namespace pmsp::visits
