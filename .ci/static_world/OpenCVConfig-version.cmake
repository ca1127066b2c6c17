include("${MODULES_DIR}/OpenCVConfig-version.cmake")
