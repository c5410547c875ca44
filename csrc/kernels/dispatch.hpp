#pragma once

#include <vector>

#include "kernels/kernels.hpp"

namespace pmsp {

// The paths that this CPU can run, plainest first.
std::vector<const Kernels*> supported_kernels();

// The widest path, unless PMSP_VECTOR_PATH names another that is supported.
const Kernels& choose_kernels();

// The vector loops in use, chosen once per process.
inline const Kernels& kernels() {
    static const Kernels& chosen = choose_kernels();
    return chosen;
}

}  // namespace pmsp
