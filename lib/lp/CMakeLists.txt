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
