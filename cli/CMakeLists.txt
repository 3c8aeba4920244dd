add_executable(pcma_cli
  cluster.cpp
  commands.cpp
  console.cpp
  convert.cpp
  detect.cpp
  doctor.cpp
  flags.cpp
  generate.cpp
  interrupt.cpp
  main.cpp
  reading.cpp
  score.cpp
  stats.cpp
  summary.cpp
  view.cpp)
# Linked with the objects, not the shared library, so that the command is one file.
target_link_libraries(pcma_cli PRIVATE pcma_internal CLI11::CLI11)
set_target_properties(pcma_cli PROPERTIES
  OUTPUT_NAME pcma
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_compile_options(pcma_cli PRIVATE -O0)  # No hot loop is here, and it builds thrice as fast.
pcma_precompile(pcma_cli nlohmann/json.hpp)
