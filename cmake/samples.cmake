# Each samples/<name>.cpp becomes bin/<name>, if OpenCV has the modules whose headers it includes.

# The image libraries serve the samples alone. Without them, the samples refuse what OpenCV would damage.
option(FBF_WITH_CODECS "Let the samples use libtiff and the other image libraries" ON)
set(fbf_codecs libtiff-4>=4.2 libpng>=1.6 libjpeg>=2 libwebp libwebpmux libwebpdemux libopenjp2>=2.3
               OpenEXR>=2.5)
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
if(FBF_WITH_CODECS AND PKG_CONFIG_FOUND)
  pkg_check_modules(FBF_CODECS QUIET IMPORTED_TARGET ${fbf_codecs})
endif()
if(FBF_WITH_CODECS AND FBF_CODECS_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS samples/files/*.cpp)
  add_library(fbf_sample_codecs STATIC EXCLUDE_FROM_ALL ${sources})
  target_compile_definitions(fbf_sample_codecs PUBLIC FBF_HAVE_CODECS)
  target_link_libraries(fbf_sample_codecs PRIVATE opencv_core PkgConfig::FBF_CODECS)
elseif(FBF_WITH_CODECS)
  list(JOIN fbf_codecs " " fbf_codecs)
  message(WARNING "fastbilateral: the command will refuse TIFF and keep no metadata, as pkg-config "
                  "does not find all of: ${fbf_codecs}. See doc/command.md.")
endif()

# MSVC takes a manifest as it is, and MinGW as a resource.
set(fbf_manifest "")
if(MSVC)
  set(fbf_manifest "${PROJECT_SOURCE_DIR}/samples/utf8.manifest")
elseif(MINGW)
  enable_language(RC)
  set(fbf_manifest "${PROJECT_BINARY_DIR}/utf8.rc")
  file(CONFIGURE OUTPUT "${fbf_manifest}" CONTENT "1 24 \"${PROJECT_SOURCE_DIR}/samples/utf8.manifest\"\n")
endif()

function(fbf_add_sample source)
  get_filename_component(name "${source}" NAME_WE)
  set(include_line "^#include [<\"]opencv2/([a-z0-9_]+)\\.hpp.*")
  file(STRINGS "${source}" modules REGEX "${include_line}")
  list(TRANSFORM modules REPLACE "${include_line}" "opencv_\\1")
  list(APPEND modules opencv_fastbilateral opencv_imgproc opencv_imgcodecs)
  list(REMOVE_DUPLICATES modules)
  foreach(module IN LISTS modules)
    if(NOT TARGET ${module})
      message(STATUS "fastbilateral: the sample ${name} is left out, as ${module} is missing")
      return()
    endif()
  endforeach()

  add_executable(example_fastbilateral_${name} "${source}" ${fbf_manifest})
  target_link_libraries(example_fastbilateral_${name} PRIVATE ${modules} $<TARGET_NAME_IF_EXISTS:fbf_sample_codecs>)
  set_target_properties(example_fastbilateral_${name} PROPERTIES OUTPUT_NAME ${name})
endfunction()

file(GLOB sources CONFIGURE_DEPENDS samples/*.cpp)
foreach(source IN LISTS sources)
  fbf_add_sample("${source}")
endforeach()

if(TARGET example_fastbilateral_fastbilateral)
  target_compile_definitions(example_fastbilateral_fastbilateral PRIVATE FBF_COMMAND_VERSION="${PROJECT_VERSION}")
  target_link_libraries(example_fastbilateral_fastbilateral PRIVATE Threads::Threads)
endif()

# The command as OpenCV's tree builds it, for the tests. They need no speed of it.
if(TARGET example_fastbilateral_fastbilateral AND fbf_top_level AND BUILD_TESTING)
  add_executable(fastbilateral_without_codecs samples/fastbilateral.cpp)
  target_link_libraries(fastbilateral_without_codecs
    PRIVATE opencv_fastbilateral opencv_imgproc opencv_imgcodecs Threads::Threads)
  target_compile_options(fastbilateral_without_codecs PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endif()
