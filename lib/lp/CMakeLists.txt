pareto_library(lp
  SOURCES
    adaptive_method.cc
    basis.cc
    basis_solver.cc
    binary_expansion.cc
    dual_simplex.cc
    exact_lp.cc
    exact_simplex.cc
    float_simplex.cc
    instruction_set.cc
    parametric_simplex.cc
    pricing.cc
    primal_simplex.cc
    row_combiner.cc
    simplex.cc
    sparse_lu.cc
    standard_form.cc
    support_solution.cc
    tableau.cc
    tableau_compaction.cc
    tableau_kernel.cc
    tableau_loose_rows.cc
    tableau_propagation.cc
  PUBLIC pareto_model)
pareto_vectorized(pricing.cc tableau_kernel.cc)
