# The batching code is plain C++ and always built. Only runtime/ needs the CUDA Toolkit.
set(sources backend.cpp checks.cpp ego_blocks.cpp ego_solver.cpp overlap_solver.cpp worker.cpp)
target_include_directories(pcma_backends PUBLIC .)

if(NOT PCMA_WITH_CUDA)
  target_sources(pcma_backends PRIVATE ${sources} runtime/absent.cpp)
  return()
endif()

target_sources(pcma_backends PRIVATE ${sources} runtime/cusparse.cpp runtime/stream.cpp)
target_compile_definitions(pcma_backends PRIVATE "PCMA_CUDA_LIBRARY_DIR=\"${CUDAToolkit_LIBRARY_DIR}\"")

add_library(pcma_kernels STATIC runtime/kernels.cu runtime/primitives.cu)
target_include_directories(pcma_kernels PRIVATE . ../host ../include)
target_compile_options(pcma_kernels PRIVATE -Xcompiler=-fvisibility=hidden --threads=0
  $<$<BOOL:${PCMA_WERROR}>:-Werror=all-warnings>)
set_source_files_properties(runtime/kernels.cu PROPERTIES
  COMPILE_OPTIONS "-Xptxas=--warn-on-spills,--warn-on-local-memory-usage")
target_link_libraries(pcma_backends PUBLIC pcma_kernels CUDA::cudart_static)
