# Installs the command, the runtime and their descriptions, and builds the Debian package.
# Every installed file finds the others by relative paths, so the prefix can be moved.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/glp2cpp)

install(TARGETS glp2cpp ${runtime_targets} EXPORT glp2cpp
  ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/glp2cpp
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${glp2cpp_SOURCE_DIR}/rt/include/ TYPE INCLUDE)
install(DIRECTORY ${glp2cpp_SOURCE_DIR}/docs ${glp2cpp_SOURCE_DIR}/samples TYPE DOC)
install(FILES ${glp2cpp_SOURCE_DIR}/README.md TYPE DOC)

configure_file(glp2cpp.1.in glp2cpp.1 @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/glp2cpp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

file(RELATIVE_PATH pc_to_includes
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(REMOVE_ITEM runtime_targets glp2cpp_fmt)
list(JOIN runtime_targets " -l" pc_libraries)
configure_file(cmake/glp2cpp.pc.in glp2cpp.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/glp2cpp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

write_basic_package_version_file(glp2cppConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT glp2cpp NAMESPACE glp2cpp:: FILE glp2cppTargets.cmake DESTINATION ${package_dir})
install(FILES
  cmake/glp2cppConfig.cmake
  cmake/Dependencies.cmake
  cmake/GlpTargets.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/glp2cppConfigVersion.cmake
  DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "glp2cpp maintainers")
  set(CPACK_PACKAGE_DESCRIPTION
    "Checks the moded types of a GLP program and compiles it to a native executable,
or to a library with a typed C++ interface.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # What it takes to build a program, beside what the command itself loads.
  string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
    g++ pkg-config libboost-context-dev libboost-fiber-dev libedit-dev libfmt-dev libsodium-dev
    libzmq5)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, graphviz")
  include(CPack)
endif()
