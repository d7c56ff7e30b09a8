# The service is tested from Python: that shows the proto at work in a second
# language, and costs no C++ build time.
set(PARETO_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH
    "A Python with pytest, grpcio and protobuf")
set(PARETO_TEST_TOOLS ${PROJECT_SOURCE_DIR}/build/test-tools/bin CACHE PATH
    "The programs of scripts/requirements-test.txt, which scripts/test installs")

# pareto_pytest(NAME [PYTHON])
#
# Runs the current folder's tests, with the fixtures of harness.py.
function(pareto_pytest name)
  set(python ${PARETO_TEST_PYTHON})
  if(ARGN)
    set(python ${ARGN})
  endif()
  add_test(NAME ${name}
           COMMAND ${python} -B -m pytest -q -p harness -p no:cacheprovider
                   ${CMAKE_CURRENT_SOURCE_DIR})
  set(environment
      PYTHONPATH=${CMAKE_CURRENT_FUNCTION_LIST_DIR}:${PROJECT_BINARY_DIR}/python
      PYTHONUTF8=1
      PARETO_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
      PARETO_TEST_TOOLS=${PARETO_TEST_TOOLS})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900
                       ENVIRONMENT "${environment}")
endfunction()

pareto_pytest(end_to_end)
