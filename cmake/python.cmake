# The pip package's extension and its type stubs. pyproject.toml adds the Python files.

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

set(wheel_dir "${PROJECT_SOURCE_DIR}/misc/python/wheel")
set(header "${PROJECT_SOURCE_DIR}/include/opencv2/fastbilateral.hpp")
set(generated "${PROJECT_BINARY_DIR}/python")
add_custom_command(
  OUTPUT "${generated}/description.hpp" "${generated}/_native.pyi"
  COMMAND Python::Interpreter -B "${wheel_dir}/describe.py" "${header}" "${generated}"
  DEPENDS "${wheel_dir}/describe.py" "${wheel_dir}/docstrings.py" "${header}"
  VERBATIM)

pybind11_add_module(fastbilateral_python NO_EXTRAS "${wheel_dir}/module.cpp" "${generated}/description.hpp")
target_include_directories(fastbilateral_python PRIVATE "${generated}" src)
target_compile_definitions(fastbilateral_python PRIVATE FBF_VERSION="${PROJECT_VERSION}")
target_link_libraries(fastbilateral_python PRIVATE opencv_fastbilateral)
fbf_lower_optimisation(fastbilateral_python)
set_target_properties(fastbilateral_python PROPERTIES OUTPUT_NAME _native INSTALL_RPATH_USE_LINK_PATH ON)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Another OpenCV in the process must not bind to the copy of the library that is linked in here.
  target_link_options(fastbilateral_python PRIVATE "LINKER:--exclude-libs,ALL,--gc-sections,--as-needed")
endif()

install(TARGETS fastbilateral_python LIBRARY DESTINATION fastbilateral)
install(FILES "${generated}/_native.pyi" DESTINATION fastbilateral)

# A static OpenCV is part of the package, so its licence and those of its parts go along. The licence
# itself is Apache 2.0, as ours is, and OpenCV does not install it on Unix.
if(NOT OpenCV_SHARED)
  set(licences "${SKBUILD_METADATA_DIR}/licenses/opencv")
  install(FILES LICENSE DESTINATION "${licences}")
  foreach(folder share/licenses/opencv${OpenCV_VERSION_MAJOR} etc/licenses)
    if(EXISTS "${OpenCV_INSTALL_PATH}/${folder}")
      install(DIRECTORY "${OpenCV_INSTALL_PATH}/${folder}/" DESTINATION "${licences}")
    endif()
  endforeach()
endif()
