bough_test_program(options_file_tests bough::bough bough_process)
