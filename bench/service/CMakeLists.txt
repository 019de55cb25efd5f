find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bough_service_bench ${sources})
target_link_libraries(bough_service_bench PRIVATE bough::bough bough_qp Threads::Threads)
target_include_directories(bough_service_bench PRIVATE ${PROJECT_SOURCE_DIR}/engine)
target_compile_options(bough_service_bench PRIVATE $<$<CONFIG:Release>:-O1>)  # the time goes to the library
set_target_properties(bough_service_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(BOUGH_JOIN_SOURCES)
  bough_join_sources(bough_service_bench ${sources})
endif()
