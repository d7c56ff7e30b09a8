# The service is tested from Python: that shows the proto at work in a second
# language, and costs no C++ build time.
set(PARETO_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH
    "A Python with pytest, grpcio and protobuf")

# pareto_pytest(NAME)
#
# Runs the current folder's tests, with the fixtures of harness.py.
function(pareto_pytest name)
  add_test(NAME ${name}
           COMMAND ${PARETO_TEST_PYTHON} -B -m pytest -q -p harness
                   -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
  set(search_path
      ${CMAKE_CURRENT_FUNCTION_LIST_DIR}:${PROJECT_BINARY_DIR}/generated)
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "PYTHONPATH=${search_path};PARETO_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endfunction()

pareto_pytest(end_to_end)
