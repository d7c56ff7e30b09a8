# cmake -DROOT=lib [-DSTAMP=FILE] -P check_includes.cmake
#
# Fails if a file includes a header from a folder that its own may not use. The
# line "May use:" in each folder's README.md lists those in backquotes, where
# `lp/*` means `lp` and all under it. A folder with no README.md counts as part
# of the one above it.

cmake_minimum_required(VERSION 3.25)
file(REAL_PATH ${ROOT} ROOT)

function(folder_of path result)
  cmake_path(GET path PARENT_PATH folder)
  while(folder MATCHES / AND NOT EXISTS ${ROOT}/${folder}/README.md)
    cmake_path(GET folder PARENT_PATH folder)
  endwhile()
  set(${result} ${folder} PARENT_SCOPE)
endfunction()

# Makes a regular expression for the folders that this one may use.
function(allowed_in folder result)
  set(line)
  if(EXISTS ${ROOT}/${folder}/README.md)
    file(STRINGS ${ROOT}/${folder}/README.md line REGEX "^May use:")
  endif()
  string(REGEX MATCHALL "`[^`]+`" names "${line}")
  list(JOIN names "|" pattern)
  string(REPLACE "`" "" pattern "${folder}|${pattern}")
  string(REPLACE "/*" "(/.*)?" pattern "${pattern}")
  string(REGEX REPLACE "\\|$" "" pattern "${pattern}")
  set(${result} "^(${pattern})$" PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE sources RELATIVE ${ROOT} ${ROOT}/*.h ${ROOT}/*.cc)
foreach(source ${sources})
  folder_of(${source} own)
  allowed_in(${own} allowed)
  file(STRINGS ${ROOT}/${source} lines REGEX "^#include \"(pareto|\\.\\.)/")
  foreach(line ${lines})
    string(REGEX REPLACE "^#include \"(pareto/)?([^\"]*)\".*" "\\2" header "${line}")
    folder_of(${header} used)
    if(NOT used MATCHES "${allowed}")
      message(SEND_ERROR "${source} includes ${header}, but the line \"May use:\" "
                         "in ${own}/README.md does not list `${used}`.")
    endif()
  endforeach()
endforeach()

# Tells the build when to check again. A new source shows in a CMakeLists.txt.
if(STAMP)
  file(GLOB_RECURSE inputs ${ROOT}/*.h ${ROOT}/*.cc ${ROOT}/README.md
       ${ROOT}/CMakeLists.txt)
  string(REPLACE " " "\\ " rule "${STAMP}:;${inputs}")
  list(JOIN rule " " rule)
  file(WRITE ${STAMP}.d "${rule}\n")
endif()
