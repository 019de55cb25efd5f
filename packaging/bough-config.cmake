# find_package(bough) gives the shared libraries bough::bough (C++) and bough::c.
# find_package(bough COMPONENTS static) adds bough::static, for both languages, and finds what that links to.
include("${CMAKE_CURRENT_LIST_DIR}/bough-shared.cmake")

foreach(bough_component IN LISTS bough_FIND_COMPONENTS)
  if(bough_component STREQUAL "static")
    include(CMakeFindDependencyMacro)
    foreach(bough_dependency BZip2 fmt TBB Threads ZLIB zstd)
      find_dependency(${bough_dependency})
    endforeach()
    include("${CMAKE_CURRENT_LIST_DIR}/bough-static.cmake")
    set(bough_static_FOUND TRUE)
  elseif(bough_FIND_REQUIRED_${bough_component})
    set(bough_FOUND FALSE)
    set(bough_NOT_FOUND_MESSAGE "bough has no component ${bough_component}; its only one is static")
  endif()
endforeach()
