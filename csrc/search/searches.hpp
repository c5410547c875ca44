#pragma once

#include <string_view>

#include "search/run.hpp"

namespace pmsp {

// Each search offers plans to the run until the run is finished.
void search_auto(Run& run);
void search_anneal(Run& run);
void search_ga(Run& run);
void search_memetic(Run& run);
void search_tabu(Run& run);
void search_swarm(Run& run);
void search_colony(Run& run);

// These two are baselines: they ignore the warm start.
void plan_stagger(Run& run);
void plan_random(Run& run);

// The best plan, the iterations used, and the most memory that the engine held at once.
struct Result {
    Options plan;
    double iterations = 0;
    std::int64_t peak_bytes = 0;
};

// Runs the named method. Except for the baselines, the plan is never worse than the warm start. Throws
// std::invalid_argument for an unknown method or a setting out of range.
Result search(const Problem& problem, std::string_view method, const Settings& settings, Control& control);

}  // namespace pmsp
