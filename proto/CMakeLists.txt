find_package(Protobuf REQUIRED GLOBAL)
find_package(gRPC CONFIG REQUIRED GLOBAL)
set(PARETO_GRPC_VERSION ${gRPC_VERSION} PARENT_SCOPE)
include(${PROJECT_SOURCE_DIR}/cmake/static_libraries.cmake)

set(generated ${PROJECT_BINARY_DIR}/generated)
set(protos pareto/v1/model.proto pareto/v1/front.proto
           pareto/v1/question.proto pareto/v1/service.proto)
list(TRANSFORM protos PREPEND ${generated}/ OUTPUT_VARIABLE outputs)
list(TRANSFORM outputs REPLACE "proto$" "pb.cc" OUTPUT_VARIABLE sources)
list(TRANSFORM outputs REPLACE "proto$" "pb.h" OUTPUT_VARIABLE headers)
set(stubs ${generated}/pareto/v1/service.grpc.pb)

file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${sources} ${headers} ${stubs}.cc ${stubs}.h
  COMMAND protobuf::protoc -I. --cpp_out=${generated} --python_out=${generated}
          --pyi_out=${generated} ${protos}
  COMMAND protobuf::protoc -I. --grpc_out=${generated}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
          pareto/v1/service.proto
  DEPENDS ${protos}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating C++ from the pareto.v1 protos"
  VERBATIM)

# The messages are apart from the stubs so that a worker need not load gRPC.
add_library(pareto_messages STATIC ${sources})
target_include_directories(pareto_messages SYSTEM
                           PUBLIC $<BUILD_INTERFACE:${generated}>)
add_library(pareto::messages ALIAS pareto_messages)
target_link_libraries(pareto_messages PUBLIC protobuf::libprotobuf)

add_library(pareto_stubs STATIC ${stubs}.cc)
add_library(pareto::stubs ALIAS pareto_stubs)
target_link_libraries(pareto_stubs PUBLIC pareto_messages gRPC::grpc++)
