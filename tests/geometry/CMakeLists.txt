pareto_test(search_region SOURCES search_region_test.cc
            LIBRARIES pareto_geometry)
