// Parses one line of a result file.

#ifndef PARETO_CLIENT_CLI_JSON_RECORD_H_
#define PARETO_CLIENT_CLI_JSON_RECORD_H_

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace pareto::cli {

struct JsonRecord {
  struct Variable {
    std::string name;
    std::optional<double> value;  // Unless it is no number.
  };

  // If its field "variables" is an object, that is left empty.
  nlohmann::json fields;
  // What that object holds. A tree would lose the order, hide a repeated name,
  // and take most of the time of reading.
  std::vector<Variable> variables;
};

// Returns false if the line is no JSON. Throws std::invalid_argument if it
// nests too deep.
bool ParseJsonRecord(absl::string_view line, JsonRecord& record);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_JSON_RECORD_H_
