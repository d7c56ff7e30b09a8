#include "pareto/server/log.h"

#include <grpc/support/log.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "pareto/common/text.h"

namespace pareto::server {
namespace {

// Keeps a line within what a pipe takes in one piece, for ordinary text.
constexpr size_t kMaxValueBytes = 1000;

// Never destroyed: gRPC's threads may log while the program exits.
spdlog::logger& Logger() {
  static auto* const logger = new spdlog::logger(
      "paretod", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  return *logger;
}

std::string Quoted(const std::string& value) {
  const auto is_plain = [](char c) {
    return absl::ascii_isgraph(c) && c != '"' && c != '=' && c != '\\';
  };
  std::string text = Printable(ValidUtf8(value, kMaxValueBytes));
  if (std::ranges::all_of(text, is_plain)) return text;
  absl::StrReplaceAll({{"\\", "\\\\"}, {"\"", "\\\""}}, &text);
  return absl::StrCat("\"", text, "\"");
}

// Only its errors: when traced, gRPC prints metadata, and so tokens.
void LogForGrpc(gpr_log_func_args* entry) {
  if (entry->severity != GPR_LOG_SEVERITY_ERROR) return;
  Log(Severity::kWarning, "grpc", {{"detail", entry->message}});
}

}  // namespace

void StartLog(const std::string& level) {
  Logger().set_pattern("time=%Y-%m-%dT%H:%M:%S.%eZ level=%l %v",
                       spdlog::pattern_time_type::utc);
  Logger().set_level(spdlog::level::from_str(level));
  gpr_set_log_function(LogForGrpc);
}

void Log(Severity severity, const char* event,
         std::initializer_list<LogField> fields) {
  constexpr spdlog::level::level_enum kLevels[] = {
      spdlog::level::info, spdlog::level::warn, spdlog::level::err};
  const auto level = kLevels[static_cast<int>(severity)];
  if (!Logger().should_log(level)) return;
  std::string line = absl::StrCat("event=", event);
  for (const auto& [key, value] : fields) {
    if (!value.empty()) absl::StrAppend(&line, " ", key, "=", Quoted(value));
  }
  Logger().log(level, spdlog::string_view_t(line));
}

}  // namespace pareto::server
