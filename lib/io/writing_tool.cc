#include "pareto/io/writing_tool.h"

#include <initializer_list>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/text/text.h"

namespace pareto::io {
namespace {

// Whether one of the first lines has these words in a row, however spaced.
bool OpensWith(absl::string_view text,
               std::initializer_list<absl::string_view> words) {
  // Leaves room for comments that a person has put before the tool's own.
  constexpr size_t kOpeningBytes = 8192;
  for (text = text.substr(0, kOpeningBytes); !text.empty();) {
    absl::string_view line = TakeLine(text);
    const auto* next = words.begin();
    while (next != words.end() && TakeWord(line) == *next) ++next;
    if (next == words.end()) return true;
  }
  return false;
}

}  // namespace

bool IsWrittenByGurobi(absl::string_view text) {
  return OpensWith(text, {"\\", "LP", "format", "-", "for", "model"});
}

bool IsWrittenByCplex(absl::string_view text) {
  return absl::StartsWith(absl::StripLeadingAsciiWhitespace(text),
                          "* ENCODING=");
}

bool IsWrittenByPulp(absl::string_view text) {
  text = absl::StripLeadingAsciiWhitespace(text);
  absl::string_view line = TakeLine(text);
  const absl::string_view first = TakeWord(line);
  if (absl::StartsWith(first, "*SENSE:")) return true;
  // The comment holds the problem's name, which has no spaces. Pyomo and GLPK
  // put several words there.
  return first == "\\*" && !TakeWord(line).empty() && TakeWord(line) == "*\\";
}

bool WritesFreeRowsAsObjectives(absl::string_view text) {
  return OpensWith(text, {"*", "Generated", "by", "MPModelProtoExporter"}) ||
         absl::StrContains(text, "RHS_V") ||
         (OpensWith(text, {"N", "Obj"}) &&
          absl::StrContains(text, " BOUND     "));
}

bool LeavesOutSense(absl::string_view text) {
  return OpensWith(text, {"*", "Class:"}) || OpensWith(text, {"N", "OBJROW"});
}

}  // namespace pareto::io
