find_package(Boost REQUIRED COMPONENTS program_options)
find_package(Threads REQUIRED)

add_executable(bough_command)
bough_layer(bough_command)
target_link_libraries(bough_command PRIVATE bough::bough Boost::program_options Threads::Threads)
set_target_properties(bough_command PROPERTIES OUTPUT_NAME bough RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
