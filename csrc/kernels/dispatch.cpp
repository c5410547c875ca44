#include "kernels/dispatch.hpp"

#include <cstdlib>
#include <string_view>

namespace pmsp {

std::vector<const Kernels*> supported_kernels() {
    std::vector<const Kernels*> paths{&plain_kernels};
#ifdef PMSP_X86_DISPATCH
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        paths.push_back(&avx2_kernels);
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
            paths.push_back(&avx512_kernels);
        }
    }
#endif
    return paths;
}

const Kernels& choose_kernels() {
    const auto paths = supported_kernels();
    // NOLINTNEXTLINE(concurrency-mt-unsafe): the engine never changes the environment
    const char* asked = std::getenv("PMSP_VECTOR_PATH");
    for (const Kernels* path : paths) {
        if (asked != nullptr && std::string_view(asked) == path->name) return *path;
    }
    return *paths.back();
}

}  // namespace pmsp
