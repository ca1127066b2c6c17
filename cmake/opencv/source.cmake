# Gets OpenCV's source from the source distribution of opencv-python, through pip and so from whichever
# index pip is set to use. It can be included, or run:
#
#   cmake -DPYTHON=python3 -DVERSION=5.1 -DFOLDER=<folder> -P source.cmake

# Leaves the source in <folder>/source/opencv. If pip fails, <error> is set to what it said.
function(fbf_get_opencv_source python version folder error)
  set(${error} "" PARENT_SCOPE)
  file(LOCK "${folder}/source.lock" GUARD FUNCTION)
  if(EXISTS "${folder}/source")
    return()
  endif()

  set(package opencv-python-headless)
  set(download "${folder}/download")
  file(REMOVE_RECURSE "${download}")
  # pip runs the distribution's setup.py, which in 4.x needs a scikit-build before 1.0.
  execute_process(
    COMMAND "${python}" -m pip install --quiet --target "${download}/tools"
            numpy packaging "scikit-build<1" setuptools wheel
    RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(NOT failed)
    # An isolated build finds pip itself through the PYTHONPATH that it was given.
    file(TO_CMAKE_PATH "$ENV{PYTHONPATH}" path)
    list(PREPEND path "${download}/tools")
    if(NOT CMAKE_HOST_WIN32)
      list(JOIN path ":" path)
    endif()
    execute_process(
      COMMAND "${CMAKE_COMMAND}" -E env "PYTHONPATH=${path}"
              "${python}" -m pip download --quiet --no-deps --no-binary ${package} --no-build-isolation
              --dest "${download}" "${package}==${version}.*"
      RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  endif()

  if(failed)
    set(${error} "${log}(status: ${failed})" PARENT_SCOPE)
  else()
    file(GLOB archive "${download}/*.tar.gz")
    file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${download}/unpacked")
    file(GLOB unpacked "${download}/unpacked/*")
    file(RENAME "${unpacked}" "${folder}/source")
  endif()
  file(REMOVE_RECURSE "${download}")
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  fbf_get_opencv_source("${PYTHON}" "${VERSION}" "${FOLDER}" error)
  if(error)
    message(FATAL_ERROR "pip could not get the source of OpenCV ${VERSION}:\n${error}")
  endif()
endif()
