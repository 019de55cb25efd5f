# What ThreadSanitizer runs. It replaces operator new, so it is a program of its own.
find_package(Threads REQUIRED)
bough_test_program(thread_tests bough_internals Threads::Threads)
