find_package(fmt REQUIRED)

add_library(bough_c_objects OBJECT)
bough_layer(bough_c_objects)
target_link_libraries(bough_c_objects PRIVATE bough::bough fmt::fmt)

# build/libbough_c.so holds the whole solver, and exports only the C interface.
add_library(bough_c SHARED $<TARGET_OBJECTS:bough_c_objects>)
add_library(bough::c ALIAS bough_c)
target_include_directories(bough_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(bough_c PRIVATE bough::bough fmt::fmt)
target_link_options(bough_c PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map>)
set_target_properties(bough_c PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(BOUGH_BUILD_TESTS)
  file(GLOB examples CONFIGURE_DEPENDS examples/*.c)
  foreach(source IN LISTS examples)
    cmake_path(GET source STEM name)
    add_executable(c_${name} ${source})
    target_link_libraries(c_${name} PRIVATE bough::c)
    target_compile_options(c_${name} PRIVATE -Wall -Wextra -pedantic-errors $<$<BOOL:${BOUGH_WARNINGS_AS_ERRORS}>:-Werror>)
    set_target_properties(c_${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF OUTPUT_NAME ${name}
                                               RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
    set_property(GLOBAL APPEND PROPERTY BOUGH_C_EXAMPLES c_${name})
  endforeach()
endif()
