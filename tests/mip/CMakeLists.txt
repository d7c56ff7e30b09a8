pareto_test(mip SOURCES dense_tree_test.cc mip_test.cc sparse_test.cc
            LIBRARIES integer_support)
