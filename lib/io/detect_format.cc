#include "pareto/io/detect_format.h"

#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "pareto/io/formats/json_text.h"
#include "pareto/io/formats/lp_lexer.h"
#include "pareto/io/formats/lp_solve_reader.h"
#include "pareto/io/formats/mps_fields.h"
#include "pareto/io/text/text.h"

namespace pareto {

FileFormat FormatOfFileName(absl::string_view file_name) {
  constexpr std::pair<absl::string_view, FileFormat> kExtensions[] = {
      {".lp", FileFormat::kLp},
      {".vlp", FileFormat::kVlp},
      {".mps", FileFormat::kMps},
      {".mop", FileFormat::kMop},
      {".mof.json", FileFormat::kMathOptFormat},
      {".json", FileFormat::kJson},
  };
  const std::string name = absl::AsciiStrToLower(file_name);
  for (const auto& [extension, format] : kExtensions) {
    if (absl::EndsWith(absl::StripSuffix(name, ".gz"), extension))
      return format;
  }
  return FileFormat::kDetect;
}

namespace io {

FileFormat FormatOfContent(absl::string_view text) {
  for (absl::string_view rest = text; !rest.empty();) {
    absl::string_view line = TakeLine(rest);
    const absl::string_view word = TakeWord(line);
    // Skips the comments of LP, MPS and VLP.
    if (word.empty() || absl::StrContains("\\*cC", word[0])) continue;
    if (word[0] == '{') {
      const absl::string_view key =
          FirstOuterKey(text, {"version", "objective", "formatVersion",
                               "format_version", "objectives"});
      return key.empty() || key == "version" || key == "objective"
                 ? FileFormat::kMathOptFormat
                 : FileFormat::kJson;
    }
    if (absl::EqualsIgnoreCase(word, "p")) return FileFormat::kVlp;
    if (MpsSectionNamed(word) < MpsSection::kColumns) return FileFormat::kMps;
    const std::optional<LpKeyword> keyword = LpLexer(word).Keyword();
    if (keyword && keyword->IsSense()) return FileFormat::kLp;
    break;
  }
  return IsLpSolveText(text) ? FileFormat::kLp : FileFormat::kDetect;
}

const char* ExplainNonModel(absl::string_view text) {
  constexpr size_t kTableHeadBytes = 4096;
  text = absl::StripLeadingAsciiWhitespace(text);
  if (absl::StartsWith(text, "{")) {
    const absl::string_view key = FirstOuterKey(
        text,
        {"variables", "objectives", "objective", "type", "model", "file"});
    if (key == "model" || key == "file") {
      return "this is a gRPC request, not a model; send it with grpcurl, or "
             "save "
             "what its \"model\" holds, with \"formatVersion\": 1";
    }
    if (key != "type") return nullptr;
    return "this is a result, not a model; pareto merge prints it, pareto plot "
           "draws it, and pareto solve MODEL --resume continues it";
  }
  if (FormatOfContent(text) != FileFormat::kDetect) return nullptr;
  if (absl::StartsWith(text, "<!doctype html>")) {
    return "this is a web page, not a model; open it in a browser";
  }
  if (absl::StartsWith(text, "status,coverage,") ||
      absl::StrContains(text.substr(0, kTableHeadBytes),
                        "  nonzero variables")) {
    return "this is a printed result, not a model; give the file that was "
           "solved";
  }
  return nullptr;
}

}  // namespace io
}  // namespace pareto
