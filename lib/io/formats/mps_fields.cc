#include "pareto/io/formats/mps_fields.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/text/text.h"

namespace pareto::io {
namespace {

constexpr std::pair<absl::string_view, MpsSection> kSections[] = {
    {"NAME", MpsSection::kName},
    {"OBJSENSE", MpsSection::kSense},
    {"OBJSENS", MpsSection::kSense},
    {"OBJSEN", MpsSection::kSense},
    {"OBJNAME", MpsSection::kObjectiveName},
    {"ROWS", MpsSection::kRows},
    {"LAZYCONS", MpsSection::kRows},
    {"USERCUTS", MpsSection::kRows},
    {"COLUMNS", MpsSection::kColumns},
    {"RHS", MpsSection::kRightSides},
    {"RANGES", MpsSection::kRanges},
    {"BOUNDS", MpsSection::kBounds},
    {"SOS", MpsSection::kSets},
    {"SETS", MpsSection::kSets},
    {"INDICATORS", MpsSection::kIndicators},
    {"GENCONS", MpsSection::kFunctions},
    {"PWLOBJ", MpsSection::kPiecewiseObjective},
    {"PWLNAM", MpsSection::kPiecewiseNames},
    {"PWLCON", MpsSection::kPiecewisePoints},
    {"ENDATA", MpsSection::kEnd},
    {"QUADOBJ", MpsSection::kUnsupported},
    {"QMATRIX", MpsSection::kUnsupported},
    {"QSECTION", MpsSection::kUnsupported},
    {"QCMATRIX", MpsSection::kUnsupported},
    {"CSECTION", MpsSection::kUnsupported},
};

// Removes `count` characters from `line`, and returns them without blanks.
absl::string_view TakeColumns(absl::string_view& line, int count) {
  size_t size = 0;
  for (; count > 0 && size < line.size(); --count) {
    ++size;
    while (size < line.size() && IsContinuationByte(line[size])) ++size;
  }
  const absl::string_view taken = line.substr(0, size);
  line.remove_prefix(size);
  return absl::StripAsciiWhitespace(taken);
}

}  // namespace

MpsSection MpsSectionNamed(absl::string_view word) {
  for (const auto& [name, section] : kSections) {
    if (absl::EqualsIgnoreCase(word, name)) return section;
  }
  return MpsSection::kUnknown;
}

MpsFields SplitFree(absl::string_view line) {
  MpsFields fields;
  while (fields.size < MpsFields::kCapacity) {
    const absl::string_view word = TakeWord(line);
    if (word.empty()) break;
    fields.words[fields.size++] = word;
  }
  return fields;
}

std::optional<MpsFields> SplitFixed(absl::string_view line) {
  // The blank columns before each field, and its width.
  constexpr std::pair<int, int> kLayout[] = {{1, 2},  {1, 8}, {2, 8},
                                             {2, 12}, {3, 8}, {2, 12}};
  MpsFields fields;
  for (const auto& [gap, width] : kLayout) {
    if (!TakeColumns(line, gap).empty()) return std::nullopt;
    const absl::string_view field = TakeColumns(line, width);
    if (!field.empty()) fields.words[fields.size++] = field;
  }
  if (!TakeWord(line).empty()) return std::nullopt;
  return fields;
}

}  // namespace pareto::io
