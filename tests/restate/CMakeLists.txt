pareto_test(restate
  SOURCES brute_force.cc constructs_test.cc totals_test.cc units_test.cc
  LIBRARIES decide_support)
