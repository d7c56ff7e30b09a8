pareto_library(lp
  SOURCES
    basis.cc
    basis_solver.cc
    dual_simplex.cc
    exact_lp.cc
    exact_simplex.cc
    float_simplex.cc
    primal_simplex.cc
    simplex.cc
    sparse_lu.cc
    standard_form.cc
  PUBLIC pareto_model)

# The dense tableau is the only user of Highway.
add_library(pareto_tableau STATIC tableau.cc tableau_compaction.cc
            tableau_kernel.cc)
target_compile_definitions(pareto_tableau
                           PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
target_link_libraries(pareto_tableau PUBLIC pareto_lp PkgConfig::HIGHWAY)
