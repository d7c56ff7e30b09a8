pkg_check_modules(PARETO_GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
pkg_check_modules(PARETO_CLP REQUIRED IMPORTED_TARGET GLOBAL clp)
pkg_check_modules(PARETO_CBC REQUIRED IMPORTED_TARGET GLOBAL cbc)
pkg_check_modules(HIGHWAY REQUIRED libhwy)

# A folder may use only those above it.
add_subdirectory(model)
add_subdirectory(io)
add_subdirectory(lp)
add_subdirectory(mip)
add_subdirectory(geometry)
add_subdirectory(front)
add_subdirectory(decide)
