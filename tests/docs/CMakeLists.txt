# Builds the README's first C++ block as a program of its own. The test runs it.
set(readme ${PROJECT_SOURCE_DIR}/README.md)
if(NOT EXISTS ${readme})
  return()
endif()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${readme})
file(READ ${readme} text)
if(NOT text MATCHES "```cpp\n([^`]*)```")
  message(FATAL_ERROR "README.md has no C++ example")
endif()
file(CONFIGURE OUTPUT readme_example.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)

add_executable(readme_example ${CMAKE_CURRENT_BINARY_DIR}/readme_example.cpp)
target_link_libraries(readme_example PRIVATE bough::bough)

bough_test_program(docs_tests bough_process)
target_compile_definitions(docs_tests PRIVATE BOUGH_README_EXAMPLE="$<TARGET_FILE:readme_example>")
add_dependencies(docs_tests readme_example)
