#include "pareto/common/closest_word.h"

#include <algorithm>

#include "absl/strings/ascii.h"

namespace pareto {
namespace {

// Longer than any flag.
constexpr size_t kLongestCompared = 40;

std::string Letters(const std::string& word) {
  std::string letters = absl::AsciiStrToLower(word);
  std::erase_if(letters, [](char c) { return !absl::ascii_isalnum(c); });
  return letters.substr(0, kLongestCompared);
}

// Letters to add, drop, change, or swap with the next.
int Slips(const std::string& a, const std::string& b) {
  std::vector table(a.size() + 1, std::vector<int>(b.size() + 1));
  for (int i = 0; i <= a.size(); ++i) {
    for (int j = 0; j <= b.size(); ++j) {
      int& slips = table[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      slips = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                        table[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        slips = std::min(slips, table[i - 2][j - 2] + 1);
      }
    }
  }
  return table.back().back();
}

}  // namespace

std::string ClosestWord(const std::string& word,
                        const std::vector<std::string>& candidates) {
  const std::string typed = Letters(word);
  const int most = std::min<int>(2, typed.size() / 3);
  const size_t start = std::clamp<size_t>(typed.size(), 3, 4);
  std::string best;
  int fewest = most + 2;
  for (const std::string& candidate : candidates) {
    const std::string letters = Letters(candidate);
    int slips = Slips(typed, letters);
    if (slips > most) {
      if (letters.compare(0, start, typed, 0, start) != 0) continue;
      slips = most + 1;
    }
    if (slips >= fewest) continue;
    fewest = slips;
    best = candidate;
  }
  return best;
}

}  // namespace pareto
