find_package(benchmark REQUIRED)

foreach(program ablation gpu_lanes kernels)
  add_executable(bench_${program} ${program}.cpp)
  target_compile_options(bench_${program} PRIVATE -O1)
  target_link_libraries(bench_${program} PRIVATE pcma_internal)
  set_target_properties(bench_${program} PROPERTIES OUTPUT_NAME ${program})
endforeach()
target_link_libraries(bench_kernels PRIVATE benchmark::benchmark_main)
