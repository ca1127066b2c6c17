# Presents the OpenCV in MODULES_DIR as a static opencv_world does: as one target, and none for a module.

set(OpenCV_WORLD_COMPONENTS opencv_core opencv_imgproc opencv_imgcodecs)
find_path(OpenCV_INCLUDE_DIRS opencv2/core.hpp PATH_SUFFIXES opencv4 opencv5 REQUIRED)

add_library(opencv_world INTERFACE IMPORTED)
list(TRANSFORM OpenCV_WORLD_COMPONENTS PREPEND -l OUTPUT_VARIABLE libraries)
target_link_libraries(opencv_world INTERFACE ${libraries})
target_include_directories(opencv_world INTERFACE "${OpenCV_INCLUDE_DIRS}")
