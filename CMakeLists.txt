cmake_minimum_required(VERSION 3.25)
project(bough VERSION 0.1.0 DESCRIPTION "Parallel branch and bound for MILP and MIQP" LANGUAGES C CXX)

option(BOUGH_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BOUGH_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(BOUGH_WARNINGS_AS_ERRORS "Fail the build on a compiler warning in the product" OFF)
option(BOUGH_PRECOMPILE_HEADERS "Parse the standard headers once; clang tools cannot read such a build" OFF)
option(BOUGH_JOIN_SOURCES "Compile each folder's sources together: quicker from cold, slower after an edit" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The C binding is a shared library. With hidden symbols, the code for it is as fast as a program's.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(BOUGH_COMMON_HEADERS <algorithm> <array> <cmath> <cstdint> <functional> <limits> <map> <memory> <numeric>
                         <optional> <span> <stdexcept> <stop_token> <string> <unordered_map> <vector>)

include(tools/join_sources.cmake)

# Gives a layer's target its sources, warnings and include paths. Only include/ is visible to other
# layers, so including another layer's internals fails to build. The sources are those named, or else all in the folder.
function(bough_layer target)
  set(sources ${ARGN})
  if(NOT sources)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  endif()
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/include
                                       PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${BOUGH_WARNINGS_AS_ERRORS}>:-Werror>)
  if(BOUGH_PRECOMPILE_HEADERS)
    target_precompile_headers(${target} PRIVATE ${BOUGH_COMMON_HEADERS})
  endif()
  if(BOUGH_JOIN_SOURCES)
    bough_join_sources(${target} ${sources})
  endif()
endfunction()

foreach(layer qp engine io cli bindings/c)
  add_subdirectory(${layer})
endforeach()

# What a C++ program links to: the solver, its files and its reports.
add_library(bough_library INTERFACE)
add_library(bough::bough ALIAS bough_library)
target_link_libraries(bough_library INTERFACE bough_io bough_engine)

if(BOUGH_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BOUGH_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
