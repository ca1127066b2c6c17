# A user's project, which takes the library in the way that WAY names.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES CXX)

if(WAY STREQUAL "add_subdirectory")
  add_subdirectory("${SOURCE}" fastbilateral)
elseif(WAY STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(fastbilateral SOURCE_DIR "${SOURCE}")
  FetchContent_MakeAvailable(fastbilateral)
else()
  find_package(fastbilateral 0.1 REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE opencv_fastbilateral)
