find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

pareto_library(server SOURCES request_bytes.cc worker_channel.cc
               PUBLIC pareto_common)

# Only the worker links the solver, and only the server links gRPC: each starts
# sooner for it, and a fault in a solver library cannot reach the server.
add_executable(paretod-worker
  worker/call.cc
  worker/convert_call.cc
  worker/from_proto.cc
  worker/main.cc
  worker/names.cc
  worker/question_call.cc
  worker/response_sink.cc
  worker/solve_call.cc
  worker/variable_selection.cc)
target_link_libraries(paretod-worker PRIVATE pareto_server pareto_decide
                      pareto_io)

# Linking this is enough for reflection to find it.
set(health ${PROJECT_BINARY_DIR}/generated/health.pb)
add_custom_command(
  OUTPUT ${health}.cc ${health}.h
  COMMAND protobuf::protoc --cpp_out=${PROJECT_BINARY_DIR}/generated
          health.proto
  DEPENDS health.proto
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)

add_executable(paretod
  ${health}.cc
  admission.cc
  log.cc
  main.cc
  metrics.cc
  oversize_messages.cc
  serve.cc
  service.cc
  supervised_call.cc
  worker_pool.cc)
target_link_libraries(paretod PRIVATE pareto_server pareto_stubs
                      gRPC::grpc++_reflection spdlog::spdlog CLI11::CLI11
                      OpenSSL::Crypto prometheus-cpp::pull)
add_executable(pareto::paretod ALIAS paretod)
add_dependencies(paretod paretod-worker)
# Optimising CLI11 fully takes longer than building the rest of the server.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O1
  COMPILE_DEFINITIONS PARETO_VERSION="${PROJECT_VERSION}")

# See oversize_messages.h. Before adding a version, check who calls the function.
set(peek _Z40grpc_slice_buffer_copy_first_into_bufferP17grpc_slice_buffermPv)
set_source_files_properties(oversize_messages.cc PROPERTIES
  COMPILE_DEFINITIONS PARETO_GRPC_PEEK_SYMBOL="${peek}")
if(PARETO_STATIC_LIBRARIES AND PARETO_GRPC_VERSION MATCHES "^1\\.51\\.")
  target_link_options(paretod PRIVATE LINKER:--wrap=${peek})
else()
  message(STATUS "paretod may receive an oversize request before refusing it: "
                 "only a static gRPC 1.51 is known to stop sooner")
endif()
