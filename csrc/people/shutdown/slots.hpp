#pragma once

#include <algorithm>
#include <array>

#include "people/shutdown/placer.hpp"

namespace pmsp::people {

// The jobs of a steady model in slots of its grain, laid out for placers that take nanoseconds for a job.
class Slots {
public:
    static constexpr int kLongest = 32;

    // Whether the model is steady, with short jobs, and long enough for them to follow one another.
    static bool serves(const Model& model) {
        const auto is_short = [&](const Job& job) { return job.length <= kLongest * model.grain; };
        return model.is_steady() && std::ranges::all_of(model.jobs, is_short) &&
               most_slots(model) <= std::min(model.horizon / model.grain, 1 << 20);
    }
    // No pass ends later.
    static std::int64_t most_slots(const Model& model) {
        std::int64_t lengths = 0;
        int earliest = 0;
        for (const Job& job : model.jobs) {
            lengths += job.length;
            earliest = std::max(earliest, job.earliest);
        }
        return (earliest + lengths) / model.grain;
    }

    explicit Slots(const Model& model) : grain_(model.grain), ends_(model.jobs.size() + 1) {
        const int jobs = count_of(model.jobs);
        for (const Job& job : model.jobs) {
            for (const Way way : {kForward, kBackward}) {
                const std::vector<int>& earlier = way == kForward ? job.before : job.after;
                const int first = count_of(links_);
                links_.insert(links_.end(), earlier.begin(), earlier.end());
                // The job past the last always ends at 0.
                links_.resize(first + round_up(std::max(count_of(earlier), 1), kLinksAtOnce), jobs);
                jobs_[way].push_back({job.length / grain_, way == kForward ? job.earliest / grain_ : 0, first,
                                      count_of(links_)});
            }
        }
    }

    // Calls start_of(job, ready, length) for each job in turn, which books the job and gives its start.
    template <class StartOf>
    void place(std::span<const int> order, Way way, Pass& pass, StartOf start_of) {
        int end = 0;
        for (const int index : order) {
            const Entry job = jobs_[way][index];
            int ready = job.earliest;
            for (int at = job.first_link; at < job.end_link; at += kLinksAtOnce) {
                for (int n = 0; n < kLinksAtOnce; ++n) ready = std::max(ready, ends_[links_[at + n]]);
            }
            const int start = pass.starts[index] =
                job.length == 0 ? ready : start_of(index, ready, job.length);
            end = std::max(end, ends_[index] = start + job.length);
        }
        std::copy(ends_.begin(), ends_.end() - 1, pass.ends.begin());
        pass.end = end;
    }

    // The pass in minutes, as yet without stretches.
    Timetable timetable(const Pass& pass) const {
        Timetable found{pass.starts, pass.ends, {}};
        for (int& start : found.starts) start *= grain_;
        for (int& end : found.ends) end *= grain_;
        return found;
    }

private:
    // Most jobs have no more, so the loop over a job's links is predictable.
    static constexpr int kLinksAtOnce = 3;

    struct Entry {
        int length, earliest, first_link, end_link;
    };

    int grain_;
    std::array<std::vector<Entry>, 2> jobs_;
    std::vector<int> links_, ends_;
};

}  // namespace pmsp::people
