# Two components: "programs", and "development" for find_package(pareto).

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pareto)

# Installs the headers that call themselves public in their opening comment.
function(pareto_install_headers name)
  get_target_property(folder pareto_${name} SOURCE_DIR)
  file(GLOB headers ${folder}/*.h)
  foreach(header ${headers})
    file(READ ${header} opening LIMIT 2000)
    if(opening MATCHES "^(//[^\n]*\n)*//[^\n]*Public[ \n/]+header")
      install(FILES ${header} COMPONENT development
              DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/pareto/${name})
    endif()
  endforeach()
endfunction()

# pareto_install_libraries(PART NAME...)
#
# Each part is found by itself, so that a user of one needs none of the other's
# dependencies.
function(pareto_install_libraries part)
  foreach(name ${ARGN})
    set_target_properties(pareto_${name} PROPERTIES EXPORT_NAME ${name})
    install(TARGETS pareto_${name} EXPORT pareto-${part}
            ARCHIVE COMPONENT development
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    pareto_install_headers(${name})
  endforeach()
  install(EXPORT pareto-${part} NAMESPACE pareto:: COMPONENT development
          DESTINATION ${config_folder} FILE ${part}-targets.cmake)
endfunction()

pareto_install_libraries(solver model numbers io lp mip geometry front decide solver)

if(PARETO_BUILD_SERVICE)
  # Each finds the next in its own folder.
  install(TARGETS pareto paretod EXPORT pareto-client COMPONENT programs)
  install(TARGETS paretod-worker COMPONENT programs)
  install(DIRECTORY proto/pareto COMPONENT programs
          DESTINATION ${CMAKE_INSTALL_DATADIR}/pareto/proto)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/generated/pareto COMPONENT development
          TYPE INCLUDE FILES_MATCHING PATTERN *.h PATTERN __pycache__ EXCLUDE)
  pareto_install_libraries(client messages stubs common client)
endif()

configure_package_config_file(cmake/pareto-config.cmake.in pareto-config.cmake
                              INSTALL_DESTINATION ${config_folder})
# The public functions only grow.
write_basic_package_version_file(pareto-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pareto-config.cmake
              ${PROJECT_BINARY_DIR}/pareto-config-version.cmake
        DESTINATION ${config_folder} COMPONENT development)
