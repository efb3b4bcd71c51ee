glp_add_library(host_test_subject SOURCE ${CMAKE_CURRENT_LIST_DIR}/subject.glp NAMESPACE subject)
glp_add_library(host_test_shapes SOURCE ${CMAKE_CURRENT_LIST_DIR}/shapes.glp NAMESPACE tests::shapes
  SCHEDULE fifo)
target_compile_options(host_test_subject PRIVATE -O0)
target_compile_options(host_test_shapes PRIVATE -O0)
target_link_libraries(host_test PRIVATE host_test_subject host_test_shapes)
