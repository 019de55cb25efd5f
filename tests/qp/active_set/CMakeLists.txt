bough_test_program(active_set_tests bough_qp)
target_include_directories(active_set_tests PRIVATE ${PROJECT_SOURCE_DIR}/qp)
