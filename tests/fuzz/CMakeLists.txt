target_compile_options(pcma_core PUBLIC -fsanitize=fuzzer-no-link)
add_executable(fuzz readers.cpp)
target_compile_options(fuzz PRIVATE -fsanitize=fuzzer-no-link)
target_link_libraries(fuzz PRIVATE pcma_internal -fsanitize=fuzzer)

# "auto" is the edge list, with the sniffing, decoding and decompression before it.
foreach(reader auto adjacency sif mtx metis pajek gml graphml dat binary cover)
  add_custom_command(TARGET fuzz POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E create_symlink "$<TARGET_FILE:fuzz>"
      "${PROJECT_BINARY_DIR}/fuzz.${reader}")
endforeach()
