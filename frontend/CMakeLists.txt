file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

# The root module is built in, as a string.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS root.glp)
file(READ root.glp root_text)
configure_file(root_text.inc.in root_text.inc @ONLY)

glp2cpp_add_library(frontend ${sources})
target_include_directories(glp2cpp_frontend PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(glp2cpp_frontend PUBLIC fmt::fmt)
