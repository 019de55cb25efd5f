find_package(TBB REQUIRED)
bough_test_program(service_tests bough_internals bough_process TBB::tbb)
