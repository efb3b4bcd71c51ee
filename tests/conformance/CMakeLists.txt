if(NOT TARGET glp2cpp)
  return()
endif()

set(cases ${CMAKE_CURRENT_SOURCE_DIR})
foreach(sample fair_merge.glp monitor.glp bounded_buffer.glp social_graph)
  list(APPEND cases ${glp2cpp_SOURCE_DIR}/samples/${sample})
endforeach()
set(runner Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run.py $<TARGET_FILE:glp2cpp> ${cases})

# Every case as a user would build it, which also holds emitted code to the compiler's warnings.
add_test(NAME conformance COMMAND ${runner})
set_tests_properties(conformance PROPERTIES
  ENVIRONMENT "CXX='${CMAKE_CXX_COMPILER}' -Wall -Wextra -Wpedantic -Werror"
  PROCESSORS 2)

# The runtime once more, under the sanitizers.
set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
get_target_property(rt_sources glp2cpp_rt SOURCES)
add_library(sanitized_rt STATIC ${rt_sources})
target_include_directories(sanitized_rt PRIVATE $<TARGET_PROPERTY:glp2cpp_rt,INCLUDE_DIRECTORIES>)
target_compile_definitions(sanitized_rt PRIVATE $<TARGET_PROPERTY:glp2cpp_rt,COMPILE_DEFINITIONS>)
target_compile_options(sanitized_rt PRIVATE ${sanitize} -O1 -g1 -UNDEBUG -ffp-contract=off)

# Linked whole and first, it leaves nothing for the ordinary runtime to supply. The nursery is so
# small that programs collect all the time. A sanitizer's usual exit status would pass for `failed`.
list(JOIN sanitize " " sanitize_words)
set(link_first "-Wl,--whole-archive '$<TARGET_FILE:sanitized_rt>' -Wl,--no-whole-archive")
add_test(NAME conformance_sanitized COMMAND ${runner} --build-flag=-O0 --run-flag=--nursery=1K)
set_property(TEST conformance_sanitized PROPERTY PROCESSORS 2)
set_property(TEST conformance_sanitized PROPERTY ENVIRONMENT
  "CXX='${CMAKE_CXX_COMPILER}' ${sanitize_words} ${link_first}"
  ASAN_OPTIONS=exitcode=99
  UBSAN_OPTIONS=exitcode=99:print_stacktrace=1)
