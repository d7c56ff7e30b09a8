// paretod: the server's command line.

#include <sched.h>

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <exception>
#include <functional>
#include <iostream>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "pareto/common/address.h"
#include "pareto/common/closest_word.h"
#include "pareto/common/flag_values.h"
#include "pareto/server/serve.h"

namespace pareto::server {
namespace {

constexpr int kUsageExitCode = 2;
// gRPC keeps its timers in milliseconds, in an int.
constexpr double kMaxTimerSeconds = 2e6;

constexpr char kFooter[] = R"(A SIZE is bytes, or has a unit as in 512MiB or 2G.
A flag overrides its environment variable.

Example:
  paretod --listen=127.0.0.1:7000 &
  pareto solve model.lp --server=127.0.0.1:7000)";

// gRPC would take a missing port for 443, and wrap one that is too large.
bool IsHostAndPort(const std::string& address) {
  const size_t colon = address.rfind(':');
  int port = -1;
  return colon != std::string::npos && colon > 0 &&
         absl::SimpleAtoi(address.substr(colon + 1), &port) && port >= 0 &&
         port <= 65535;
}

int CoreCount() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return CPU_COUNT(&allowed);
}

// Adds flags under one heading, each with its environment variable.
class Flags {
 public:
  using Check = std::function<bool(const std::string&)>;

  Flags(CLI::App& app, std::string heading)
      : app_(app), heading_(std::move(heading)) {}

  CLI::Option* Text(const char* flag, std::string& value, const char* help,
                    const char* placeholder, const char* expected,
                    const Check& check) {
    return Add(flag, placeholder, value, help, expected,
               [&value, check](const std::string& text) {
                 return check(value = text);
               });
  }

  CLI::Option* Path(const char* flag, std::string& value, const char* help) {
    return Text(flag, value, help, "FILE", "a file's path",
                [](const std::string& text) { return !text.empty(); });
  }

  template <typename Int>
  void Count(const char* flag, Int& value, const char* help, int least,
             int64_t most = std::numeric_limits<Int>::max()) {
    Add(flag, "N", absl::StrCat(value), help,
        absl::StrCat("a whole number from ", least, " to ", most),
        [=, &value](const std::string& text) {
          return absl::SimpleAtoi(text, &value) && value >= least &&
                 value <= most;
        });
  }

  template <typename Int>
  void Size(const char* flag, Int& value, const char* help) {
    Add(flag, "SIZE", absl::StrCat(value >> 20, "MiB"), help,
        sizeof value < sizeof(int64_t) ? "a size below 2GiB, such as 512MiB"
                                       : "a size, such as 512MiB",
        [&value](const std::string& text) {
          int64_t bytes = 0;
          if (!ParseBytes(text, bytes)) return false;
          value = bytes;
          return value == bytes;
        });
  }

  void Seconds(const char* flag, double& value, const char* help, double least,
               double most = kMaxTimerSeconds) {
    Add(flag, "SECONDS", absl::StrCat(value), help,
        absl::StrCat("seconds from ", least, " to ", most),
        [=, &value](const std::string& text) {
          return ParseAmount(text, value) && value >= least && value <= most;
        });
  }

  void Switch(const char* flag, bool& value, const char* help) {
    app_.add_flag(flag, value, help)
        ->group(heading_)
        ->envname(VariableForFlag("PARETOD", flag));
  }

 private:
  CLI::Option* Add(const std::string& flag, const char* placeholder,
                   const std::string& initial, const char* help,
                   const std::string& expected, const Check& parse) {
    const auto store = [=](const std::string& text) {
      if (!parse(text))
        throw CLI::ValidationError(flag, "expected " + expected);
    };
    return app_.add_option_function<std::string>(flag, store, help)
        ->type_name(placeholder)
        ->default_str(initial)
        ->take_last()
        ->group(heading_)
        ->envname(VariableForFlag("PARETOD", flag));
  }

  CLI::App& app_;
  const std::string heading_;
};

void AddAccessFlags(Flags flags, ServerOptions& options, bool& is_open) {
  flags.Text("--listen", options.listen,
             "HOST:PORT or unix:PATH; port 0 takes any free one", "ADDRESS",
             "HOST:PORT, such as 127.0.0.1:50051, or unix:PATH",
             [](const std::string& text) {
               return absl::StartsWith(text, "unix:") || IsHostAndPort(text);
             });
  AccessOptions& access = options.access;
  CLI::Option* const certificate = flags.Path(
      "--tls-cert", access.tls_cert, "The server's certificate chain, in PEM");
  certificate->needs(flags.Path("--tls-key", access.tls_key, "Its private key")
                         ->needs(certificate));
  flags
      .Path("--tls-client-ca", access.tls_client_ca,
            "Require a client certificate signed by one of these")
      ->needs(certificate);
  flags.Path("--token-file", access.token_file,
             "Require one of these bearer tokens, one a line");
  flags.Switch("--allow-unauthenticated", is_open,
               "Listen beyond loopback without tokens or client certificates");
}

