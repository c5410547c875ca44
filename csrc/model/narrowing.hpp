#pragma once

#include <optional>

#include "model/problem.hpp"

namespace pmsp {

// A problem that holds more than this is not copied to make a variant of it.
inline constexpr std::int64_t kMostBytesCopied = 64'000'000;

// The problem without the options that break a limit wherever the other machines go. It has the same feasible
// plans. Nothing is returned if no option goes, if a machine loses all, or if it would take more than `work`.
std::optional<Problem> narrowed(const Problem& problem, double work);

}  // namespace pmsp
