#include "pareto/common/flag_values.h"

#include <cmath>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"

namespace pareto {

bool ParseAmount(absl::string_view text, double& amount) {
  return absl::SimpleAtod(text, &amount) && std::isfinite(amount) &&
         amount >= 0;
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
