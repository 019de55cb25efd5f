# Scratch folders, and running programs. A test that runs the command also needs
# add_dependencies(its_target bough_command).
add_library(bough_process STATIC process.cpp)
target_include_directories(bough_process PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(bough_process PRIVATE BOUGH_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                                                 BOUGH_COMMAND="${PROJECT_BINARY_DIR}/bough")
