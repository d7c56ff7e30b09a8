// The lines of an MPS file: section headers, and fields in either layout.

#ifndef PARETO_IO_FORMATS_MPS_FIELDS_H_
#define PARETO_IO_FORMATS_MPS_FIELDS_H_

#include <array>
#include <optional>

#include "absl/strings/string_view.h"

namespace pareto::io {

// In the order of a file.
enum class MpsSection {
  kName,
  kSense,
  kObjectiveName,
  kRows,
  kColumns,
  kRightSides,
  kRanges,
  kBounds,
  kIndicators,
  kSets,
  kFunctions,
  kPiecewiseObjective,
  kPiecewiseNames,
  kPiecewisePoints,
  kEnd,
  kUnsupported,
  kUnknown,
};

MpsSection MpsSectionNamed(absl::string_view word);

// The fields of a line that are not blank.
struct MpsFields {
  // One more than any line may have.
  static constexpr int kCapacity = 7;

  absl::string_view operator[](int index) const { return words[index]; }

  std::array<absl::string_view, kCapacity> words;
  int size = 0;
};

// Splits at white space.
MpsFields SplitFree(absl::string_view line);

// Splits by column, so that names may hold spaces. Returns nullopt if there is
// text between the fields.
std::optional<MpsFields> SplitFixed(absl::string_view line);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MPS_FIELDS_H_
