find_package(TBB REQUIRED)

add_library(bough_engine)
bough_layer(bough_engine)
target_link_libraries(bough_engine PRIVATE bough_qp TBB::tbb)
target_compile_definitions(bough_engine PRIVATE BOUGH_VERSION="${PROJECT_VERSION}")
