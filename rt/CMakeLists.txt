# The machine that generated code runs on. Hosts and links build on it, in their own folders.
file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
glp2cpp_add_library(rt ${sources})
target_include_directories(glp2cpp_rt PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(glp2cpp_rt PUBLIC fmt::fmt PkgConfig::sodium)
target_compile_options(glp2cpp_rt PRIVATE -ffp-contract=off -fno-semantic-interposition)

glp2cpp_add_folders(*)
