#pragma once

#include "search/run.hpp"

namespace pmsp {

// A run's limits as an amount of work, in estimated nanoseconds. One iteration is a sweep: about the work
// of trying each machine once.
class Budget {
public:
    // Gives the run a limit on iterations that suits the plant, if it has no limit yet.
    explicit Budget(Run& run);

    // Counts work as done, summed over all threads.
    void spend(double work);
    // The work left until this share of the run is done.
    double until(double share) const;

private:
    Run* run_;
    double sweep_;
    double rate_;  // work per second
    double spent_ = 0;
    double clock_;
};

// How many searches to run side by side. Without a time limit that may not depend on the threads, since the
// plan may not.
int lanes_of(Run& run);

}  // namespace pmsp
