# What the command links into programs. Sets `runtime_targets` and the words of build_config.hpp.

# In link order. An archive gives a program only the parts that it uses.
set(runtime_targets "")
foreach(name app typecheck frontend link hub modules loader host rt)
  if(TARGET glp2cpp_${name})
    list(APPEND runtime_targets glp2cpp_${name})
  endif()
endforeach()
list(JOIN runtime_targets " " runtime_library_words)

# The command finds the headers beside itself in a build tree too.
file(CREATE_LINK ${glp2cpp_SOURCE_DIR}/rt/include ${glp2cpp_BINARY_DIR}/include SYMBOLIC)

set(shared_dependency_words "-lfmt -lsodium -lboost_fiber -lboost_context -ledit")

# Sets `result` to flags that link all the named libraries statically if each has an archive here,
# and otherwise the first of them as a shared library.
function(glp2cpp_prefer_archives result)
  set(${result} -l${ARGV1} PARENT_SCOPE)
  foreach(name IN LISTS ARGN)
    find_library(archive_of_${name} lib${name}.a NO_CACHE)
    if(NOT archive_of_${name})
      return()
    endif()
    list(APPEND flags -l:lib${name}.a)
  endforeach()
  set(${result} ${flags} PARENT_SCOPE)
endfunction()

glp2cpp_prefer_archives(sodium_flags sodium)
glp2cpp_prefer_archives(fiber_flags boost_fiber)
glp2cpp_prefer_archives(context_flags boost_context)
glp2cpp_prefer_archives(edit_flags edit tinfo bsd md)
glp2cpp_prefer_archives(fmt_flags fmt)
if(fmt_flags STREQUAL "-lfmt" AND fmt_VERSION VERSION_LESS 10)
  glp2cpp_add_library(fmt fmt/archive.cpp)
  target_link_libraries(glp2cpp_fmt PRIVATE fmt::fmt)
  list(APPEND runtime_targets glp2cpp_fmt)
  set(fmt_flags -lglp2cpp_fmt)
endif()
string(JOIN " " static_dependency_words
  ${fmt_flags} ${sodium_flags} ${fiber_flags} ${context_flags} ${edit_flags})
