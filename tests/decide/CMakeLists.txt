add_library(decide_support STATIC landscape.cc oracle.cc)
target_link_libraries(decide_support PUBLIC integer_support pareto_decide)

pareto_test(decide SOURCES decide_test.cc
            LIBRARIES decide_support pareto_io)
