pareto_pytest(languages)
# Its first run compiles a lot of Go, so start it early.
set_tests_properties(languages PROPERTIES COST 100)
