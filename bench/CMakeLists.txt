find_package(benchmark REQUIRED)

add_executable(pcma_bench kernels.cpp)
target_compile_options(pcma_bench PRIVATE -O1)
target_link_libraries(pcma_bench PRIVATE pcma_internal benchmark::benchmark_main)
