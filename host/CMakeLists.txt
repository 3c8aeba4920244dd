add_library(pcma_objects OBJECT
  checkpoint/checkpoint.cpp
  checkpoint/manifest.cpp
  checkpoint/pieces.cpp
  core/checksum.cpp
  core/memory.cpp
  core/parallel.cpp
  core/scan.cpp
  core/text.cpp
  core/version.cpp
  detect/choose_backend.cpp
  detect/cpu_backend.cpp
  detect/detect.cpp
  detect/diagnosis.cpp
  detect/memory_plan.cpp
  detect/presets.cpp
  ego/em.cpp
  ego/em_edges.cpp
  ego/em_tiles.cpp
  ego/finder.cpp
  ego/network.cpp
  ego/partials.cpp
  ego/views.cpp
  formats/adjacency.cpp
  formats/binary.cpp
  formats/dialect.cpp
  formats/edge_list.cpp
  formats/gml.cpp
  formats/graphml.cpp
  formats/matrix_market.cpp
  formats/metis.cpp
  formats/network_dat.cpp
  formats/pajek.cpp
  formats/parsed_graph.cpp
  formats/read_cover.cpp
  formats/read_graph.cpp
  formats/recognise.cpp
  formats/result_json.cpp
  formats/write_cover.cpp
  formats/write_graph.cpp
  generate/lfr.cpp
  generate/planted.cpp
  generate/seating.cpp
  graph/assemble.cpp
  graph/cover.cpp
  graph/edge_batch.cpp
  graph/graph.cpp
  graph/labels.cpp
  graph/matcher.cpp
  graph/numbering.cpp
  io/compression.cpp
  io/encoding.cpp
  io/fields.cpp
  io/input.cpp
  io/output.cpp
  io/scratch_file.cpp
  io/text_reader.cpp
  merge/chain.cpp
  merge/candidates.cpp
  merge/merge.cpp
  merge/overlaps.cpp
  merge/pair_store.cpp
  merge/regions.cpp
  merge/score_row.cpp
  mpi/cluster.cpp
  mpi/ranks.cpp
  refine/divider.cpp
  refine/fit.cpp
  refine/fitter.cpp
  refine/model.cpp
  refine/refine.cpp
  score/matches.cpp
  score/omega.cpp
  score/score.cpp
  select/assign_all.cpp
  select/rate.cpp
  select/select.cpp
  sift/sift.cpp
  stats/stats.cpp
  view/page.cpp)
pcma_embed_page(view/page.cpp view/page/page.html)
target_include_directories(pcma_objects PUBLIC "${PROJECT_SOURCE_DIR}/include" .)
target_link_libraries(pcma_objects PUBLIC
  pcma_settings fmt::fmt hwy::hwy nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB
  EXPAT::EXPAT pcma_zstd ${CMAKE_DL_LIBS})
# Highway's scalable vectors cannot be kept in arrays, and the other two targets would add nothing.
target_compile_definitions(pcma_objects PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3|HWY_AVX3_DL)")
target_compile_definitions(pcma_objects PRIVATE "PCMA_VERSION=\"${PROJECT_VERSION}\""
  "PCMA_MODULE_FOLDER=\"../${CMAKE_INSTALL_LIBDIR}\"")
pcma_precompile(pcma_objects)
# Highway includes these files once for each instruction set. GCC 12 fails on them at -O0 and
# -O1.
set_source_files_properties(core/scan.cpp ego/em_edges.cpp ego/em_tiles.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Release>>:-O3>")
# These are long to optimise and have no hot loop.
if(NOT CMAKE_UNITY_BUILD)
  set_source_files_properties(checkpoint/manifest.cpp formats/dialect.cpp formats/recognise.cpp
    formats/result_json.cpp mpi/cluster.cpp view/page.cpp PROPERTIES COMPILE_OPTIONS -O1)
endif()

# Everything, internals too, for the command, the tests and the benchmarks.
add_library(pcma_internal STATIC)
target_link_libraries(pcma_internal PUBLIC pcma_objects)

# The public API. As a shared library it keeps its dependencies to itself.
add_library(pcma SHARED)
add_library(pcma::pcma ALIAS pcma)
target_link_libraries(pcma PRIVATE pcma_objects)
target_compile_features(pcma PUBLIC cxx_std_20)
target_include_directories(pcma PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(pcma PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
