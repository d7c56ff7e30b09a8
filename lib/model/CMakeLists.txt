pareto_library(model
  SOURCES
    constructs.cc
    exact_evaluator.cc
    fingerprint.cc
    instruction_set.cc
    linear_form.cc
    rational.cc
    validate.cc
  PUBLIC absl::int128 absl::status absl::statusor absl::strings absl::str_format absl::span
         PkgConfig::PARETO_GMP
  PRIVATE absl::flat_hash_map)
