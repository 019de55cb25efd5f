bough_test_program(formats_test bough::bough bough_process)
