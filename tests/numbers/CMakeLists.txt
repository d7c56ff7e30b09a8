pareto_test(numbers SOURCES reading_test.cc LIBRARIES pareto_numbers)
