#pragma once

#include <algorithm>
#include <limits>

#include "people/model.hpp"

namespace pmsp::people {

// How many of one team are free, as steps over time. Nobody is free outside the team's shifts.
class Profile {
public:
    struct Step {
        int time;
        int free;  // from `time` until the next step
    };

    Profile(const Calendar& shifts, int size) : steps_{{-1, 0}} {
        for (const Span& span : shifts) steps_.insert(steps_.end(), {{span.begin, size}, {span.end, 0}});
        // Every scan ends here.
        steps_.push_back({kNever, std::numeric_limits<int>::max()});
    }

    // The step that holds at a time from 0 to before kNever. Later steps follow it, up to one at kNever.
    const Step* at(int time) const {
        const Step* step = steps_.data();
        for (std::size_t left = steps_.size(); left > 1; left -= left / 2) {
            step += step[left / 2].time <= time ? left / 2 : 0;
        }
        return step;
    }

    // How many are free all the time from `begin` to `end`.
    int free_during(int begin, int end) const {
        const Step* step = at(begin);
        int least = step->free;
        for (++step; least > 0 && step->time < end; ++step) least = std::min(least, step->free);
        return least;
    }

    // Frees so many more from `begin` to a later `end`. A negative number books them.
    void add(int begin, int end, int count) {
        const int first = split(static_cast<int>(at(begin) - steps_.data()), begin);
        int last = first;
        while (steps_[last + 1].time <= end) ++last;
        last = split(last, end);
        for (int index = first; index < last; ++index) steps_[index].free += count;
        for (const int index : {last, first}) {
            if (steps_[index].free == steps_[index - 1].free) steps_.erase(steps_.begin() + index);
        }
    }

private:
    // The index of a step that begins at `time`, which lies in the step `index`.
    int split(int index, int time) {
        if (steps_[index].time == time) return index;
        steps_.insert(steps_.begin() + index + 1, {time, steps_[index].free});
        return index + 1;
    }

    std::vector<Step> steps_;
};

}  // namespace pmsp::people
