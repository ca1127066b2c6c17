# MSVC's old handling of lambdas takes a constexpr variable that one captures for no constant (C2131).
if(CMAKE_CXX_COMPILER_ID STREQUAL "MSVC" AND MSVC_VERSION GREATER_EQUAL 1928)
  add_compile_options(/Zc:lambda)
endif()
