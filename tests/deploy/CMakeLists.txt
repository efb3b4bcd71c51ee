if(GLP2CPP_INSTALL AND TARGET glp2cpp)
  glp2cpp_add_script_tests()
  # The longest test, which builds the whole compiler again, starts first.
  set_tests_properties(deploy.fetch_content PROPERTIES COST 1000)
endif()
