include(CMakePackageConfigHelpers)

install(TARGETS opencv_fastbilateral EXPORT fastbilateral-targets)
install(DIRECTORY include/ TYPE INCLUDE)

if(TARGET example_fastbilateral_fastbilateral)
  file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
  set_target_properties(example_fastbilateral_fastbilateral PROPERTIES
    INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${bin_to_lib}"
    INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS example_fastbilateral_fastbilateral)
endif()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/fastbilateral")
install(EXPORT fastbilateral-targets DESTINATION "${package_dir}")
configure_file(cmake/fastbilateral-config.cmake.in fastbilateral-config.cmake @ONLY)
write_basic_package_version_file(fastbilateral-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/fastbilateral-config.cmake"
              "${PROJECT_BINARY_DIR}/fastbilateral-config-version.cmake"
              cmake/opencv_modules.cmake
        DESTINATION "${package_dir}")

# Paths relative to the file stay right under `cmake --install --prefix`.
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/fastbilateral.pc.in fastbilateral.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/fastbilateral.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
