# The `main` of compiled programs. A service that embeds a program does not link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
glp2cpp_add_library(app ${sources})
target_compile_definitions(glp2cpp_app PRIVATE GLP2CPP_VERSION="${PROJECT_VERSION}")
target_link_libraries(glp2cpp_app
  PUBLIC glp2cpp_typecheck glp2cpp_frontend glp2cpp_hub glp2cpp_loader glp2cpp_rt
  PRIVATE PkgConfig::edit)
