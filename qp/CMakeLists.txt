find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_library(bough_qp)
bough_layer(bough_qp)
target_link_libraries(bough_qp PRIVATE Eigen3::Eigen)
