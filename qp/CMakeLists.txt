find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_library(bough_qp STATIC)
bough_layer(bough_qp)
target_link_libraries(bough_qp PRIVATE Eigen3::Eigen)
# Without fused multiply-adds, every instruction set rounds alike.
set_source_files_properties(dense/kernels.cpp tableau/row_kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off
                                                         SKIP_PRECOMPILE_HEADERS ON)
