find_package(fmt REQUIRED)

# The tests use the shared library as a C program does. Only the table of endings is compiled in, because no small
# model can be relied on to end in numerical trouble.
bough_test_program(c_interface_tests bough::c bough_process bough_engine fmt::fmt)
target_sources(c_interface_tests PRIVATE ${PROJECT_SOURCE_DIR}/bindings/c/classic/ending.cpp)
target_include_directories(c_interface_tests PRIVATE ${PROJECT_SOURCE_DIR}/bindings/c)
target_compile_definitions(c_interface_tests PRIVATE BOUGH_C_EXAMPLES="${PROJECT_BINARY_DIR}/examples")
get_property(examples GLOBAL PROPERTY BOUGH_C_EXAMPLES)
add_dependencies(c_interface_tests ${examples})
