#pragma once

#include <algorithm>
#include <optional>

#include "people/model.hpp"
#include "search/control.hpp"

namespace pmsp::people {

// What a search is asked. It ends at the first limit, of these and the time, that it reaches.
struct Request {
    std::optional<double> iterations;
    // Roughly nanoseconds on one thread, but counted and not timed, so that runs repeat.
    std::optional<double> work;
    std::uint64_t seed = 0;
    int threads = 1;
};

// How much of its limits a search has used.
class Budget {
public:
    // Both must outlive it.
    Budget(const Request& request, Control& control) : request_(&request), control_(&control) {}

    void spend(std::int64_t iterations, std::int64_t work) {
        iterations_ += iterations;
        work_ += work;
    }
    std::int64_t iterations() const { return iterations_; }
    // So many more iterations, or fewer if the limit leaves no room for them.
    int at_most(int iterations) const {
        const double left = request_->iterations.value_or(kInfinity) - static_cast<double>(iterations_);
        return static_cast<int>(std::clamp<double>(left, 0, iterations));
    }

    // The largest share that is used of any limit.
    double done() const {
        const auto share = [](double used, std::optional<double> limit) {
            return !limit ? 0 : used < *limit ? used / *limit : 1;
        };
        return std::max({share(static_cast<double>(iterations_), request_->iterations),
                         share(static_cast<double>(work_), request_->work),
                         share(control_->elapsed(), control_->seconds())});
    }
    bool is_spent() const { return control_->halted() || done() >= 1; }

private:
    const Request* request_;
    Control* control_;
    std::int64_t iterations_ = 0;
    std::int64_t work_ = 0;
};

struct Outcome {
    Timetable timetable;
    std::int64_t iterations = 0;
    std::vector<int> days;  // of a week's jobs; -1 if unseated
};

}  // namespace pmsp::people
