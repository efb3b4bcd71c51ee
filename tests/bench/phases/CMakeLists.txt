set(writer ${CMAKE_CURRENT_SOURCE_DIR}/../suites/large_programs.py)
set(program ${CMAKE_CURRENT_BINARY_DIR}/large.glp)
add_custom_command(OUTPUT ${program} COMMAND Python3::Interpreter -B ${writer} 1000 ${program} DEPENDS ${writer})

glp2cpp_add_benchmark(phases phases.cpp ${program})
target_compile_definitions(phases_bench PRIVATE LARGE_PROGRAM="${program}")
target_link_libraries(phases_bench PRIVATE glp2cpp_driver)
