// paretod: the server's command line.

#include <CLI/CLI.hpp>
#include <exception>
#include <iostream>
#include <string>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "pareto/server/serve.h"

namespace {

constexpr int kUsageExitCode = 2;

// gRPC would take a missing port for 443, and wrap one that is too large.
std::string CheckAddress(const std::string& address) {
  if (absl::StartsWith(address, "unix:")) return "";
  const size_t colon = address.rfind(':');
  int port = -1;
  if (colon != std::string::npos && colon > 0 &&
      absl::SimpleAtoi(address.substr(colon + 1), &port) && port >= 0 &&
      port <= 65535) {
    return "";
  }
  return "expected HOST:PORT, such as 127.0.0.1:50051, or unix:PATH";
}

int Run(int argc, char** argv) {
  pareto::server::ServerOptions options;
  CLI::App app("Serves pareto.v1 over gRPC, until SIGINT or SIGTERM.",
               "paretod");
  app.set_version_flag("--version", "paretod " PARETO_VERSION);
  app.option_defaults()->always_capture_default();
  CLI::Option* const listen =
      app.add_option("--listen", options.listen,
                     "HOST:PORT or unix:PATH; port 0 takes any free one")
          ->type_name("ADDRESS")
          ->check(CheckAddress);
  app.add_option("--spare-workers", options.spare_workers,
                 "Worker processes to keep started ahead of calls")
      ->check(CLI::Range(0, 64));
  app.add_option("--log-level", options.log_level,
                 "The least severe lines to write to standard error")
      ->check(CLI::IsMember({"info", "warning", "error", "off"}));
  // For the client library; an empty group keeps it out of the help.
  app.add_flag("--private", options.is_private)->excludes(listen)->group("");
  app.footer(
      "Example:\n"
      "  paretod --listen=127.0.0.1:7000 &\n"
      "  pareto solve model.lp --server=127.0.0.1:7000");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? EXIT_SUCCESS : kUsageExitCode;
  }
  return pareto::server::Serve(options);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return Run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "paretod: " << error.what() << '\n';
    return EXIT_FAILURE;
  }
}
