# Sets `runtime_version`, which a module and the program that loads it must share: the release, and
# a hash of the headers whose layouts and inline code are compiled into a module.
block(PROPAGATE runtime_version)
  set(hashes "")
  foreach(name arithmetic core guest program term)
    set(header ${glp2cpp_SOURCE_DIR}/rt/include/glp/detail/${name}.hpp)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(SHA256 ${header} hash)
    string(APPEND hashes ${hash})
  endforeach()
  string(SHA256 hash ${hashes})
  string(SUBSTRING ${hash} 0 12 hash)
  set(runtime_version ${PROJECT_VERSION}+${hash})
endblock()
