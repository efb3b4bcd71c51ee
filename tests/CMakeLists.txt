find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

# glp2cpp_add_test(NAME SOURCE...) declares a GoogleTest executable and runs it as one CTest test.
# Tests are not optimised: compiling them costs more than running them.
function(glp2cpp_add_test name)
  add_executable(${name} ${ARGN})
  glp2cpp_target_defaults(${name})
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE GLP2CPP_SOURCE_DIR="${glp2cpp_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE GTest::gtest_main rapidcheck fmt::fmt)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

# glp2cpp_add_script_tests() runs each test_NAME.py of the current folder as the test FOLDER.NAME.
# The scripts can import command/harness.py.
function(glp2cpp_add_script_tests)
  if(NOT TARGET glp2cpp)
    return()
  endif()
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py" "${folder}.\\1" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
    set_property(TEST ${name} PROPERTY ENVIRONMENT
      GLP2CPP=$<TARGET_FILE:glp2cpp> PYTHONUTF8=1 PYTHONPATH=${glp2cpp_SOURCE_DIR}/tests/command)
  endforeach()
endfunction()

# unit/FOLDER/*.cpp becomes FOLDER_test, linked with glp2cpp_FOLDER and so with the layers below it.
# A folder that needs more says so in its own extra.cmake.
file(GLOB unit_folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
foreach(folder IN LISTS unit_folders)
  file(GLOB sources CONFIGURE_DEPENDS unit/${folder}/*.cpp)
  if(sources)
    glp2cpp_add_test(${folder}_test ${sources})
    target_link_libraries(${folder}_test PRIVATE $<TARGET_NAME_IF_EXISTS:glp2cpp_${folder}>)
    include(unit/${folder}/extra.cmake OPTIONAL)
  endif()
endforeach()

glp2cpp_add_folders(*)
