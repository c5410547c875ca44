cmake_minimum_required(VERSION 3.20)
project(pmsp LANGUAGES CXX)

option(PMSP_OPENMP "Use OpenMP threads when the compiler has them" ON)
option(PMSP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

if(MSVC)
  add_compile_options(/utf-8)
else()
  add_compile_options(-Wall -Wextra -fopenmp-simd -fno-math-errno -fno-trapping-math)
endif()
if(PMSP_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS
  csrc/model/*.cpp csrc/search/*.cpp csrc/exact/*.cpp csrc/backlog/*.cpp)
add_library(engine STATIC ${engine_sources} csrc/kernels/dispatch.cpp)
target_include_directories(engine PUBLIC csrc)
# Parsing headers is most of the build, so files compile in batches. Their private names must not clash.
set_target_properties(engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
# The visit search is one batch, so that its small functions are inlined into each other.
file(GLOB visit_sources CONFIGURE_DEPENDS csrc/visits/*.cpp)
add_library(visits OBJECT ${visit_sources})
target_include_directories(visits PRIVATE csrc)
set_target_properties(visits PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_sources(engine PRIVATE $<TARGET_OBJECTS:visits>)
# So is the engine of people and times.
file(GLOB_RECURSE people_sources CONFIGURE_DEPENDS csrc/people/*.cpp)
add_library(people OBJECT ${people_sources})
target_include_directories(people PRIVATE csrc)
set_target_properties(people PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_sources(engine PRIVATE $<TARGET_OBJECTS:people>)

# One source, compiled once per instruction set. Nothing else may assume more than the baseline.
function(add_kernels name)
  add_library(kernels_${name} OBJECT csrc/kernels/loops.cpp)
  target_include_directories(kernels_${name} PRIVATE csrc)
  target_compile_definitions(kernels_${name} PRIVATE PMSP_KERNELS=${name}_kernels)
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  target_sources(engine PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

add_kernels(plain)
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #ifndef __x86_64__
  #error
  #endif
  int main() { return __builtin_cpu_supports(\"avx512bw\"); }" PMSP_X86_DISPATCH)
if(PMSP_X86_DISPATCH)
  add_kernels(avx2 -mavx2 -mfma)
  add_kernels(avx512 -mavx512f -mavx512bw -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512)
  target_compile_definitions(engine PRIVATE PMSP_X86_DISPATCH)
endif()

if(PMSP_OPENMP)
  if(MSVC)
    set(OpenMP_RUNTIME_MSVC experimental)
  elseif(APPLE)
    # Apple's compiler has no OpenMP runtime, and Homebrew keeps its own off the search path.
    list(APPEND CMAKE_PREFIX_PATH /opt/homebrew/opt/libomp /usr/local/opt/libomp)
  endif()
  find_package(OpenMP COMPONENTS CXX)
endif()
if(PMSP_OPENMP AND OpenMP_CXX_FOUND)
  target_link_libraries(engine PUBLIC OpenMP::OpenMP_CXX)
else()
  message(WARNING "Building without OpenMP: pmsp-fast will use one thread.")
endif()

set(PYBIND11_FINDPYTHON ON)
find_package(pybind11 CONFIG REQUIRED)
file(GLOB binding_sources CONFIGURE_DEPENDS csrc/bindings/*.cpp)
pybind11_add_module(_core NO_EXTRAS ${binding_sources})
set_target_properties(_core PROPERTIES UNITY_BUILD ON)
target_link_libraries(_core PRIVATE engine)
if(PMSP_SANITIZE)
  target_compile_options(_core PRIVATE -O0)  # it only hands arrays over, and builds twice as fast
endif()
install(TARGETS _core LIBRARY DESTINATION pmsp)
