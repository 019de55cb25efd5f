find_package(TBB REQUIRED)
bough_test_program(search_tests bough_internals TBB::tbb)
