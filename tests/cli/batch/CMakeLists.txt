# These drive the built commands from Python, with its standard library alone.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

function(bough_script_test name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT BOUGH_BUILD=${PROJECT_BINARY_DIR} SKIP_RETURN_CODE 77)
endfunction()

bough_script_test(batch_test)
bough_script_test(comparison_test)
if(TARGET bough_mpi_command)
  bough_script_test(mpi_test)
endif()
# A sanitizer sees nothing of a browser or of another solver.
if(NOT CMAKE_BUILD_TYPE STREQUAL Sanitizers)
  bough_script_test(pages_test)
  bough_script_test(peers_test)
endif()
