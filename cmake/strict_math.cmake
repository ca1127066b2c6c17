# The filter tests for NaN, and rounds by adding and subtracting a large number. Fast math would drop
# both, so it is undone for this folder. src/support/strict_math.cpp refuses any that is left.

string(TOUPPER "${CMAKE_BUILD_TYPE}" fbf_type)
get_directory_property(fbf_flags COMPILE_OPTIONS)
string(APPEND fbf_flags " ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE} ${CMAKE_CXX_FLAGS_${fbf_type}}")
if(ENABLE_FAST_MATH OR fbf_flags MATCHES "-Ofast|-f(fast|finite|unsafe|associative)-math|fp:fast")
  if(MSVC)
    add_compile_options(/fp:precise)
  else()
    add_compile_options(-fno-fast-math)
  endif()
endif()
