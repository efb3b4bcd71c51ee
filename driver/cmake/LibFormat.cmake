# Finds Clang's libFormat as static archives, which start far sooner than the shared library.
# Defines the target glp2cpp_libformat if it succeeds.

find_path(GLP2CPP_CLANG_INCLUDE_DIR clang/Format/Format.h HINTS /usr/lib/llvm-14/include)
if(NOT GLP2CPP_CLANG_INCLUDE_DIR)
  message(WARNING "Clang's libFormat was not found, so emitted code will not be formatted")
  return()
endif()

cmake_path(GET GLP2CPP_CLANG_INCLUDE_DIR PARENT_PATH clang_prefix)
add_library(glp2cpp_libformat INTERFACE)
target_include_directories(glp2cpp_libformat SYSTEM INTERFACE ${GLP2CPP_CLANG_INCLUDE_DIR})
target_compile_definitions(glp2cpp_libformat INTERFACE GLP2CPP_HAS_LIBFORMAT)
foreach(name clangFormat clangToolingInclusions clangToolingCore clangRewrite clangLex clangBasic
             LLVMSupport LLVMDemangle)
  find_library(archive_of_${name} lib${name}.a HINTS ${clang_prefix}/lib NO_CACHE REQUIRED)
  target_link_libraries(glp2cpp_libformat INTERFACE ${archive_of_${name}})
endforeach()
target_link_libraries(glp2cpp_libformat INTERFACE tinfo z)
target_link_options(glp2cpp_libformat INTERFACE LINKER:--gc-sections)
