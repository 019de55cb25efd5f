find_package(TBB REQUIRED)
find_package(Threads REQUIRED)

add_library(bough_engine STATIC)
bough_layer(bough_engine)
target_link_libraries(bough_engine PRIVATE bough_qp TBB::tbb Threads::Threads)
# ThreadSanitizer cannot see into oneTBB's binaries, so it must not see the half that is in oneTBB's headers.
set_source_files_properties(threads/executor.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread
                                                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(bough_engine PRIVATE BOUGH_VERSION="${PROJECT_VERSION}")