void AddLimitFlags(Flags flags, ServerOptions& options) {
  AdmissionOptions& admission = options.admission;
  flags.Count("--threads", admission.threads,
              "Threads that the running calls share", 1, 4096);
  flags.Count("--max-queue", admission.max_queued_calls,
              "Calls that may wait for a thread", 0, 10'000);
  flags.Count("--max-threads", admission.max_threads_per_call,
              "Threads of one call", 1);
  CallLimits& limits = options.limits;
  flags.Seconds("--max-time", limits.seconds, "Wall time of one call", 0.001,
                1e9);
  flags.Size("--max-memory", limits.memory_bytes, "Memory of one call");
  flags.Size("--max-request", limits.request_bytes, "Size of a request");
  flags.Size("--max-decompressed", limits.model.decompressed_bytes,
             "Size of a gzip file, once unpacked");
  flags.Count("--max-variables", limits.model.variables, "Of a model", 1);
  flags.Count("--max-constraints", limits.model.constraints, "Of a model", 1);
  flags.Count("--max-nonzeros", limits.model.nonzeros, "Of a model", 1);
  flags.Count("--max-nesting", limits.model.nesting,
              "Levels of a JSON model, up to 1000", 1);
}

void AddRunningFlags(Flags flags, ServerOptions& options) {
  flags.Count("--spare-workers", options.spare_workers,
              "Worker processes to keep started ahead of calls", 0, 64);
  flags.Count("--calls-per-worker", options.calls_per_worker,
              "Small calls that one worker may serve in turn", 1);
  flags.Seconds("--drain-delay", options.drain_seconds,
                "After SIGTERM, still take calls for this long", 0);
  flags.Seconds("--grace-period", options.grace_seconds,
                "Then give running calls this long to finish", 0);
  flags.Seconds("--keepalive", options.keepalive_seconds,
                "Time between pings, and to answer one", 0.1);
  flags.Seconds("--max-connection-age", options.max_connection_age_seconds,
                "Have clients reconnect for new calls after this; 0 is never",
                0);
  flags.Text("--metrics-listen", options.metrics_listen,
             "Serve Prometheus metrics at http://ADDRESS/metrics", "ADDRESS",
             "HOST:PORT, such as 127.0.0.1:9464", IsHostAndPort);
  flags.Text("--log-level", options.log_level,
             "The least severe lines to write: info, warning, error or off",
             "LEVEL", "info, warning, error or off",
             [](const std::string& text) {
               return text == "info" || text == "warning" || text == "error" ||
                      text == "off";
             });
}

// CLI11 takes an empty variable for an unset one, but a value that went missing
// in a script must not turn protection off.
void RefuseEmptyPaths(const CLI::App& app) {
  for (const CLI::Option* const option : app.get_options()) {
    if (option->get_type_name() != "FILE" || option->count() > 0) continue;
    if (std::getenv(option->get_envname().c_str()) == nullptr) continue;
    throw CLI::ValidationError(option->get_envname(),
                               "it is empty; give a file's path, or unset it");
  }
}

// A private server has one user, who needs no protection from others. It takes
// no flags, so variables that are meant for a shared one cannot reach it.
ServerOptions PrivateOptions() {
  return {.is_private = true,
          .limits = {.seconds = std::numeric_limits<double>::infinity(),
                     .memory_bytes = std::numeric_limits<int64_t>::max(),
                     .request_bytes = std::numeric_limits<int>::max()},
          .spare_workers = 0,
          .grace_seconds = 0,
          .log_level = "error"};
}

// For the first flag that the parser did not know.
std::string Suggestion(const CLI::App& app) {
  std::vector<std::string> flags;
  for (const CLI::Option* const option : app.get_options()) {
    for (const std::string& name : option->get_lnames())
      flags.push_back("--" + name);
  }
  for (const std::string& word : app.remaining()) {
    if (!word.starts_with('-')) continue;
    const std::string closest =
        ClosestWord(word.substr(0, word.find('=')), flags);
    return closest.empty() ? "" : absl::StrCat("Did you mean ", closest, "?\n");
  }
  return "";
}

int Run(int argc, char** argv) {
  if (argc > 1 && std::string(argv[1]) == "--private") {
    return Serve(PrivateOptions());
  }
  ServerOptions options = {.admission = {.threads = CoreCount()}};
  bool is_open = false;
  CLI::App app("Serves pareto.v1 over gRPC, until SIGINT or SIGTERM.",
               "paretod");
  app.set_version_flag("--version", "paretod " PARETO_VERSION);
  AddAccessFlags(Flags(app, "Access"), options, is_open);
  AddLimitFlags(Flags(app, "Limits"), options);
  AddRunningFlags(Flags(app, "Running"), options);
  app.footer(kFooter);
  try {
    app.parse(argc, argv);
    RefuseEmptyPaths(app);
    if (!is_open && !IsLocalAddress(options.listen) &&
        options.access.token_file.empty() &&
        options.access.tls_client_ca.empty()) {
      throw CLI::ValidationError(
          "--listen",
          "an address beyond loopback needs --token-file or --tls-client-ca, "
          "or else --allow-unauthenticated");
    }
  } catch (const CLI::ParseError& error) {
    if (app.exit(error) == 0) return EXIT_SUCCESS;
    std::cerr << Suggestion(app);
    return kUsageExitCode;
  }
  return Serve(options);
}

}  // namespace
}  // namespace pareto::server

int main(int argc, char** argv) {
  try {
    return pareto::server::Run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "paretod: " << error.what() << '\n';
    return EXIT_FAILURE;
  }
}
