glp_add_executable(report SOURCE report.glp)
glp_add_module(mean SOURCE mean.glp)
glp_add_module(mismatch SOURCE mismatch.glp)
