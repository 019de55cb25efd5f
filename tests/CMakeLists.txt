find_package(doctest REQUIRED)

# Test code is long and runs once: optimising it fully costs more than it saves.
add_compile_options($<$<CONFIG:Release>:-O1>)
# Under AddressSanitizer it is the product that is watched. Checks in the tests' own code would double their build.
if(CMAKE_BUILD_TYPE STREQUAL Sanitizers AND CMAKE_CXX_FLAGS_SANITIZERS MATCHES address)
  add_compile_options(-fno-sanitize=all -g0)
endif()
# So that libraries and programs here have the same flags, and can share a precompiled header.
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)

add_library(bough_test_main OBJECT support/main.cpp)
target_link_libraries(bough_test_main PUBLIC doctest::doctest)
target_include_directories(bough_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(bough_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
if(BOUGH_PRECOMPILE_HEADERS)
  target_precompile_headers(bough_test_main PRIVATE ${BOUGH_COMMON_HEADERS} <random> <sstream>)
endif()

# One test program from the sources of the current folder, linked to the given libraries.
function(bough_test_program target)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE bough_test_main ${ARGN})
  if(BOUGH_PRECOMPILE_HEADERS)
    target_precompile_headers(${target} REUSE_FROM bough_test_main)
  endif()
  if(BOUGH_JOIN_SOURCES)
    bough_join_sources(${target} ${sources})
  endif()
  add_test(NAME ${target} COMMAND ${target})
endfunction()

# What tests of a layer's internals link to.
add_library(bough_internals INTERFACE)
target_link_libraries(bough_internals INTERFACE bough_engine bough_qp)
target_include_directories(bough_internals INTERFACE ${PROJECT_SOURCE_DIR}/qp ${PROJECT_SOURCE_DIR}/engine)

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt */*/CMakeLists.txt)
list(FILTER folders EXCLUDE REGEX "/package/consumer/CMakeLists.txt$")  # a project of its own
foreach(list_file IN LISTS folders)
  cmake_path(GET list_file PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
