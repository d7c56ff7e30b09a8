# pareto_install_notices(COMPONENT)
#
# Installs the licence notices of the libraries inside what Pareto installs:
# HiGHS, and those that are linked statically or have code in their headers.
function(pareto_install_notices component)
  set(folder ${PROJECT_BINARY_DIR}/licenses)
  file(REMOVE_RECURSE ${folder})
  file(COPY ${PROJECT_SOURCE_DIR}/cmake/highs-third-party.txt DESTINATION ${folder})
  set(packages libabsl-dev libgmp-dev libhwy-dev nlohmann-json3-dev
      coinor-libcbc-dev coinor-libcgl-dev coinor-libclp-dev
      coinor-libcoinutils-dev coinor-libosi-dev)
  if(PARETO_BUILD_SERVICE)
    list(APPEND packages libcli11-dev libfmt-dev libgrpc-dev libprotobuf-dev
         libspdlog-dev prometheus-cpp-dev)
  endif()
  set(highs_notice ${highs_include}/../../share/doc/HIGHS/LICENSE.txt)
  if(EXISTS ${highs_notice})
    file(COPY_FILE ${highs_notice} ${folder}/libhighs.txt)
  else()
    list(APPEND packages libhighs-dev)
  endif()
  execute_process(
    COMMAND ${PROJECT_SOURCE_DIR}/scripts/copy-notices ${folder} ${packages}
    RESULT_VARIABLE failed ERROR_VARIABLE reason)
  if(failed)
    message(WARNING "${reason}Add what is missing before you pass Pareto on.")
  endif()
  install(DIRECTORY ${folder} COMPONENT ${component}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/pareto)
endfunction()
