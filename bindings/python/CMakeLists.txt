# The Python package. `cmake --install BUILD --component python --prefix FOLDER` lays out FOLDER/bough as the wheel has it.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(bough_python NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(bough_python PRIVATE bough::bough)
target_compile_options(bough_python PRIVATE -Wall -Wextra $<$<BOOL:${BOUGH_WARNINGS_AS_ERRORS}>:-Werror>)
# The module has its own copy of the solver, whatever else the process has loaded.
target_link_options(bough_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(bough_python PROPERTIES OUTPUT_NAME _core INSTALL_RPATH $ORIGIN/lib)
if(BOUGH_JOIN_SOURCES)
  bough_join_sources(bough_python ${sources})
endif()

add_executable(bough_python_command ${PROJECT_SOURCE_DIR}/cli/main.cpp)
target_link_libraries(bough_python_command PRIVATE bough_cli)
set_target_properties(bough_python_command PROPERTIES OUTPUT_NAME bough INSTALL_RPATH $ORIGIN/../lib)
add_dependencies(bough_python bough_python_command)

set(in_package COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY bough DESTINATION . ${in_package} PATTERN __pycache__ EXCLUDE)
install(TARGETS bough_python DESTINATION bough ${in_package})
install(TARGETS bough_python_command DESTINATION bough/bin ${in_package})
# The command links to all that the module does. Only the C and C++ runtimes are left to the system.
install(CODE [[
  file(GET_RUNTIME_DEPENDENCIES EXECUTABLES $<TARGET_FILE:bough_python_command> RESOLVED_DEPENDENCIES_VAR libraries
       PRE_EXCLUDE_REGEXES "^(ld-|lib(c|m|dl|rt|pthread|gcc_s|stdc[+][+])[.]so)")
  foreach(library IN LISTS libraries)
    cmake_path(GET library FILENAME name)
    file(REAL_PATH ${library} library)
    file(INSTALL ${library} DESTINATION ${CMAKE_INSTALL_PREFIX}/bough/lib RENAME ${name})
  endforeach()
]] ${in_package})
