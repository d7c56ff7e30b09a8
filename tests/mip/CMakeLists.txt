pareto_test(mip SOURCES mip_test.cc LIBRARIES integer_support)
