pareto_library(front
  SOURCES
    front_stream.cc
  PUBLIC pareto_model Threads::Threads)
