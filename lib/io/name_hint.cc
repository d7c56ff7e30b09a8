#include "pareto/io/name_hint.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "pareto/io/formats/lp_lexer.h"
#include "pareto/io/text/text.h"

namespace pareto::io {
namespace {

// Modelling tools change punctuation, as from x[1] to x(1) or x_1.
std::string LettersAndDigits(absl::string_view name) {
  std::string result = absl::AsciiStrToLower(name);
  std::erase_if(result,
                [](char c) { return absl::ascii_ispunct(c) || c == ' '; });
  return result;
}

bool DifferByOneSwap(absl::string_view a, absl::string_view b) {
  const size_t at = std::ranges::mismatch(a, b).in1 - a.begin();
  return a.size() == b.size() && at + 1 < a.size() && a[at] == b[at + 1] &&
         a[at + 1] == b[at] && a.substr(at + 2) == b.substr(at + 2);
}

int EditDistance(absl::string_view a, absl::string_view b) {
  if (DifferByOneSwap(a, b)) return 1;
  std::vector<int> costs(b.size() + 1);
  std::iota(costs.begin(), costs.end(), 0);
  for (const char c : a) {
    int diagonal = costs[0]++;
    for (int j = 1; j < costs.size(); ++j) {
      const int replaced = diagonal + (c == b[j - 1] ? 0 : 1);
      diagonal = costs[j];
      costs[j] = std::min({replaced, costs[j] + 1, costs[j - 1] + 1});
    }
  }
  return costs.back();
}

}  // namespace

NameHint::NameHint(absl::string_view mistyped)
    : wanted_(LettersAndDigits(mistyped)),
      best_distance_(std::min<size_t>(3, 1 + wanted_.size() / 2)) {}

void NameHint::Consider(absl::string_view candidate, const char* kind) {
  if (candidate.empty() || candidate.size() > kMaxLpNameSize) return;
  const std::string other = LettersAndDigits(candidate);
  if (std::abs(std::ssize(other) - std::ssize(wanted_)) >= best_distance_)
    return;
  const int distance = EditDistance(wanted_, other);
  if (distance >= best_distance_) return;
  best_distance_ = distance;
  text_ = absl::StrCat("; did you mean the ", kind, " ", Quote(candidate), "?");
}

}  // namespace pareto::io
