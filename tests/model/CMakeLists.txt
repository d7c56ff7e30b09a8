pareto_test(model SOURCES model_test.cc LIBRARIES pareto_model)
