# A static opencv_world has no targets for the modules in it. These stand in for them.
if(TARGET opencv_world)
  foreach(fbf_module IN LISTS OpenCV_WORLD_COMPONENTS)
    if(NOT TARGET ${fbf_module})
      add_library(${fbf_module} INTERFACE IMPORTED)
      target_link_libraries(${fbf_module} INTERFACE opencv_world)
    endif()
  endforeach()
endif()
