# A solve from the command line starts three programs, and every call to a
# server starts one. With some fifty shared libraries each, most of a small
# solve's time goes to the dynamic loader, so link their archives instead.
#
# Include this where gRPC and Protobuf were found. The system's TLS, compression,
# LAPACK and GMP libraries stay shared.

option(PARETO_STATIC_LIBRARIES
       "Link gRPC, Protobuf, Abseil and CBC statically, for a faster start"
       ${PROJECT_IS_TOP_LEVEL})
if(NOT PARETO_STATIC_LIBRARIES)
  return()
endif()

function(pareto_use_archives)
  get_directory_property(ours IMPORTED_TARGETS)
  get_directory_property(roots DIRECTORY ${PROJECT_SOURCE_DIR} IMPORTED_TARGETS)
  set(targets ${ours} ${roots})
  list(FILTER targets INCLUDE REGEX "^(gRPC|protobuf|absl)::")
  foreach(target ${targets})
    get_target_property(configurations ${target} IMPORTED_CONFIGURATIONS)
    list(TRANSFORM configurations PREPEND IMPORTED_LOCATION_)
    foreach(property IMPORTED_LOCATION IMPORTED_LOCATION_RELEASE
            IMPORTED_LOCATION_DEBUG ${configurations})
      get_target_property(path ${target} ${property})
      string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive "${path}")
      if(EXISTS "${archive}")
        set_target_properties(${target} PROPERTIES ${property} ${archive})
      endif()
    endforeach()
  endforeach()
endfunction()

function(pareto_use_coin_archives target)
  get_target_property(libraries ${target} INTERFACE_LINK_LIBRARIES)
  set(chosen)
  foreach(library ${libraries})
    string(REGEX REPLACE "(/lib(Cbc|Cgl|Clp|Osi|Coin)[A-Za-z]*)\\.so$" "\\1.a"
           archive ${library})
    if(EXISTS ${archive})
      set(library ${archive})
    endif()
    list(APPEND chosen ${library})
  endforeach()
  set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES ${chosen})
endfunction()

pareto_use_archives()
pareto_use_coin_archives(PkgConfig::PARETO_CBC)
pareto_use_coin_archives(PkgConfig::PARETO_CLP)
