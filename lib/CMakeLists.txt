pkg_check_modules(PARETO_GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
pkg_check_modules(PARETO_CLP REQUIRED IMPORTED_TARGET GLOBAL clp)
pkg_check_modules(PARETO_CBC REQUIRED IMPORTED_TARGET GLOBAL cbc)
pkg_check_modules(HIGHWAY REQUIRED libhwy)

# Marks sources that Highway compiles for several instruction sets. Only its
# headers are used; see model/instruction_set.h.
function(pareto_vectorized)
  set_source_files_properties(${ARGN} PROPERTIES
    INCLUDE_DIRECTORIES "${HIGHWAY_INCLUDE_DIRS}"
    COMPILE_DEFINITIONS
      "HWY_DISABLED_TARGETS=HWY_SSSE3;HWY_DISABLE_PCLMUL_AES;HWY_DISABLE_F16C")
endfunction()

# Marks sources whose plain loops the compiler should vectorise. It will not
# turn a comparison of doubles into a mask unless they cannot trap.
function(pareto_auto_vectorized)
  set_source_files_properties(${ARGN} PROPERTIES
    COMPILE_OPTIONS "-fno-trapping-math;-funroll-loops;-ftree-vectorize")
endfunction()

# Each folder's README.md says which others it may use.
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/includes_checked)
set(checker ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake)
add_custom_command(
  OUTPUT ${stamp}
  COMMAND ${CMAKE_COMMAND} -DROOT=${CMAKE_CURRENT_SOURCE_DIR} -DSTAMP=${stamp}
          -P ${checker}
  COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
  DEPENDS ${checker}
  DEPFILE ${stamp}.d
  COMMENT "Checking the direction of includes"
  VERBATIM)
add_custom_target(pareto_includes_checked DEPENDS ${stamp})

add_subdirectory(model)
add_subdirectory(numbers)
add_subdirectory(io)
add_subdirectory(lp)
add_subdirectory(mip)
add_subdirectory(geometry)
add_subdirectory(front)
add_subdirectory(decide)
add_dependencies(pareto_model pareto_includes_checked)
