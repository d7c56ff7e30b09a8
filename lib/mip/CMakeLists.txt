pareto_library(mip
  SOURCES
    box_solver.cc
    cbc_solver.cc
    clique_rows.cc
    certified_lp.cc
    coin_model.cc
    cut_tableau.cc
    dense_branching.cc
    dense_solver.cc
    dense_tree.cc
    escalating_solver.cc
    exact_relaxation.cc
    implied_bounds.cc
    presolve.cc
    rounding_cuts.cc
    sieve.cc
    sieve_kernel.cc
    sieve_plan.cc
    solution_enumerator.cc
    sparse_solver.cc
  PUBLIC pareto_lp
  PRIVATE PkgConfig::PARETO_CBC PkgConfig::PARETO_CLP)
pareto_vectorized(sieve_kernel.cc)
pareto_auto_vectorized(sieve_plan.cc)
