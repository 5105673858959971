# Every folder with a machine.toml is a board. The program finds its data files through links beside
# the assembled firmware, so an edit to a netlist needs no build.
add_custom_target(firmware)
file(GLOB machines CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */machine.toml)
foreach(machine IN LISTS machines)
  cmake_path(GET machine PARENT_PATH board)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/wirewrap/boards/${board})
  file(GLOB data CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
       ${board}/*.toml ${board}/*.json ${board}/proms ${board}/scenarios)
  foreach(file IN LISTS data)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file}
         ${PROJECT_BINARY_DIR}/share/wirewrap/boards/${file} SYMBOLIC)
  endforeach()
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${board}/CMakeLists.txt)
    add_subdirectory(${board})
  endif()
  if(TARGET ${board}_firmware)
    add_dependencies(firmware ${board}_firmware)
  endif()
endforeach()
