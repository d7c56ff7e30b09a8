#include "pareto/io/read_model.h"

#include <optional>
#include <utility>

#include "absl/strings/match.h"
#include "pareto/io/lp_lexer.h"
#include "pareto/io/lp_reader.h"
#include "pareto/io/source.h"
#include "pareto/io/text.h"
#include "pareto/io/vlp_reader.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<ParsedModel> ReadModel(absl::string_view content,
                                      const ReadOptions& options) {
  ParsedModel parsed;
  PARETO_ASSIGN_OR_RETURN(const auto utf8,
                          io::ToUtf8(content, parsed.warnings));
  if (utf8) content = *utf8;
  const std::optional<std::string> plain = io::ToPlainText(content);
  if (plain) content = *plain;
  io::Source source(content);
  const bool is_vlp = options.format == FileFormat::kVlp ||
                      (options.format == FileFormat::kDetect &&
                       (absl::EndsWithIgnoreCase(options.file_name, ".vlp") ||
                        (!io::LpLexer(content).Keyword() &&
                         absl::StrContains(content, "p vlp"))));
  PARETO_ASSIGN_OR_RETURN(parsed.model, is_vlp ? io::ReadVlp(source, options)
                                               : io::ReadLp(source, options));
  for (std::string& warning : source.Warnings()) {
    parsed.warnings.push_back(std::move(warning));
  }
  PARETO_RETURN_IF_ERROR(ValidateModel(parsed.model));
  return parsed;
}

}  // namespace pareto
