if(NOT TARGET glp2cpp)
  return()
endif()

# caller.glp is built as an executable by the scripts, and as a library here.
glp_add_library(caller SOURCE programs/caller.glp)
glp_add_module(plugin SOURCE programs/plugin.glp)
glp_add_module(relay SOURCE programs/relay.glp)
foreach(target caller plugin relay)
  target_compile_options(${target} PRIVATE -O0)
endforeach()

glp2cpp_add_test(modules_test embedding_test.cpp)
target_link_libraries(modules_test PRIVATE caller glp2cpp::modules)
target_compile_definitions(modules_test PRIVATE
  PLUGIN="$<TARGET_FILE:plugin>" RELAY="$<TARGET_FILE:relay>")
add_dependencies(modules_test plugin relay)

glp2cpp_add_script_tests()
