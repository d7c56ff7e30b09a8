# `cpack` in the build folder makes the Debian packages pareto and pareto-dev.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Pareto project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY
    "solver for multi-objective linear and integer programs")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAMS_PACKAGE_NAME pareto)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PROGRAMS_DESCRIPTION
    "The command line, the gRPC server and its worker, HiGHS, and the proto files.")
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_RECOMMENDS ca-certificates)

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME pareto-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION
    "The solver and the client as C++ libraries, for CMake's find_package.")
# What pareto-config.cmake looks for. gRPC's own files demand the compilers.
string(JOIN ", " CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS
       "pareto (= ${PROJECT_VERSION})" coinor-libcbc-dev coinor-libclp-dev
       libabsl-dev libbz2-dev libgmp-dev libgrpc++-dev libprotobuf-dev
       libssl-dev nlohmann-json3-dev pkg-config protobuf-compiler
       protobuf-compiler-grpc zlib1g-dev)

include(CPack)
