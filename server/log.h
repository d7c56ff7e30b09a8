// The server's log: one line of key=value pairs for each event.

#ifndef PARETO_SERVER_LOG_H_
#define PARETO_SERVER_LOG_H_

#include <initializer_list>
#include <string>

#include "absl/strings/str_cat.h"

namespace pareto::server {

enum class Severity { kInfo, kWarning, kError };

struct LogField {
  LogField(const char* name, const absl::AlphaNum& text)
      : key(name), value(text.Piece()) {}

  const char* key;
  std::string value;
};

// `level` is the name of an spdlog level.
void StartLog(const std::string& level);

// Values may hold any bytes. Empty ones are left out.
void Log(Severity severity, const char* event,
         std::initializer_list<LogField> fields = {});

}  // namespace pareto::server

#endif  // PARETO_SERVER_LOG_H_
