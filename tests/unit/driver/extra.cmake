target_link_libraries(driver_test PRIVATE $<TARGET_NAME_IF_EXISTS:glp2cpp_libformat>)
