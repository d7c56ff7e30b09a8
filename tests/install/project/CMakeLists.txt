# A user's project. scripts/check-install builds it apart from Pareto.
cmake_minimum_required(VERSION 3.25)
project(user LANGUAGES CXX)

if(PARETO_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(pareto GIT_REPOSITORY ${PARETO_GIT_URL}
                       GIT_TAG ${PARETO_GIT_TAG} ${PARETO_FETCH_OPTIONS})
  FetchContent_MakeAvailable(pareto)
else()
  find_package(pareto 0.1 REQUIRED COMPONENTS solver client)
endif()

add_executable(with_solver with_solver.cc)
target_link_libraries(with_solver PRIVATE pareto::solver)
install(TARGETS with_solver)
install(FILES ${PARETO_HIGHS_LIBRARY} DESTINATION lib/pareto RENAME libhighs.so)

add_executable(with_client with_client.cc)
target_link_libraries(with_client PRIVATE pareto::client)
target_compile_definitions(with_client
                           PRIVATE PARETOD="$<TARGET_FILE:pareto::paretod>")
add_dependencies(with_client pareto::paretod)
