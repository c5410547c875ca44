#pragma once

#include <optional>

#include "model/problem.hpp"

namespace pmsp {

// The problem without the options that break a limit wherever the other machines go. It has the same feasible
// plans. Nothing is returned if no option goes, if a machine loses all, or if it would take more than `work`.
std::optional<Problem> narrowed(const Problem& problem, double work);

}  // namespace pmsp
