find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_library(bough_qp STATIC)
bough_layer(bough_qp)
target_link_libraries(bough_qp PRIVATE Eigen3::Eigen)
# Without fused multiply-adds, every instruction set rounds alike.
set_source_files_properties(dense/kernels.cpp tableau/row_kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off
                                                         SKIP_PRECOMPILE_HEADERS ON)
# Worth 3% on the Netlib LPs. Clang unrolls by default.
target_compile_options(bough_qp PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-funroll-loops>)
