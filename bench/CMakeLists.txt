find_package(benchmark REQUIRED)

# Each source here registers its benchmarks with one program; choose among them with --benchmark_filter.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(sources)
  add_executable(bough_bench ${sources})
  target_link_libraries(bough_bench PRIVATE bough::bough bough_qp benchmark::benchmark_main)
  target_include_directories(bough_bench PRIVATE ${PROJECT_SOURCE_DIR}/qp ${PROJECT_SOURCE_DIR}/engine
                                                 ${PROJECT_SOURCE_DIR}/io ${PROJECT_SOURCE_DIR}/tests)
  if(BOUGH_JOIN_SOURCES)
    bough_join_sources(bough_bench ${sources})
  endif()
  set_target_properties(bough_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

add_subdirectory(read)
add_subdirectory(service)
