pareto_library(numbers
  SOURCES
    dust.cc
    reading.cc
    rounding_errors.cc
    simple_numbers.cc
    simplifier.cc
    widening.cc
  PUBLIC pareto_model)
