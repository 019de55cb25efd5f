bough_test_program(report_tests bough::bough bough_process)
