option(GLP2CPP_FUZZ "Link the fuzz targets with libFuzzer; tests/fuzz/run sets this" OFF)

add_library(fuzz_replay OBJECT replay.cpp)
glp2cpp_target_defaults(fuzz_replay)
target_compile_options(fuzz_replay PRIVATE -O0)

# glp2cpp_add_fuzzer(NAME LIBRARY...) declares fuzz_NAME from NAME.cpp. In an ordinary build it is
# the test fuzz.NAME, which replays the inputs in inputs/NAME/.
function(glp2cpp_add_fuzzer name)
  set(target fuzz_${name})
  add_executable(${target} ${name}.cpp)
  glp2cpp_target_defaults(${target})
  target_link_libraries(${target} PRIVATE ${ARGN})
  if(GLP2CPP_FUZZ)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(${target} PRIVATE fuzz_replay)
    target_compile_options(${target} PRIVATE -O0)
    add_test(NAME fuzz.${name} COMMAND ${target} ${CMAKE_CURRENT_SOURCE_DIR}/inputs/${name})
  endif()
endfunction()

glp2cpp_add_fuzzer(program glp2cpp_typecheck)
glp2cpp_add_fuzzer(goal glp2cpp_typecheck)
glp2cpp_add_fuzzer(wire glp2cpp_hub)

add_library(fuzz_mutator OBJECT EXCLUDE_FROM_ALL mutate.cpp)
glp2cpp_target_defaults(fuzz_mutator)
if(GLP2CPP_FUZZ)
  target_link_libraries(fuzz_program PRIVATE fuzz_mutator)
  target_link_libraries(fuzz_goal PRIVATE fuzz_mutator)
endif()
