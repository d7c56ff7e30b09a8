#include "pareto/client/cli/result_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/common/files.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

using Json = nlohmann::json;

constexpr int kMaxFileGigabytes = 16;
constexpr int kMaxVariables = 100'000'000;
constexpr int kMaxDepth = 64;
constexpr absl::string_view kHeaderStart = R"({"type":"header")";

// nlohmann::json reports a missing or mistyped field by throwing, so the checks
// here throw too, and one handler names the line.
void Require(bool holds, const std::string& otherwise) {
  if (!holds) throw std::invalid_argument(otherwise);
}

int CountAt(const Json& record, const char* key, int least,
            int most = std::numeric_limits<int>::max()) {
  const Json& value = record.at(key);
  Require(value.is_number_integer() && value >= least && value <= most,
          absl::StrCat(key, " is no whole number from ", least, " to ", most));
  return value.get<int>();
}

double Number(const Json& value) {
  Require(value.is_number(), "a value is no number");
  return value.get<double>();
}

const Json::array_t& ListAt(const Json& record, const char* key) {
  static const Json::array_t none;
  if (!record.contains(key)) return none;
  return record[key].get_ref<const Json::array_t&>();
}

// "time_limit" becomes OUTCOME_TIME_LIMIT; a word from a newer version, 0.
template <typename Enum>
Enum EnumOf(const char* prefix, const std::string& word) {
  const auto* value =
      google::protobuf::GetEnumDescriptor<Enum>()->FindValueByName(
          prefix + absl::AsciiStrToUpper(word));
  return static_cast<Enum>(value == nullptr ? 0 : value->number());
}

class ResultParser {
 public:
  explicit ResultParser(std::string file) : file_(std::move(file)) {}

  // Returns false if the line is no JSON.
  bool Add(absl::string_view line) {
    inner_keys_.clear();
    const auto note = [this](int depth, Json::parse_event_t event, Json& key) {
      if (depth > kMaxDepth) throw std::invalid_argument("it nests too deep");
      if (depth == 2 && event == Json::parse_event_t::key) {
        inner_keys_.push_back(key.get<std::string>());
      }
      return true;
    };
    const Json record = Json::parse(line.begin(), line.end(), note,
                                    /*allow_exceptions=*/false);
    if (record.is_discarded()) return false;
    Require(record.contains("type"), "it is no record of --format=jsonl");
    AddRecord(record.at("type").get<std::string>(), record);
    return true;
  }

  std::vector<Result> Finish() { return std::move(results_); }

 private:
  void AddRecord(const std::string& type, const Json& record) {
    if (type == "header") return AddHeader(record);
    Require(!results_.empty() && !results_.back().summary,
            "a record needs a header before it");
    Result& result = results_.back();
    if (type == "point") {
      AddPoint(record, result);
    } else if (type == "checkpoint") {
      result.checkpoints.Add()->set_token(
          record.at("token").get<std::string>());
    } else if (type == "summary") {
      AddSummary(record, result);
    }
  }

  void AddHeader(const Json& record) {
    const int version = CountAt(record, "format_version", 1);
    Require(version <= kJsonlFormatVersion,
            absl::StrCat("format_version ", version, " needs a newer pareto"));
    Result& result = results_.emplace_back(Result{.file = file_});
    indices_.clear();
    if (!record.contains("objective_names")) return;
    v1::Header& header = result.header;
    for (const Json& name : ListAt(record, "objective_names")) {
      const Json& sense = record.at("senses").at(header.objectives_size());
      v1::ObjectiveLabel& label = *header.add_objectives();
      label.set_name(name.get<std::string>());
      label.set_sense(EnumOf<v1::Sense>("SENSE_", sense));
    }
    header.set_model_name(record.value("model_name", ""));
    header.set_model_fingerprint(record.value("model_fingerprint", ""));
    header.set_scope(record.value("scope", ""));
    result.variable_count = CountAt(record, "variable_count", 0, kMaxVariables);
    header.set_integer_variable_count(
        CountAt(record, "integer_variable_count", 0));
    header.set_constraint_count(CountAt(record, "constraint_count", 0));
    header.set_coverage(
        EnumOf<v1::Coverage>("COVERAGE_", record.at("coverage")));
    for (const Json& warning : ListAt(record, "warnings")) {
      header.add_warnings(warning.get<std::string>());
    }
    if (record.contains("shard")) {
      const int count = CountAt(record["shard"], "count", 1);
      header.mutable_shard()->set_count(count);
      header.mutable_shard()->set_index(
          CountAt(record["shard"], "index", 0, count - 1));
    }
  }

