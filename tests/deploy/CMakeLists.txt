if(NOT TARGET glp2cpp)
  return()
endif()

# For lint. The tests build this code as a project of its own.
glp_add_library(step_counter SOURCE consumer/counter NAMESPACE tally)
add_library(consumer_service OBJECT EXCLUDE_FROM_ALL consumer/service.cpp)
target_link_libraries(consumer_service PRIVATE step_counter)

if(GLP2CPP_INSTALL)
  glp2cpp_add_script_tests()
  # The longest test, which builds the whole compiler again, starts first.
  set_tests_properties(deploy.fetch_content PROPERTIES COST 1000)
endif()
