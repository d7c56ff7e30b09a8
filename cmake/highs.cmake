# Finds HiGHS, or has scripts/install-highs download it, and makes the target
# pareto_highs: the headers of its C API, and where to load the library from.
#
# Nothing links HiGHS, since loading it takes longer than a small solve. The
# solver opens it at first use, from the first of these that works:
#   PARETO_HIGHS_BUNDLED   the installed copy, relative to the program's folder
#   PARETO_HIGHS_LIBRARY   the library found here
#   the dynamic loader's own search

include(GNUInstallDirs)

option(PARETO_DOWNLOAD_HIGHS "Download HiGHS if none is installed" ON)
set(PARETO_HIGHS_ROOT "" CACHE PATH "The prefix of the HiGHS to use")
set(oldest_highs 1.10)

# Sets highs_library and highs_include, unless what it finds is too old. The
# arguments say where to look, as for find_library.
function(pareto_find_highs)
  find_path(found_include HConfig.h ${ARGN} PATH_SUFFIXES highs include/highs NO_CACHE)
  find_library(found_library ${CMAKE_SHARED_LIBRARY_PREFIX}highs${CMAKE_SHARED_LIBRARY_SUFFIX}
               ${ARGN} PATH_SUFFIXES lib lib64 lib/${CMAKE_LIBRARY_ARCHITECTURE} NO_CACHE)
  if(NOT found_include OR NOT found_library)
    return()
  endif()
  file(READ ${found_include}/HConfig.h config)
  string(REGEX MATCH "VERSION_MAJOR ([0-9]+).*VERSION_MINOR ([0-9]+)" _ "${config}")
  if("${CMAKE_MATCH_1}.${CMAKE_MATCH_2}" VERSION_GREATER_EQUAL oldest_highs)
    file(REAL_PATH ${found_library} library)
    set(highs_library ${library} PARENT_SCOPE)
    set(highs_include ${found_include} PARENT_SCOPE)
  endif()
endfunction()

set(highs_library "")
if(PARETO_HIGHS_ROOT)
  pareto_find_highs(PATHS ${PARETO_HIGHS_ROOT} NO_DEFAULT_PATH)
else()
  pareto_find_highs()
  if(NOT highs_library AND PARETO_DOWNLOAD_HIGHS)
    execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-highs
                    OUTPUT_VARIABLE downloaded OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(downloaded)
      pareto_find_highs(PATHS ${downloaded} NO_DEFAULT_PATH)
    endif()
  endif()
endif()
if(NOT highs_library)
  message(FATAL_ERROR
    "Found no shared library of HiGHS ${oldest_highs} or later. Install one, or "
    "name its prefix in PARETO_HIGHS_ROOT. Downloading it needs "
    "PARETO_DOWNLOAD_HIGHS=ON, Python with venv, and access to PyPI.")
endif()
message(STATUS "Found HiGHS: ${highs_library}")
# For a project that installs the solver within a program of its own.
set(PARETO_HIGHS_LIBRARY ${highs_library} CACHE INTERNAL "")
# So that a new version, or an emptied cache, makes the next build look again.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             ${highs_include}/HConfig.h scripts/requirements-highs.txt)

set(highs_destination lib/pareto)
file(RELATIVE_PATH highs_from_programs ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_PREFIX}/${highs_destination})

add_library(pareto_highs INTERFACE)
target_include_directories(pareto_highs SYSTEM INTERFACE ${highs_include})
target_compile_definitions(pareto_highs INTERFACE
  PARETO_HIGHS_LIBRARY="${highs_library}"
  PARETO_HIGHS_BUNDLED="${highs_from_programs}/libhighs.so")
target_link_libraries(pareto_highs INTERFACE ${CMAKE_DL_LIBS})
