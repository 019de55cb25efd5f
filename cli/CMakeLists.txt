find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

# Each shared library adds to the start of every command, which is much of a small solve.
find_library(BOOST_OPTIONS_ARCHIVE libboost_program_options.a HINTS ${Boost_LIBRARY_DIRS} NO_DEFAULT_PATH)
set(boost_options $<IF:$<BOOL:${BOOST_OPTIONS_ARCHIVE}>,${BOOST_OPTIONS_ARCHIVE},Boost::program_options>)

# Nothing here is hot, and its headers are heavy: optimising it fully would only slow the build.
add_compile_options($<$<CONFIG:Release>:-O1>)

# The subcommands, which bough and bough-mpi share.
file(GLOB sources CONFIGURE_DEPENDS *.cpp batch/*.cpp pages/*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(bough_cli STATIC)
bough_layer(bough_cli ${sources})
target_include_directories(bough_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(bough_cli SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(bough_cli PUBLIC bough::bough Boost::headers ${boost_options} Threads::Threads
                                PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(bough_cli PRIVATE XXH_INLINE_ALL XXH_NO_INLINE_HINTS)

add_executable(bough_command main.cpp)
target_link_libraries(bough_command PRIVATE bough_cli)
set_target_properties(bough_command PROPERTIES OUTPUT_NAME bough RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(BOUGH_BUILD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(BOUGH_BUILD_MPI AND MPI_CXX_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS mpi/*.cpp)
  add_executable(bough_mpi_command)
  bough_layer(bough_mpi_command ${sources})
  target_link_libraries(bough_mpi_command PRIVATE bough_cli MPI::MPI_CXX)
  set_target_properties(bough_mpi_command PROPERTIES OUTPUT_NAME bough-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# The pages' styles and scripts become constants: pages/page.css is assets::page_css.
file(GLOB assets CONFIGURE_DEPENDS pages/*.css pages/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
set(constants)
foreach(asset IN LISTS assets)
  cmake_path(GET asset FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  file(READ ${asset} text)
  string(APPEND constants "inline constexpr const char* ${name} = R\"asset(${text})asset\";\n")
endforeach()
file(CONFIGURE OUTPUT generated/page_assets.h CONTENT "#pragma once\nnamespace bough::cli::assets {\n@constants@}\n" @ONLY)
target_include_directories(bough_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
