add_executable(bough_read_probe probe.cpp)
target_link_libraries(bough_read_probe PRIVATE bough::bough)
set_target_properties(bough_read_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
