#include "pareto/common/flag_values.h"

#include <cmath>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace pareto {

bool ParseAmount(absl::string_view text, double& amount) {
  return absl::SimpleAtod(text, &amount) && std::isfinite(amount) &&
         amount >= 0;
}

bool ParseNumbers(absl::string_view text, std::vector<double>& numbers) {
  for (const absl::string_view part : absl::StrSplit(text, ',')) {
    double& number = numbers.emplace_back();
    if (!absl::SimpleAtod(part, &number) || !std::isfinite(number))
      return false;
  }
  return true;
}

std::vector<std::string> SplitNames(absl::string_view text) {
  std::vector<std::string> names(1);
  int depth = 0;
  for (const char c : text) {
    depth +=
        (c == '[' || c == '(' || c == '{') - (c == ']' || c == ')' || c == '}');
    if (c == ',' && depth <= 0) {
      names.emplace_back();
    } else {
      names.back() += c;
    }
  }
  for (std::string& name : names) absl::StripAsciiWhitespace(&name);
  return names;
}

bool ParseNamedValues(absl::string_view text, NamedValues& values) {
  for (const absl::string_view pair : SplitNames(text)) {
    if (pair.empty()) continue;
    const size_t equals = pair.rfind('=');
    std::vector<double> value;
    if (equals == pair.npos || !ParseNumbers(pair.substr(equals + 1), value)) {
      return false;
    }
    const std::string name(absl::StripAsciiWhitespace(pair.substr(0, equals)));
    if (name.empty() || !values.emplace(name, value[0]).second) return false;
  }
  return true;
}

bool ParseBytes(absl::string_view text, int64_t& bytes) {
  const std::string lower = absl::AsciiStrToLower(text);
  absl::string_view number = absl::StripSuffix(lower, "b");
  const double base = absl::ConsumeSuffix(&number, "i") ? 1024 : 1000;
  if (number.empty()) return false;
  const size_t power = absl::string_view("kmgt").find(number.back()) + 1;
  if (power > 0) number.remove_suffix(1);
  double amount = 0;
  if (!ParseAmount(number, amount)) return false;
  amount *= std::pow(base, power);
  if (amount < 1 || amount > 1e18) return false;
  bytes = static_cast<int64_t>(amount);
  return true;
}

std::string VariableForFlag(const std::string& prefix,
                            const std::string& flag) {
  return prefix + absl::AsciiStrToUpper(
                      absl::StrReplaceAll(flag.substr(1), {{"-", "_"}}));
}

}  // namespace pareto
