# The sources are compiled with the tests, so that they are linted. The programs
# are linked only for the target `benchmarks`.
find_package(benchmark CONFIG REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
add_custom_target(benchmarks)

# bench_objects(NAME LIBRARY...): compiles NAME.cc.
function(bench_objects name)
  add_library(${name}_objects OBJECT ${name}.cc)
  target_include_directories(${name}_objects PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name}_objects PUBLIC ${ARGN})
endfunction()

# bench_program(NAME OBJECTS...)
function(bench_program name)
  add_executable(${name} EXCLUDE_FROM_ALL)
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  add_dependencies(benchmarks ${name})
endfunction()

bench_objects(zone_loop pareto_io)
bench_objects(glpk_loop pareto_model ${GLPK_LIBRARY})
bench_objects(cbc_loop pareto_model PkgConfig::PARETO_CBC)
bench_program(glpk_loop zone_loop_objects glpk_loop_objects)
bench_program(cbc_loop zone_loop_objects cbc_loop_objects)

bench_objects(kernels integer_support pareto_io benchmark::benchmark)
bench_program(kernels kernels_objects)

# Its own copy of the simplex kernel, without vector instructions, takes the
# place of the library's.
bench_program(scalar_kernels kernels_objects)
target_sources(scalar_kernels
               PRIVATE ${PROJECT_SOURCE_DIR}/lib/mip/dense/tableau_kernel.cc)
target_include_directories(scalar_kernels PRIVATE ${HIGHWAY_INCLUDE_DIRS})
target_compile_definitions(scalar_kernels PRIVATE HWY_COMPILE_ONLY_SCALAR)
target_compile_options(scalar_kernels PRIVATE -fno-tree-vectorize
                       -fno-tree-slp-vectorize)
