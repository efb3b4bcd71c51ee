# These properties are cheap, so they try more cases than the default.
set_tests_properties(frontend_test PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=1000")