  void AddPoint(const Json& record, Result& result) {
    v1::Point& point = *result.points.Add();
    point.set_efficiency(EnumOf<v1::Efficiency>(
        "EFFICIENCY_", record.value("efficiency", "efficient")));
    if (record.contains("value")) point.set_value(Number(record["value"]));
    for (const Json& value : ListAt(record, "objectives")) {
      point.add_objectives(Number(value));
    }
    Require(point.objectives_size() == result.header.objectives_size(),
            "the point's objectives do not fit the header");
    const Json& variables = record.at("variables");
    Require(variables.is_object(), "variables is no object");
    for (const std::string& name : inner_keys_) {
      const auto value = variables.find(name);
      if (value == variables.end()) continue;
      const auto [entry, is_new] = indices_.try_emplace(name, indices_.size());
      if (is_new) result.header.add_variable_names(name);
      point.mutable_variables()->add_indices(entry->second);
      point.mutable_variables()->add_values(Number(*value));
    }
    Require(point.variables().indices_size() == variables.size(),
            "a variable is named twice");
  }

  static void AddSummary(const Json& record, Result& result) {
    v1::Summary& summary = result.summary.emplace();
    summary.set_outcome(EnumOf<v1::Outcome>("OUTCOME_", record.at("status")));
    summary.set_coverage(result.header.coverage());
    summary.set_detail(record.value("detail", ""));
    for (const Json& step : ListAt(record, "steps")) {
      summary.add_steps(Number(step));
    }
    if (record.contains("gap")) {
      v1::Gap& gap = *summary.mutable_gap();
      for (const Json& part : record.at("gap"))
        gap.add_objectives(Number(part));
      gap.set_relative(Number(record.at("relative_gap")));
    }
    summary.set_blended(record.value("blended", false));
    summary.set_proof(EnumOf<v1::Proof>("PROOF_", record.value("proof", "")));
    summary.set_method(record.value("method", ""));
    for (const Json& warning : ListAt(record, "warnings")) {
      summary.add_warnings(warning.get<std::string>());
    }
    summary.set_point_count(CountAt(record, "points", 0));
    summary.set_direction_count(record.value("directions", 0));
    summary.set_facet_count(record.value("facets", 0));
    summary.set_elapsed_seconds(record.value("seconds", 0.0));
    const std::string unbounded = record.value("unbounded_objective", "");
    for (int k = result.header.objectives_size() - 1; k >= 0; --k) {
      if (result.header.objectives(k).name() != unbounded) continue;
      summary.set_unbounded_objective(k);
    }
  }

  const std::string file_;
  std::vector<Result> results_;
  std::unordered_map<std::string, int> indices_;  // Of the last run's names.
  // In the line's own order, which a parsed object forgets.
  std::vector<std::string> inner_keys_;
};

// Drops white space, and the zeros that a crash can leave at a file's end.
absl::string_view Trimmed(absl::string_view text) {
  const size_t last = text.find_last_not_of(absl::string_view("\0\n\r ", 4));
  return absl::StripAsciiWhitespace(text.substr(0, last + 1));
}

// `rest` is the text after the line.
void AddLine(absl::string_view line, absl::string_view rest,
             ResultParser& parser) {
  if (line.empty() || parser.Add(line)) return;
  Require(line[0] == '{', "it is no JSON; results need --format=jsonl");
  // Joined files put the next run's header right after a line that was cut off.
  // No string holds these bytes, since a quote in one is escaped.
  if (const size_t next = line.rfind(kHeaderStart);
      next != line.npos && next > 0) {
    const absl::string_view before = Trimmed(line.substr(0, next));
    parser.Add(before);
    return AddLine(line.substr(next), rest, parser);
  }
  rest = Trimmed(rest);
  Require(rest.empty() || absl::StartsWith(rest, kHeaderStart),
          "it is damaged");
}

// In `pareto solve --resume=a > a` the shell has emptied the file, and with >>
// the output would run on from a line that was cut off.
bool IsStandardOutput(const std::string& path) {
  struct stat input;
  struct stat output;
  return stat(path.c_str(), &input) == 0 && S_ISREG(input.st_mode) &&
         fstat(STDOUT_FILENO, &output) == 0 && input.st_dev == output.st_dev &&
         input.st_ino == output.st_ino;
}

}  // namespace

absl::StatusOr<std::vector<Result>> ReadResults(const std::string& path) {
  if (IsStandardOutput(path)) {
    return absl::InvalidArgumentError(
        path + " is also the output; send that to another file");
  }
  const absl::StatusOr<std::string> text =
      ReadTextFile(path, kMaxFileGigabytes);
  if (!text.ok()) return text.status();
  const std::string file = path == "-" ? "standard input" : path;
  ResultParser parser(file);
  absl::string_view rest = *text;
  for (int64_t number = 1; !rest.empty(); ++number) {
    const absl::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    try {
      AddLine(Trimmed(line), rest, parser);
    } catch (const std::exception& error) {
      absl::string_view cause = error.what();
      if (absl::StartsWith(cause, "[json.")) {
        cause.remove_prefix(cause.find(' ') + 1);
      }
      return absl::InvalidArgumentError(
          absl::StrCat(file, ", line ", number, ": ", ValidUtf8(cause, 200)));
    }
  }
  return parser.Finish();
}

std::string ShardName(const v1::Shard& shard) {
  return absl::StrCat(shard.index(), "/", std::max(1, shard.count()));
}

}  // namespace pareto::cli
