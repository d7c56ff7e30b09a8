pareto_test(vertex_front SOURCES vertex_front_test.cc
            LIBRARIES pareto_front continuous_support)
pareto_test(discrete_front SOURCES discrete_front_test.cc solve_test.cc
            split_run_test.cc
            LIBRARIES integer_support pareto_io)
