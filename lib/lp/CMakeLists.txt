pareto_library(lp
  SOURCES
    adaptive_method.cc
    basis.cc
    basis_solver.cc
    dual_simplex.cc
    exact_lp.cc
    exact_simplex.cc
    float_simplex.cc
    instruction_set.cc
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
  PUBLIC pareto_model)

# Only Highway's headers are used; see instruction_set.h.
set_source_files_properties(pricing.cc tableau_kernel.cc PROPERTIES
  INCLUDE_DIRECTORIES "${HIGHWAY_INCLUDE_DIRS}"
  COMPILE_DEFINITIONS
    "HWY_DISABLED_TARGETS=HWY_SSSE3;HWY_DISABLE_PCLMUL_AES;HWY_DISABLE_F16C")
