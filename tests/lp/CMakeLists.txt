pareto_test(exact_lp SOURCES exact_lp_test.cc filter_test.cc
            LIBRARIES pareto_front continuous_support)
