# bough-mpi is built only where MPI is found. -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON leaves it out.
find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_C_FOUND)
  return()
endif()

add_executable(bough_mpi_command)
bough_layer(bough_mpi_command)
target_link_libraries(bough_mpi_command PRIVATE bough_cli MPI::MPI_C)
target_compile_definitions(bough_mpi_command PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
set_target_properties(bough_mpi_command PROPERTIES OUTPUT_NAME bough-mpi
                                                   RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(bough_mpi_command bough_command)  # its batches run that
