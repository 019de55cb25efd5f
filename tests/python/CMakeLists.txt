if(NOT TARGET bough_python)
  return()
endif()

# pytest gets the package as the wheel would have it.
set(site ${PROJECT_BINARY_DIR}/site)
add_test(NAME python_install COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --component python --prefix ${site})
add_test(NAME python_tests COMMAND ${Python_EXECUTABLE} -m pytest --quiet ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python_install PROPERTIES FIXTURES_SETUP python)
set_tests_properties(python_tests PROPERTIES FIXTURES_REQUIRED python ENVIRONMENT PYTHONPATH=${site} COST 50)
