# What the server and the client both need. Like the client, it never uses lib/.
pareto_library(common
  SOURCES
    address.cc
    child_process.cc
    closest_word.cc
    files.cc
    flag_values.cc
    stop_signals.cc
    stream_tally.cc
    text.cc
  PUBLIC pareto_messages absl::status absl::statusor absl::strings
         absl::str_format Threads::Threads)
