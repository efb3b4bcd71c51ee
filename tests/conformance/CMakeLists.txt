if(NOT TARGET glp2cpp)
  return()
endif()

# glp2cpp_add_conformance(NAME CXX_FLAGS RUNNER_OPTION...) runs every case and sample.
function(glp2cpp_add_conformance name cxx_flags)
  add_test(NAME conformance.${name} COMMAND
    Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run.py $<TARGET_FILE:glp2cpp> --jobs=1 ${ARGN})
  set_tests_properties(conformance.${name} PROPERTIES
    ENVIRONMENT "CXX='${CMAKE_CXX_COMPILER}' ${cxx_flags}"
    COST 500)
endfunction()

# The runtime once more, under the sanitizers. Linked whole and first, it leaves nothing for the
# ordinary one to supply.
set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
get_target_property(rt_sources glp2cpp_rt SOURCES)
add_library(sanitized_rt STATIC ${rt_sources})
target_include_directories(sanitized_rt PRIVATE $<TARGET_PROPERTY:glp2cpp_rt,INCLUDE_DIRECTORIES>)
target_compile_definitions(sanitized_rt PRIVATE $<TARGET_PROPERTY:glp2cpp_rt,COMPILE_DEFINITIONS>)
target_compile_options(sanitized_rt PRIVATE ${sanitize} -O1 -g1 -UNDEBUG -ffp-contract=off)
string(JOIN " " sanitized_flags ${sanitize}
  -Wl,--whole-archive '$<TARGET_FILE:sanitized_rt>' -Wl,--no-whole-archive)

foreach(schedule fast fifo)
  # As a user would build it, which also holds emitted code to the compiler's warnings.
  glp2cpp_add_conformance(${schedule} "-Wall -Wextra -Wpedantic -Werror" --schedule=${schedule})
  # The nursery is so small that programs collect all the time.
  glp2cpp_add_conformance(${schedule}_sanitized "${sanitized_flags}"
    --schedule=${schedule} --build-flag=-O0 --run-flag=--nursery=1K)
endforeach()
