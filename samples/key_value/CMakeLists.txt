cmake_minimum_required(VERSION 3.25)
project(key_value CXX)

if(NOT TARGET glp2cpp::glp2cpp)
  find_package(glp2cpp REQUIRED)
endif()

glp_add_library(key_value SOURCE store.glp NAMESPACE kv)

add_executable(key_value_server server.cpp)
target_link_libraries(key_value_server PRIVATE key_value Boost::headers)

add_executable(key_value_tour tour.cpp)
target_link_libraries(key_value_tour PRIVATE key_value)
