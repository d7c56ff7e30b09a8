# Makes the package importable from python/ in the build folder, for the tests,
# for mypy and for work on it. hatch_build.py does the same for a wheel.
set(package ${PROJECT_BINARY_DIR}/python/pareto)
file(REMOVE_RECURSE ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pareto pareto/*.py)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pareto/${module}
       ${package}/${module} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/generated/pareto/v1 ${package}/v1
     SYMBOLIC)
