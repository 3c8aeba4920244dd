# An installed copy of each library is taken first, and otherwise a download pinned by commit.
# To build offline from a checkout, set FETCHCONTENT_SOURCE_DIR_<NAME>.

include(FetchContent)

option(PCMA_PORTABLE "Link in the libraries that other machines lack or have too old" OFF)
if(PCMA_PORTABLE)
  # Those in C++ must share the one static libstdc++. auditwheel leaves out Expat, and would bring
  # ICU with libarchive. The last three are fetched for their licence notices.
  set(always_fetched hwy TBB fmt EXPAT LibArchive CLI11 nlohmann_json zstd)
  add_link_options(-static-libstdc++)
  set(shared_tbb OFF)
else()
  set(always_fetched)
  set(shared_tbb ON)
endif()

# Puts the files that match the patterns into the wheel, as the licence notices of library `name`.
function(pcma_ship_notices name)
  file(GLOB notices LIST_DIRECTORIES false ${ARGN})
  install(FILES ${notices} DESTINATION pcma/notices/${name} COMPONENT python EXCLUDE_FROM_ALL)
endfunction()

# Sets `fetched` and the library's `<name>_SOURCE_DIR`. SETTINGS are NAME=VALUE pairs for its build.
function(pcma_require name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "VERSION;GITHUB;COMMIT;SUBDIR" "SETTINGS")
  string(TOUPPER ${name} upper)
  string(TOLOWER ${name} lower)
  set(fetched OFF PARENT_SCOPE)
  if(NOT FETCHCONTENT_SOURCE_DIR_${upper} AND NOT name IN_LIST always_fetched)
    find_package(${name} ${arg_VERSION} QUIET)
    if(${name}_FOUND)
      return()
    endif()
  endif()

  set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
  set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
  set(CMAKE_CXX_VISIBILITY_PRESET hidden)
  set(CMAKE_C_VISIBILITY_PRESET hidden)
  set(BUILD_SHARED_LIBS OFF)
  set(BUILD_TESTING OFF)
  foreach(setting IN LISTS arg_SETTINGS)
    string(REPLACE "=" ";" setting ${setting})
    set(${setting})
  endforeach()
  # The download's own CMakeLists.txt is added by hand, to keep it out of `all` and `install`.
  FetchContent_Declare(${name}
    URL https://github.com/${arg_GITHUB}/archive/${arg_COMMIT}.tar.gz
    SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(${name})
  add_subdirectory("${${lower}_SOURCE_DIR}/${arg_SUBDIR}" "${${lower}_BINARY_DIR}"
    EXCLUDE_FROM_ALL SYSTEM)
  pcma_ship_notices(${lower} "${${lower}_SOURCE_DIR}/LICENSE*" "${${lower}_SOURCE_DIR}/COPYING")
  set(fetched ON PARENT_SCOPE)
  set(${name}_SOURCE_DIR "${${lower}_SOURCE_DIR}" PARENT_SCOPE)
  set(${name}_BINARY_DIR "${${lower}_BINARY_DIR}" PARENT_SCOPE)
endfunction()

set(THREADS_PREFER_PTHREAD_FLAG ON)  # As oneTBB does; else the second run changes the flags.
find_package(Threads REQUIRED)

pcma_require(hwy GITHUB google/highway COMMIT 457c891775a7397bdb0376bb1031e6e027af1c48  # 1.2.0
  SETTINGS HWY_ENABLE_CONTRIB=OFF HWY_ENABLE_EXAMPLES=OFF HWY_ENABLE_INSTALL=OFF
    HWY_ENABLE_TESTS=OFF)
if(fetched)
  add_library(hwy::hwy ALIAS hwy)
endif()

pcma_require(TBB VERSION 2021.5
  GITHUB oneapi-src/oneTBB COMMIT 1c4c93fc5398c4a1acb3492c02db4699f3048dea  # 2021.13.0
  SETTINGS BUILD_SHARED_LIBS=${shared_tbb} CMAKE_CXX_VISIBILITY_PRESET=default TBB_TEST=OFF
    TBB_STRICT=OFF TBBMALLOC_BUILD=OFF TBB_INSTALL=OFF TBB_ENABLE_IPO=OFF
    TBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON)

pcma_require(fmt VERSION 9
  GITHUB fmtlib/fmt COMMIT e69e5f977d458f2650bb346dadf2ad30c5320281  # 10.2.1
  SETTINGS FMT_INSTALL=OFF)

pcma_require(nlohmann_json VERSION 3.10
  GITHUB nlohmann/json COMMIT 9cca280a4d0ccf0c08f47a99aa71d1b0e52f8d03)  # 3.11.3

pcma_require(ZLIB GITHUB madler/zlib COMMIT 51b7f2abdade71cd9bb0e7a373ef2610ec6f9daf  # 1.3.1
  SETTINGS ZLIB_BUILD_EXAMPLES=OFF SKIP_INSTALL_ALL=ON)
if(fetched)
  target_include_directories(zlibstatic SYSTEM INTERFACE "${ZLIB_SOURCE_DIR}" "${ZLIB_BINARY_DIR}")
  add_library(ZLIB::ZLIB ALIAS zlibstatic)
endif()

pcma_require(zstd GITHUB facebook/zstd COMMIT 794ea1b0afca0f020f4e57b6732332231fb23c70  # 1.5.6
  SUBDIR build/cmake SETTINGS ZSTD_BUILD_PROGRAMS=OFF ZSTD_BUILD_SHARED=OFF ZSTD_BUILD_TESTS=OFF)
add_library(pcma_zstd INTERFACE)
if(fetched)
  target_include_directories(pcma_zstd SYSTEM INTERFACE "${zstd_SOURCE_DIR}/lib")
  target_link_libraries(pcma_zstd INTERFACE libzstd_static)
else()
  target_link_libraries(pcma_zstd INTERFACE
    $<IF:$<TARGET_EXISTS:zstd::libzstd_shared>,zstd::libzstd_shared,zstd::libzstd_static>)
endif()

pcma_require(EXPAT GITHUB libexpat/libexpat COMMIT 92810461043fce37e70079b37ab1f04490a8f039  # 2.8.3
  SUBDIR expat SETTINGS EXPAT_SHARED_LIBS=OFF EXPAT_BUILD_DOCS=OFF EXPAT_BUILD_EXAMPLES=OFF
    EXPAT_BUILD_TESTS=OFF EXPAT_BUILD_TOOLS=OFF EXPAT_ENABLE_INSTALL=OFF)
if(fetched)
  add_library(EXPAT::EXPAT ALIAS expat)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/libarchive.cmake")

if(PCMA_BUILD_COMMAND)
  pcma_require(CLI11 VERSION 2.1
    GITHUB CLIUtils/CLI11 COMMIT 6c7b07a878ad834957b98d0f9ce1dbe0cb204fc9)  # 2.4.2
endif()
