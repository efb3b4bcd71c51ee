glp2cpp_add_script_tests()
