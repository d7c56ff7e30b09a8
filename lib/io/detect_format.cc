#include "pareto/io/detect_format.h"

#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "pareto/io/json_text.h"
#include "pareto/io/lp_lexer.h"
#include "pareto/io/mps_fields.h"
#include "pareto/io/text.h"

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
      return IsJsonModel(text) ? FileFormat::kJson : FileFormat::kMathOptFormat;
    }
    if (absl::EqualsIgnoreCase(word, "p")) return FileFormat::kVlp;
    if (MpsSectionNamed(word) < MpsSection::kColumns) return FileFormat::kMps;
    const std::optional<LpKeyword> keyword = LpLexer(word).Keyword();
    if (keyword && keyword->IsSense()) return FileFormat::kLp;
    break;
  }
  return FileFormat::kDetect;
}

}  // namespace io
}  // namespace pareto
