# Two components: "programs", and "development" for find_package(pareto).

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include(cmake/notices.cmake)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pareto)

# pareto_install_headers(NAME HEADER...): the public headers of pareto_NAME.
function(pareto_install_headers name)
  get_target_property(folder pareto_${name} SOURCE_DIR)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE headers)
  install(FILES ${headers} COMPONENT development
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/pareto/${name})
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
  endforeach()
  install(EXPORT pareto-${part} NAMESPACE pareto:: COMPONENT development
          DESTINATION ${config_folder} FILE ${part}-targets.cmake)
endfunction()

pareto_install_libraries(solver model numbers io lp mip geometry front decide solver)
pareto_install_headers(model model.h)
pareto_install_headers(io read_model.h write_model.h)
pareto_install_headers(front solve.h)
pareto_install_headers(decide decide.h)

# The programs find HiGHS by their own place. A user's program is elsewhere, so
# its loader is told the folder.
set(highs_component development)
if(PARETO_BUILD_SERVICE)
  set(highs_component programs)
endif()
install(FILES ${highs_library} COMPONENT ${highs_component}
        DESTINATION ${highs_destination} RENAME libhighs.so)
target_link_options(pareto_mip INTERFACE
  "$<INSTALL_INTERFACE:LINKER:-rpath,$<INSTALL_PREFIX>/${highs_destination}>")
target_link_libraries(pareto_mip INTERFACE ${CMAKE_DL_LIBS})
pareto_install_notices(${highs_component})

if(PARETO_BUILD_SERVICE)
  # Each finds the next in its own folder.
  install(TARGETS pareto paretod EXPORT pareto-client COMPONENT programs)
  install(TARGETS paretod-worker COMPONENT programs)
  install(DIRECTORY proto/pareto COMPONENT programs
          DESTINATION ${CMAKE_INSTALL_DATADIR}/pareto/proto)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/generated/pareto COMPONENT development
          TYPE INCLUDE FILES_MATCHING PATTERN *.h PATTERN __pycache__ EXCLUDE)
  pareto_install_libraries(client messages stubs common client)
  pareto_install_headers(client client.h)
endif()

configure_package_config_file(cmake/pareto-config.cmake.in pareto-config.cmake
                              INSTALL_DESTINATION ${config_folder})
# The public functions only grow.
write_basic_package_version_file(pareto-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pareto-config.cmake
              ${PROJECT_BINARY_DIR}/pareto-config-version.cmake
        DESTINATION ${config_folder} COMPONENT development)
