pareto_test(vertex_front SOURCES vertex_front_test.cc
            LIBRARIES pareto_front continuous_support)
