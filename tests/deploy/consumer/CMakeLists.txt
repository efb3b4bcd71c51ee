# A user's project, which the tests copy out of the checkout and build.
cmake_minimum_required(VERSION 3.25)
project(consumer CXX)

if(GLP2CPP_URL)
  include(FetchContent)
  FetchContent_Declare(glp2cpp GIT_REPOSITORY ${GLP2CPP_URL} GIT_TAG main)
  FetchContent_MakeAvailable(glp2cpp)
else()
  find_package(glp2cpp 0.1 REQUIRED)
endif()

glp_add_executable(counter_app SOURCE counter)

glp_add_library(step_counter SOURCE counter NAMESPACE tally)
add_executable(service service.cpp)
target_link_libraries(service PRIVATE step_counter)
