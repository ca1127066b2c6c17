# Builds a small static opencv_core while this project is configured, and sets OpenCV_DIR to it.

include("${CMAKE_CURRENT_LIST_DIR}/source.cmake")

# pip shows nothing of a build that goes well, so the terminal is told too, if there is one.
function(fbf_announce text)
  message(STATUS "${text}")
  if(SKBUILD)
    set(terminal /dev/tty)
    if(CMAKE_HOST_WIN32)
      set(terminal CON)
    endif()
    execute_process(COMMAND "${CMAKE_COMMAND}" -E echo "\n${text}" OUTPUT_FILE ${terminal}
                    RESULT_VARIABLE ignored ERROR_QUIET)
  endif()
endfunction()

function(fbf_give_up reason log)
  string(REPLACE "\n" "\n " log " ${log}") # CMake leaves indented lines as they are
  message(FATAL_ERROR "${log}\n${reason}, for the reason above. Without it, ${fbf_opencv_advice}")
endfunction()

# The options that make a second build use the same tools for the same target.
function(fbf_same_toolchain result)
  set(options -G "${CMAKE_GENERATOR}")
  set(names GENERATOR_PLATFORM GENERATOR_TOOLSET TOOLCHAIN_FILE MSVC_RUNTIME_LIBRARY
            OSX_ARCHITECTURES OSX_DEPLOYMENT_TARGET OSX_SYSROOT)
  if(NOT CMAKE_GENERATOR MATCHES "Visual Studio|Xcode")
    list(APPEND names C_COMPILER CXX_COMPILER)
  endif()
  foreach(name IN LISTS names)
    if(CMAKE_${name})
      string(REPLACE ";" "\\;" value "${CMAKE_${name}}")
      list(APPEND options "-DCMAKE_${name}=${value}")
    endif()
  endforeach()
  set(${result} "${options}" PARENT_SCOPE)
endfunction()

function(fbf_build_opencv_core)
  set(version 5.1)
  set(folder "${PROJECT_BINARY_DIR}/opencv-${version}")
  if(FBF_OPENCV_CACHE)
    get_filename_component(folder "${FBF_OPENCV_CACHE}/opencv-${version}" ABSOLUTE)
  endif()
  fbf_same_toolchain(toolchain)
  file(MD5 "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/options.cmake" options)
  file(MD5 "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/optimisation.cmake" optimisation)
  string(MD5 key "${toolchain} ${CMAKE_CXX_COMPILER_VERSION} ${options} ${optimisation}")
  string(SUBSTRING ${key} 0 8 key)
  set(core "${folder}/core-${key}")
  set(OpenCV_DIR "${core}/lib/cmake" CACHE PATH "The folder that holds OpenCVConfig.cmake" FORCE)
  file(LOCK "${core}.lock" GUARD FUNCTION)
  if(EXISTS "${core}/complete")
    return()
  endif()

  fbf_announce("fastbilateral: building the core of OpenCV ${version} from its source (80 MB, through pip). \
This takes a few minutes.")
  find_package(Python REQUIRED COMPONENTS Interpreter)
  fbf_get_opencv_source("${Python_EXECUTABLE}" ${version} "${folder}" error)
  if(error)
    fbf_give_up("pip could not get OpenCV's source" "${error}")
  endif()

  set(build "${core}-build")
  file(REMOVE_RECURSE "${build}")
  set(extra "")
  if(NOT FBF_TARGETS_X86_64)
    set(extra -DCPU_DISPATCH=)
  endif()
  if(CMAKE_OSX_ARCHITECTURES MATCHES ";") # no one set of flags suits both halves
    list(APPEND extra -DCPU_BASELINE=)
  endif()
  set(jobs "$ENV{CMAKE_BUILD_PARALLEL_LEVEL}")
  if(NOT jobs)
    cmake_host_system_information(RESULT jobs QUERY NUMBER_OF_LOGICAL_CORES)
  endif()
  # The caller's CXXFLAGS may hold -Werror, and OpenCV sets its own warnings.
  string(REGEX REPLACE "(^| )-Werror[^ ]*" "" flags "$ENV{CXXFLAGS}")
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env "CXXFLAGS=${flags}"
            "${CMAKE_COMMAND}" -S "${folder}/source/opencv" -B "${build}" ${toolchain} ${extra}
            "-DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}" -C "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/options.cmake"
            -DBUILD_LIST=core -DBUILD_TESTS=OFF -DBUILD_PERF_TESTS=OFF -DBUILD_WITH_STATIC_CRT=OFF
            -DWITH_JPEG=OFF -DWITH_PNG=OFF -DOPENCV_PYTHON_SKIP_DETECTION=ON
            "-DCMAKE_INSTALL_PREFIX=${core}" -DOPENCV_CONFIG_INSTALL_PATH=lib/cmake
            -DOPENCV_LICENSES_INSTALL_PATH=etc/licenses -DOPENCV_SKIP_CMAKE_ROOT_CONFIG=ON
    RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(NOT failed)
    execute_process(
      COMMAND "${CMAKE_COMMAND}" --build "${build}" --config Release --target install --parallel ${jobs}
      RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  endif()
  if(failed)
    fbf_give_up("OpenCV's core did not build" "${log}")
  endif()
  file(COPY "${folder}/source/opencv/LICENSE" "${folder}/source/opencv/COPYRIGHT" DESTINATION "${core}/etc/licenses")
  file(REMOVE_RECURSE "${build}")
  file(TOUCH "${core}/complete")
endfunction()

fbf_build_opencv_core()
