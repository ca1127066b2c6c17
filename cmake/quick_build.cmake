# Ways to shorten a build.

set(fbf_kernel_sources "\\.(dispatch|AVX2|AVX512_SKX|avx2|avx512_skx)\\.cpp$")

# Appends a property to those of the target's sources that match.
function(fbf_mark_sources target pattern)
  get_target_property(folder ${target} SOURCE_DIR)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "${pattern}")
  foreach(source IN LISTS sources)
    get_filename_component(source "${source}" ABSOLUTE BASE_DIR "${folder}")
    set_property(SOURCE "${source}" TARGET_DIRECTORY ${target} APPEND PROPERTY ${ARGN})
  endforeach()
endfunction()

function(fbf_compile_sources target pattern)
  fbf_mark_sources(${target} "${pattern}" COMPILE_OPTIONS ${ARGN})
endfunction()

# For code in which -O3 does not repay its compile time.
function(fbf_lower_optimisation target)
  if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()
endfunction()

# The sources that match `except` have flags of their own, which a precompiled header cannot serve.
function(fbf_precompile target headers except)
  target_precompile_headers(${target} PRIVATE ${headers})
  fbf_mark_sources(${target} "${except}" SKIP_PRECOMPILE_HEADERS ON)
endfunction()
