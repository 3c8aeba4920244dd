find_package(GTest REQUIRED)
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# Tests are compiled in a few large batches and unoptimised, since compiling is most of their cost.
function(pcma_add_tests target label)
  add_executable(${target} ${ARGN})
  target_include_directories(${target} PRIVATE .)
  target_compile_options(${target} PRIVATE -O0 -Wno-sign-compare)
  target_link_libraries(${target} PRIVATE pcma_internal GTest::gtest_main)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  gtest_discover_tests(${target} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${label})
endfunction()

pcma_add_tests(pcma_tests host
  core/parallel_test.cpp
  detect/detect_test.cpp
  ego/em_test.cpp
  ego/network_test.cpp
  ego/partials_test.cpp
  generate/planted_test.cpp
  graph/graph_test.cpp
  merge/merge_test.cpp
  merge/overlaps_test.cpp
  score/score_test.cpp
  sift/sift_test.cpp
  support/graphs.cpp)

# A folder of pytest files, run against this build.
function(pcma_add_pytest folder)
  add_test(NAME ${folder} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMAND Python::Interpreter -m pytest -q -rs -p no:cacheprovider tests/${folder})
  set_tests_properties(${folder} PROPERTIES
    LABELS ${folder}
    COST 100
    ENVIRONMENT "PCMA_BUILD=${PROJECT_BINARY_DIR}"
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
endfunction()

pcma_add_pytest(cli)
if(NOT PCMA_SANITIZE)
  pcma_add_pytest(data)
  pcma_add_pytest(package)
endif()
