if(NOT TARGET glp2cpp)
  return()
endif()

glp_add_executable(link_agents SOURCE agents.glp OPTIONS --no-format)
glp_add_library(link_agents_library SOURCE agents.glp NAMESPACE agents OPTIONS --no-format)
target_compile_options(link_agents PRIVATE -O0)
target_compile_options(link_agents_library PRIVATE -O0)

glp2cpp_add_test(link_api_test api_test.cpp)
target_link_libraries(link_api_test PRIVATE link_agents_library glp2cpp::link)

glp2cpp_add_script_tests()
