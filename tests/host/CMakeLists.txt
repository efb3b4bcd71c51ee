glp2cpp_add_script_tests()

# The sample is a project of its own, which knows nothing of these warnings.
glp2cpp_target_defaults(key_value_server)
glp2cpp_target_defaults(key_value_tour)

# For lint. test_guest.py builds the guest itself, in several ways.
foreach(side left right)
  glp_add_library(${side} SOURCE ${side}.glp)
  set_target_properties(${side} PROPERTIES EXCLUDE_FROM_ALL ON)
endforeach()
add_executable(host_guest EXCLUDE_FROM_ALL guest.cpp)
glp2cpp_target_defaults(host_guest)
target_link_libraries(host_guest PRIVATE left right)
