cmake_minimum_required(VERSION 3.25)
project(glp2cpp
  VERSION 0.1.0
  DESCRIPTION "Ahead-of-time compiler from Typed GLP to C++"
  LANGUAGES CXX)

option(GLP2CPP_TESTS "Build the tests and samples" ${PROJECT_IS_TOP_LEVEL})
option(GLP2CPP_WERROR "Treat warnings in glp2cpp's own code as errors" OFF)
option(GLP2CPP_FORMAT "Format emitted code with Clang's libFormat" ${PROJECT_IS_TOP_LEVEL})
option(GLP2CPP_INSTALL "Add the rules that install and package glp2cpp" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# Compiling each target as one unit is several times quicker, except in a build for editing.
if(NOT DEFINED CMAKE_UNITY_BUILD
   AND NOT (PROJECT_IS_TOP_LEVEL AND CMAKE_BUILD_TYPE MATCHES "^(Debug|None)$"))
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(driver/cmake/Dependencies.cmake)
include(driver/cmake/ProjectTargets.cmake)
include(driver/cmake/RuntimeVersion.cmake)

foreach(folder frontend typecheck codegen rt driver)
  glp2cpp_add_folders(${folder})
endforeach()

if(GLP2CPP_TESTS)
  enable_testing()
  glp2cpp_add_folders(samples)
  glp2cpp_add_folders(tests)
endif()
