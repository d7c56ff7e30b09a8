#ifndef PARETO_COMMON_CLOSEST_WORD_H_
#define PARETO_COMMON_CLOSEST_WORD_H_

#include <string>
#include <vector>

namespace pareto {

// The flag or subcommand that `word` may be a slip for, or an empty string.
// Only sharing a start, as "timeout" and "time-limit" do, is the least likeness
// that counts.
std::string ClosestWord(const std::string& word,
                        const std::vector<std::string>& candidates);

}  // namespace pareto

#endif  // PARETO_COMMON_CLOSEST_WORD_H_
