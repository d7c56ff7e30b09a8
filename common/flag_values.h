// What flags hold. CLI11's own parsing reads 010 as octal and lets NaN through.

#ifndef PARETO_COMMON_FLAG_VALUES_H_
#define PARETO_COMMON_FLAG_VALUES_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace pareto {

// A finite number, 0 or more.
bool ParseAmount(absl::string_view text, double& amount);

// Finite numbers, separated by commas.
bool ParseNumbers(absl::string_view text, std::vector<double>& numbers);

// Names, separated by commas. One within brackets, as in x[1,2], is part of a
// name.
std::vector<std::string> SplitNames(absl::string_view text);

// Adds the pairs of "a=1,x[1,2]=0.5", of which there may be none. Fails if a
// name is there already.
using NamedValues = std::map<std::string, double>;
bool ParseNamedValues(absl::string_view text, NamedValues& values);

// A positive size: bytes, or a number with a unit as in 512MiB, 1.5G or 2Gi.
// K, M, G and T count in thousands, and with an "i" in 1024s.
bool ParseBytes(absl::string_view text, int64_t& bytes);

// PARETOD and --max-time give PARETOD_MAX_TIME.
std::string VariableForFlag(const std::string& prefix, const std::string& flag);

}  // namespace pareto

#endif  // PARETO_COMMON_FLAG_VALUES_H_
