# The module that `pcma detect --mpi` loads.

if(NOT PCMA_MPI)
  return()
endif()
find_package(MPI 3 QUIET COMPONENTS C)
if(NOT MPI_C_FOUND)
  if(NOT PCMA_MPI STREQUAL AUTO)
    message(FATAL_ERROR "PCMA_MPI is on, but no MPI of version 3 or later was found")
  endif()
  return()
endif()

add_library(pcma_mpi MODULE host/mpi/module.cpp)
target_include_directories(pcma_mpi PRIVATE include host)
target_compile_definitions(pcma_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(pcma_mpi PRIVATE pcma_settings MPI::MPI_C)
set_target_properties(pcma_mpi PROPERTIES
  PREFIX ""
  OUTPUT_NAME pcma-mpi
  INSTALL_RPATH_USE_LINK_PATH ON)
