if(NOT TARGET glp2cpp)
  return()
endif()

add_test(NAME generated COMMAND
  Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run.py $<TARGET_FILE:glp2cpp>
  --count=60 --sanitize=$<TARGET_FILE:sanitized_rt>)
set_tests_properties(generated PROPERTIES ENVIRONMENT "CXX='${CMAKE_CXX_COMPILER}'" COST 100)
