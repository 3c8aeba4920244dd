# How the project's own code is compiled. Nothing here reaches a project that includes this one.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN" "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mpopcnt PCMA_HAS_POPCNT)
# Intel's cores from Skylake to Cascade Lake decode a jump across such a boundary anew each time.
check_cxx_compiler_flag(-Wa,-mbranches-within-32B-boundaries PCMA_ALIGNS_JUMPS)

add_library(pcma_settings INTERFACE)
set(cxx_flags -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
  -fvisibility=hidden -fno-semantic-interposition -fno-math-errno
  -Wno-psabi)  # It warns of wide vectors in calls, and ours are all inlined.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  list(APPEND cxx_flags -Wno-restrict)  # GCC 12 raises it falsely inside std::string.
endif()
# ARM always has a fused multiply-add, with which plain code would not round as it does on x86.
if(NOT CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  list(APPEND cxx_flags -ffp-contract=off)
endif()
if(PCMA_HAS_POPCNT)
  list(APPEND cxx_flags -mpopcnt)
endif()
if(PCMA_ALIGNS_JUMPS AND NOT CMAKE_UNITY_BUILD)  # clang-tidy does not know the flag.
  list(APPEND cxx_flags -Wa,-mbranches-within-32B-boundaries)
endif()
if(PCMA_WERROR)
  list(APPEND cxx_flags -Werror)
endif()
if(PCMA_SANITIZE)
  list(APPEND cxx_flags -fsanitize=${PCMA_SANITIZE} -fno-sanitize-recover=all
    -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  if(NOT PCMA_BUILD_FUZZERS)
    # UBSan's checks of each pointer double the time to compile, and ASan finds most of their faults.
    list(APPEND cxx_flags -fno-sanitize=alignment,null,object-size,pointer-overflow,vptr)
    # This check maps a second stack for each fiber, which slows the SIMT executor thirtyfold.
    if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND PCMA_SANITIZE MATCHES address)
      list(APPEND cxx_flags -fsanitize-address-use-after-return=never)
    endif()
  endif()
  target_link_options(pcma_settings INTERFACE -fsanitize=${PCMA_SANITIZE})
endif()
target_compile_options(pcma_settings INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${cxx_flags}>")

# Parsing the standard library once saves about a second for each unit.
function(pcma_precompile target)
  foreach(header algorithm array bit cmath filesystem functional map memory numeric optional span
      stop_token string vector fmt/core.h ${ARGN})
    target_precompile_headers(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:<${header}$<ANGLE-R>>")
  endforeach()
endfunction()

# Most of what a small file takes to compile is the standard library, fmt and JSON: each file would
# instantiate and optimise the same templates anew. So a target is compiled as one unit.
# -DCMAKE_UNITY_BUILD=OFF compiles file by file, which is quicker after a change to one file.
function(pcma_compile_as_one target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()
