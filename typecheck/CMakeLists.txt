file(GLOB sources CONFIGURE_DEPENDS *.cpp)
glp2cpp_add_library(typecheck ${sources})
target_link_libraries(glp2cpp_typecheck PUBLIC glp2cpp_frontend fmt::fmt PRIVATE PkgConfig::sodium)
