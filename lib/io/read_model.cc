#include "pareto/io/read_model.h"

#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "pareto/io/choose_objectives.h"
#include "pareto/io/detect_format.h"
#include "pareto/io/extra_objectives.h"
#include "pareto/io/formats/json_model.h"
#include "pareto/io/formats/lp_dialects.h"
#include "pareto/io/formats/math_opt_format_reader.h"
#include "pareto/io/formats/mps_reader.h"
#include "pareto/io/formats/vlp_reader.h"
#include "pareto/io/stand_in_variables.h"
#include "pareto/io/text/compression.h"
#include "pareto/io/text/source.h"
#include "pareto/io/text/text.h"
#include "pareto/io/writing_tool.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

bool IsJson(FileFormat format) {
  return format == FileFormat::kJson || format == FileFormat::kMathOptFormat;
}

FileFormat ChooseFormat(absl::string_view text, const ReadOptions& options) {
  if (options.format != FileFormat::kDetect) return options.format;
  const FileFormat format = io::FormatOfContent(text);
  if (format != FileFormat::kDetect) return format;
  return FormatOfFileName(options.file_name);
}

absl::StatusOr<Model> RunReader(FileFormat format, io::Source& source,
                                const ReadOptions& options) {
  const absl::string_view start =
      absl::StripLeadingAsciiWhitespace(source.text());
  if (start.empty()) return absl::InvalidArgumentError("the file is empty");
  switch (format) {
    case FileFormat::kLp:
      return io::ReadLp(source, options);
    case FileFormat::kVlp:
      return io::ReadVlp(source, options);
    case FileFormat::kMps:
    case FileFormat::kMop:
      return io::ReadMps(source, options);
    case FileFormat::kMathOptFormat:
      return io::ReadMathOptFormat(source, options);
    case FileFormat::kJson:
      return io::ReadJsonModel(source, options);
    case FileFormat::kDetect:
      break;
  }
  return source.Error(start,
                      "unknown format; LP starts with \"Minimize\" or "
                      "\"Maximize\", MPS with \"NAME\" or \"ROWS\", VLP with "
                      "\"p vlp\" and JSON with \"{\"");
}

absl::Status ReadText(absl::string_view text, FileFormat format,
                      const ReadOptions& options, ParsedModel& parsed) {
  io::Source source(text);
  PARETO_ASSIGN_OR_RETURN(parsed.model, RunReader(format, source, options));
  if (!IsJson(format)) {
    PARETO_RETURN_IF_ERROR(io::FoldStandInVariables(parsed.model, source));
  }
  const Objective& first = parsed.model.objectives[0];
  if (io::IsWrittenByPulp(text) && !first.terms.empty() &&
      first.constant == 0) {
    source.Warn({},
                "PuLP leaves an objective's constant out of its files, so the "
                "values lack it if the model had one");
  }
  // The readers name the line for the usual faults; this finds any other.
  if (!parsed.model.constructs.empty() && format != FileFormat::kJson) {
    PARETO_RETURN_IF_ERROR(ValidateModel(parsed.model));
  }
  for (std::string& warning : source.Warnings()) {
    parsed.warnings.push_back(std::move(warning));
  }
  return absl::OkStatus();
}

absl::Status ReadUtf8(absl::string_view text, const ReadOptions& options,
                      ParsedModel& parsed) {
  const std::optional<std::string> plain = io::ToPlainText(text);
  if (!plain)
    return ReadText(text, ChooseFormat(text, options), options, parsed);
  const FileFormat format = ChooseFormat(*plain, options);
  // JSON quotes its names, so they keep their typography if the rest is sound.
  if (IsJson(format) && ReadText(text, format, options, parsed).ok()) {
    return absl::OkStatus();
  }
  return ReadText(*plain, format, options, parsed);
}

}  // namespace

absl::StatusOr<ParsedModel> ReadModel(absl::string_view content,
                                      const ReadOptions& options) {
  ParsedModel parsed;
  PARETO_ASSIGN_OR_RETURN(
      const std::optional<std::string> unpacked,
      io::Decompress(content, options.max_decompressed_bytes));
  if (unpacked) content = *unpacked;
  PARETO_ASSIGN_OR_RETURN(const std::optional<std::string> utf8,
                          io::ToUtf8(content, parsed.warnings));
  if (utf8) content = *utf8;
  if (const absl::Status status = ReadUtf8(content, options, parsed);
      !status.ok()) {
    const char* const mix_up = io::ExplainNonModel(content);
    return mix_up == nullptr ? status : absl::InvalidArgumentError(mix_up);
  }
  PARETO_RETURN_IF_ERROR(
      io::ChooseObjectives(options.objectives, parsed.model));
  PARETO_RETURN_IF_ERROR(
      io::AddExtraObjectives(options.extra_objectives, parsed));
  return parsed;
}

}  // namespace pareto
