pareto_library(lp
  SOURCES
    basis.cc
    basis_solver.cc
    dual_simplex.cc
    exact_lp.cc
    exact_simplex.cc
    float_simplex.cc
    pricing.cc
    primal_simplex.cc
    row_combiner.cc
    simplex.cc
    sparse_lu.cc
    standard_form.cc
  PUBLIC pareto_model
  PRIVATE PkgConfig::HIGHWAY)
target_compile_definitions(pareto_lp PRIVATE HWY_DISABLED_TARGETS=HWY_SSSE3)

add_library(pareto_tableau STATIC tableau.cc tableau_compaction.cc
            tableau_kernel.cc)
target_compile_definitions(pareto_tableau
                           PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
target_link_libraries(pareto_tableau PUBLIC pareto_lp PkgConfig::HIGHWAY)
