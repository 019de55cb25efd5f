if(BOUGH_INSTALL AND BOUGH_BUILD_COMMAND)
  add_test(NAME package_installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run installed ${PROJECT_BINARY_DIR})
  add_test(NAME package_fetched COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run fetched)
  # The longest tests start first.
  set_tests_properties(package_installed package_fetched PROPERTIES COST 100)
endif()
