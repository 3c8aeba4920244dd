include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/pcma")
install(TARGETS pcma EXPORT pcma)
install(DIRECTORY include/pcma TYPE INCLUDE)
install(EXPORT pcma NAMESPACE pcma:: FILE pcmaConfig.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(pcmaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/pcmaConfigVersion.cmake" DESTINATION "${package_dir}")

if(PCMA_BUILD_COMMAND)
  install(TARGETS pcma_cli)
endif()
if(TARGET pcma_mpi)
  install(TARGETS pcma_mpi LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()
if(TARGET tbb)  # It was downloaded, and works only as a shared library.
  install(TARGETS tbb LIBRARY NAMELINK_SKIP)
endif()
