# Makes the target pcma_archive. The shared libarchive loads libxml2 and ICU, which add 2 ms to each
# start and 30 MB to a wheel. So the static one is taken where it can go into a shared library.

add_library(pcma_archive INTERFACE)
pcma_require(LibArchive VERSION 3.3
  GITHUB libarchive/libarchive COMMIT 27cbc7827172698143e440801fc0ba39ccb4f1f5  # 3.8.9
  SETTINGS ENABLE_ACL=OFF ENABLE_CAT=OFF ENABLE_CPIO=OFF ENABLE_EXPAT=OFF ENABLE_INSTALL=OFF
    ENABLE_LIBB2=OFF ENABLE_LIBXML2=OFF ENABLE_LZ4=OFF ENABLE_OPENSSL=OFF ENABLE_TAR=OFF
    ENABLE_TEST=OFF ENABLE_UNZIP=OFF ENABLE_WERROR=OFF ENABLE_XATTR=OFF ENABLE_ZSTD=OFF)
if(fetched)
  target_link_libraries(pcma_archive INTERFACE archive_static)
  return()
endif()

include(CheckCSourceCompiles)
include(CMakePushCheckState)
get_target_property(archive_headers LibArchive::LibArchive INTERFACE_INCLUDE_DIRECTORIES)
set(static_archive -l:libarchive.a -lbz2 -llzma -lnettle -lz -lzstd)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_INCLUDES ${archive_headers})
set(CMAKE_REQUIRED_LIBRARIES ${static_archive})
set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:-z,defs LINKER:--exclude-libs,libarchive.a)
set(CMAKE_REQUIRED_FLAGS -fPIC)
check_c_source_compiles("#include <archive.h>
  int main(void) {
    struct archive* a = archive_read_new();
    return archive_read_support_filter_bzip2(a) + archive_read_support_filter_xz(a) +
           archive_read_support_format_tar(a) + archive_read_support_format_zip(a);
  }" PCMA_STATIC_LIBARCHIVE)
cmake_pop_check_state()

if(PCMA_STATIC_LIBARCHIVE)
  target_include_directories(pcma_archive SYSTEM INTERFACE ${archive_headers})
  target_link_libraries(pcma_archive INTERFACE ${static_archive})
  target_link_options(pcma_archive INTERFACE LINKER:--exclude-libs,libarchive.a)
else()
  target_link_libraries(pcma_archive INTERFACE LibArchive::LibArchive)
endif()
