# What ThreadSanitizer runs. It replaces operator new, so it is a program of its own.
find_package(Threads REQUIRED)
bough_test_program(thread_tests bough_internals Threads::Threads)
set_tests_properties(thread_tests PROPERTIES ENVIRONMENT TSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/onetbb.supp)
