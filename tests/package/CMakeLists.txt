if(BOUGH_INSTALL AND BOUGH_BUILD_COMMAND)
  add_test(NAME package_installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run installed ${PROJECT_BINARY_DIR})
  add_test(NAME package_fetched COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run fetched)
  # The longest tests start first.
  set_tests_properties(package_installed package_fetched PROPERTIES COST 100)
endif()

# Never built. It gives the linter the flags for the sources that those tests compile.
find_package(Eigen3 REQUIRED NO_MODULE)
add_library(bough_consumers OBJECT EXCLUDE_FROM_ALL consumer/eigen.cpp consumer/tour.cpp
                                                    ${PROJECT_SOURCE_DIR}/docs/service/main.cpp)
target_link_libraries(bough_consumers PRIVATE bough::bough Eigen3::Eigen)
