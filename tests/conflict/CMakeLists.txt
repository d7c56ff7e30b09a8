pareto_test(conflict SOURCES conflict_test.cc random_conflicts_test.cc
            LIBRARIES integer_support pareto_decide pareto_io)
