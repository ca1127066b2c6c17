# OpenCV's own kernels are compiled for the baseline alone, but for the conversions that the filter calls.
macro(ocv_add_dispatched_file name)
  if(CMAKE_CURRENT_SOURCE_DIR MATCHES "/fastbilateral$" OR "${name}" MATCHES "^(convert|TEST)$")
    _ocv_add_dispatched_file(${ARGV})
  else()
    _ocv_add_dispatched_file(${name})
  endif()
endmacro()
