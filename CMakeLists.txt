# colcon builds all of this. pip, through setup.py, builds only the messages.
cmake_minimum_required(VERSION 3.20)
project(spacecraft_gnc)

option(MESSAGES_ONLY "Leave out the Python package, the launch files and the tests" OFF)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

# ROS wheels export include folders that they do not contain, which CMake will not accept.
get_directory_property(imported IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "__rosidl_generator_py$")
foreach(target IN LISTS imported)
  set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "")
endforeach()

file(GLOB messages RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg)
rosidl_generate_interfaces(${PROJECT_NAME} ${messages} DEPENDENCIES std_msgs)
ament_export_dependencies(rosidl_default_runtime)

if(MESSAGES_ONLY)
  # These libraries' files all parse the same headers, so each library is compiled as one file.
  # That suits the generators that pyproject.toml pins; introspection_cpp does not bear it.
  foreach(support c cpp fastrtps_c fastrtps_cpp)
    set_target_properties(${PROJECT_NAME}__rosidl_typesupport_${support}
      PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endforeach()
else()
  ament_get_python_install_dir(python_dir)
  # Numba's cache misses a change to a kernel that is called from another file.
  install(CODE "
    file(GLOB_RECURSE cache \"${CMAKE_INSTALL_PREFIX}/${python_dir}/gnc_nodes/*.nb[ic]\")
    foreach(file IN LISTS cache)
      file(REMOVE \"\${file}\")
    endforeach()
  ")
  install(DIRECTORY gnc_nodes DESTINATION "${python_dir}" PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY config msg DESTINATION "${python_dir}/gnc_nodes")
  install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME} PATTERN __pycache__ EXCLUDE)

  file(WRITE "${PROJECT_BINARY_DIR}/gnc" "#!${Python3_EXECUTABLE}\nimport gnc_nodes.__main__\n")
  install(PROGRAMS "${PROJECT_BINARY_DIR}/gnc" DESTINATION bin)
  install(PROGRAMS "${PROJECT_BINARY_DIR}/gnc" DESTINATION lib/${PROJECT_NAME})

  find_package(ament_cmake_pytest QUIET)
  if(BUILD_TESTING AND ament_cmake_pytest_FOUND)
    # What depends on the ROS that we are built against. `./gnc test` runs the rest.
    foreach(path ros released tools/test_launching.py)
      get_filename_component(name ${path} NAME_WE)
      ament_add_pytest_test(${name} test/${path}
        ENV "PYTEST_ADDOPTS=-m 'not real_time'"
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
        TIMEOUT 1800)
    endforeach()
  endif()
endif()

ament_package()
