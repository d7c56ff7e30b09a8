find_package(CLI11 CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

pareto_library(server SOURCES worker_channel.cc PUBLIC pareto_common)

# Only the worker links the solver, and only the server links gRPC: each starts
# sooner for it, and a fault in a solver library cannot reach the server.
add_executable(paretod-worker
  worker/from_proto.cc
  worker/main.cc
  worker/response_sink.cc)
target_link_libraries(paretod-worker PRIVATE pareto_server pareto_front
                      pareto_io)

add_executable(paretod
  main.cc
  serve.cc
  supervised_solve.cc
  worker_pool.cc)
target_link_libraries(paretod PRIVATE pareto_server pareto_stubs
                      gRPC::grpc++_reflection spdlog::spdlog CLI11::CLI11)
add_dependencies(paretod paretod-worker)
# CLI11 runs once, and optimising it takes longer than the rest of the server.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0
  COMPILE_DEFINITIONS PARETO_VERSION="${PROJECT_VERSION}")
