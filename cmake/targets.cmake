# How every library and test of the project is declared.

add_compile_options(-Wall -Wextra -Wshadow -Wno-sign-compare
                    -Wno-missing-field-initializers)
if(PARETO_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(PARETO_SANITIZE)
  add_compile_options(-fsanitize=${PARETO_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1 -O1)
  add_link_options(-fsanitize=${PARETO_SANITIZE})
endif()

# pareto_library(NAME SOURCES ... [PUBLIC ...] [PRIVATE ...])
#
# Makes the target pareto_NAME. The current folder's headers are reachable as
# "pareto/NAME/x.h" only by targets that link it, so an include against the
# order of the layers does not compile.
function(pareto_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  set(include_root ${PROJECT_BINARY_DIR}/include/pareto_${name})
  file(MAKE_DIRECTORY ${include_root}/pareto)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/pareto/${name}
       SYMBOLIC)
  add_library(pareto_${name} STATIC ${ARG_SOURCES})
  add_library(pareto::${name} ALIAS pareto_${name})
  target_compile_features(pareto_${name} PUBLIC cxx_std_20)
  target_include_directories(pareto_${name}
                             PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_link_libraries(pareto_${name} PUBLIC ${ARG_PUBLIC}
                        PRIVATE ${ARG_PRIVATE})
endfunction()

# pareto_test(NAME SOURCES ... LIBRARIES ...)
#
# Makes the GoogleTest program NAME_test.
function(pareto_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  # Optimising test bodies costs more time than it saves.
  target_compile_options(${name}_test PRIVATE -O0)
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name}_test PRIVATE ${ARG_LIBRARIES} GTest::gmock
                        GTest::gtest_main)
  set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                        ${PROJECT_BINARY_DIR}/test_bin)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST
                       DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 600)
endfunction()
