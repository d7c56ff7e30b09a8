#include "pareto/client/cli/result_file.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/client/cli/json_record.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/result_text.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/common/files.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

using Json = nlohmann::json;

constexpr int kMaxVariables = 100'000'000;
constexpr absl::string_view kHeaderStart = R"({"type":"header")";

// nlohmann::json reports a missing or mistyped field by throwing, so the checks
// here throw too, and one handler names the line.
void Require(bool holds, absl::string_view otherwise) {
  if (!holds) throw std::invalid_argument(std::string(otherwise));
}

int CountAt(const Json& record, const char* key, int least,
            int most = std::numeric_limits<int>::max()) {
  const Json& value = record.at(key);
  Require(value.is_number() && value >= least && value <= most &&
              value == value.get<int>(),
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

// A bound too large for a double was written as null.
void ReadGap(const Json& parts, const Json& relative, v1::Gap& gap) {
  const auto bound = [](const Json& value) {
    return value.is_null() ? std::numeric_limits<double>::infinity()
                           : Number(value);
  };
  for (const Json& part : parts) gap.add_objectives(bound(part));
  gap.set_relative(bound(relative));
}

double MipGapOf(const Json& record) {
  const double gap = record.contains("mip_gap") ? Number(record["mip_gap"]) : 0;
  Require(gap >= 0, "mip_gap is negative");
  return gap;
}

void ReadBounds(const Json::array_t& list,
                google::protobuf::RepeatedPtrField<v1::ConflictBound>* bounds) {
  for (const Json& entry : list) {
    v1::ConflictBound& bound = *bounds->Add();
    bound.set_name(entry.at("name").get<std::string>());
    bound.set_is_upper(entry.contains("upper"));
    bound.set_value(Number(entry.at(bound.is_upper() ? "upper" : "lower")));
  }
}

void ReadConflict(const Json& record, v1::Conflict& conflict) {
  for (const Json& name : ListAt(record, "constraints")) {
    conflict.add_constraints(name.get<std::string>());
  }
  ReadBounds(ListAt(record, "variable_bounds"),
             conflict.mutable_variable_bounds());
  ReadBounds(ListAt(record, "objective_bounds"),
             conflict.mutable_objective_bounds());
  for (const Json& name : ListAt(record, "integers")) {
    conflict.add_integers(name.get<std::string>());
  }
  conflict.set_is_irreducible(record.value("is_irreducible", false));
  if (record.contains("margin")) conflict.set_margin(Number(record["margin"]));
}

class ResultParser {
 public:
  explicit ResultParser(std::string file) : file_(std::move(file)) {}

  // Returns false if the line is no JSON.
  bool Add(absl::string_view line) {
    if (!ParseJsonRecord(line, line_)) return false;
    const Json& record = line_.fields;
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
      v1::Point& point = *result.points.Add();
      point.set_efficiency(EnumOf<v1::Efficiency>(
          "EFFICIENCY_", record.value("efficiency", "efficient")));
      ReadPoint(record, point);
    } else if (type == "candidate") {
      ReadPoint(record, *result.candidates.Add());
    } else if (type == "checkpoint") {
      result.checkpoints.Add()->set_token(
          record.at("token").get<std::string>());
    } else if (type == "summary") {
      AddSummary(record, result);
    } else if (v1::SolveResponse other; ReadOther(type, record, other)) {
      result.others.push_back(std::move(other));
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
    if (record.contains("chosen_variables"))
      ReadChosenVariables(record, result);
    header.set_numbers(EnumOf<v1::NumberReading>("NUMBER_READING_",
                                                 record.value("numbers", "")));
    header.set_mip_gap(MipGapOf(record));
    header.set_integer_variable_count(
        CountAt(record, "integer_variable_count", 0));
    header.set_constraint_count(CountAt(record, "constraint_count", 0));
    header.set_coverage(
        EnumOf<v1::Coverage>("COVERAGE_", record.at("coverage")));
    for (const Json& warning : ListAt(record, "warnings")) {
      header.add_warnings(warning.get<std::string>());
    }
    if (record.contains("cone")) {
      v1::OrderingCone& cone = *header.mutable_cone();
      cone.set_is_dual(record["cone"].value("is_dual", false));
      for (const Json& generator : ListAt(record["cone"], "generators")) {
        ReadObjectives(generator, cone.add_generators()->mutable_values());
      }
    }
    if (record.contains("shard")) {
      const int count = CountAt(record["shard"], "count", 1);
      header.mutable_shard()->set_count(count);
      header.mutable_shard()->set_index(
          CountAt(record["shard"], "index", 0, count - 1));
    }
  }

  int IndexOf(const std::string& name) {
    const auto [entry, is_new] = indices_.try_emplace(name, indices_.size());
    if (is_new) results_.back().header.add_variable_names(name);
    if (entry->second >= last_seen_.size()) last_seen_.push_back(0);
    return entry->second;
  }

  void ReadChosenVariables(const Json& record, Result& result) {
    for (const Json& name : ListAt(record, "chosen_variables"))
      IndexOf(name.get<std::string>());
    const int chosen = result.header.variable_names_size();
    Require(chosen <= result.variable_count,
            "more variables are chosen than the model has");
    result.header.set_omitted_variable_count(result.variable_count - chosen);
    result.variable_count = chosen;
  }

  void ReadPoint(const Json& record, v1::Point& point) {
    if (record.contains("value")) point.set_value(Number(record["value"]));
    ReadValues(record, point);
  }

  void ReadObjectives(const Json& list,
                      google::protobuf::RepeatedField<double>* values) const {
    for (const Json& value : list.get_ref<const Json::array_t&>()) {
      values->Add(Number(value));
    }
    Require(values->size() == results_.back().header.objectives_size(),
            "the record's objectives do not fit the header");
  }

  template <typename PointOrDirection>
  void ReadValues(const Json& record, PointOrDirection& point) {
    ReadObjectives(record.at("objectives"), point.mutable_objectives());
    Require(record.at("variables").is_object(), "variables is no object");
    v1::SparseVector& variables = *point.mutable_variables();
    variables.mutable_indices()->Reserve(line_.variables.size());
    variables.mutable_values()->Reserve(line_.variables.size());
    ++records_with_variables_;
    for (const auto& [name, value] : line_.variables) {
      const int index = IndexOf(name);
      int64_t& last_seen = last_seen_[index];
      Require(last_seen < records_with_variables_, "a variable is named twice");
      last_seen = records_with_variables_;
      Require(value.has_value(), "a value is no number");
      variables.add_indices(index);
      variables.add_values(value.value_or(0));
    }
  }

  // Returns false for a type from a newer version.
  bool ReadOther(const std::string& type, const Json& record,
                 v1::SolveResponse& other) {
    if (type == "direction") {
      ReadValues(record, *other.mutable_direction());
    } else if (type == "facet") {
      ReadObjectives(record.at("weights"),
                     other.mutable_facet()->mutable_weights());
      other.mutable_facet()->set_bound(Number(record.at("bound")));
    } else if (type == "verdict") {
      ReadVerdict(record, *other.mutable_verdict());
    } else if (type == "sketch") {
      ReadSketch(record, *other.mutable_sketch());
    }
    return other.record_case() != v1::SolveResponse::RECORD_NOT_SET;
  }

  void ReadVerdict(const Json& record, v1::Verdict& verdict) const {
    verdict.set_efficiency(
        EnumOf<v1::Efficiency>("EFFICIENCY_", record.at("verdict")));
    ReadObjectives(record.at("objectives"), verdict.mutable_objectives());
    verdict.set_violation(record.value("violation", ""));
    if (!record.contains("epsilon_efficient")) return;
    verdict.set_epsilon_efficient(record["epsilon_efficient"]);
    verdict.set_epsilon_weakly_efficient(record.at("epsilon_weakly_efficient"));
  }

  void ReadSketch(const Json& record, v1::FrontSketch& sketch) const {
    ReadObjectives(record.at("ideal"), sketch.mutable_ideal());
    ReadObjectives(record.at("nadir"), sketch.mutable_nadir());
    ReadObjectives(record.at("center"), sketch.mutable_center());
    sketch.set_nadir_is_exact(record.at("nadir_is_exact"));
    if (record.contains("exponent")) {
      sketch.set_exponent(Number(record["exponent"]));
    }
    for (const Json& estimate : ListAt(record, "surface")) {
      ReadObjectives(estimate, sketch.add_surface()->mutable_objectives());
    }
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
      ReadGap(record["gap"], record.at("relative_gap"), *summary.mutable_gap());
    }
    if (record.contains("candidate_gap")) {
      ReadGap(record["candidate_gap"], record.at("relative_candidate_gap"),
              *summary.mutable_candidate_gap());
    }
    summary.set_candidate_count(record.value("candidates", 0));
    result.header.set_mip_gap(
        std::max(result.header.mip_gap(), MipGapOf(record)));
    if (record.contains("rounding")) {
      v1::Rounding& rounding = *summary.mutable_rounding();
      rounding.set_number_count(CountAt(record["rounding"], "numbers", 0));
      rounding.set_allowance(Number(record["rounding"].at("allowance")));
    }
    if (record.contains("conflict"))
      ReadConflict(record["conflict"], *summary.mutable_conflict());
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
  absl::flat_hash_map<std::string, int> indices_;  // Of the last run's names.
  std::vector<int64_t> last_seen_;  // By index: the last record that had it.
  int64_t records_with_variables_ = 0;
  JsonRecord line_;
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
  const bool is_text = ValidUtf8(line) == line;
  Require(line[0] == '{', is_text
                              ? "it is no JSON; results need --format=jsonl"
                              : "it is no text; unpack the file, or use gzip");
  // Joined files put the next run's header right after a line that was cut off.
  // No string holds these bytes, since a quote in one is escaped.
  if (const size_t next = line.rfind(kHeaderStart);
      next != line.npos && next > 0) {
    const absl::string_view before = Trimmed(line.substr(0, next));
    parser.Add(before);
    return AddLine(line.substr(next), rest, parser);
  }
  rest = Trimmed(rest);
  if (rest.empty() || absl::StartsWith(rest, kHeaderStart)) return;
  Require(is_text, "it is not UTF-8; save the file as UTF-8");
  Require(line != "{", "each record must be on one line, as after jq -c");
  Require(false, "it is damaged");
}

// In `pareto solve --resume=a > a` the shell has emptied the file, and with >>
// the output would run on from a line that was cut off.
bool IsStandardOutput(const std::string& path) {
  std::error_code ignored;
  return path != "-" && std::filesystem::is_regular_file(path, ignored) &&
         StandardDescriptor(path) == STDOUT_FILENO;
}

// What the file holds, which may be less than its own summary says.
v1::Summary SummaryOf(const Result& result) {
  v1::Summary summary = result.summary.value_or(v1::Summary());
  summary.set_mip_gap(result.header.mip_gap());
  // Candidates count for nothing in the outcome, so a file may do without them.
  if (summary.candidate_count() != result.candidates.size()) {
    summary.set_candidate_count(result.candidates.size());
    summary.clear_candidate_gap();
  }
  const int64_t directions =
      std::ranges::count_if(result.others, &v1::SolveResponse::has_direction);
  const int64_t facets =
      std::ranges::count_if(result.others, &v1::SolveResponse::has_facet);
  if (result.summary && summary.point_count() == result.points.size() &&
      summary.direction_count() == directions &&
      summary.facet_count() == facets) {
    return summary;
  }
  summary.set_outcome(v1::OUTCOME_UNSPECIFIED);
  summary.set_detail(result.summary
                         ? "the file does not hold what its summary counts"
                         : "the file ends before its summary");
  summary.set_coverage(result.header.coverage());
  summary.set_point_count(result.points.size());
  summary.clear_gap();
  summary.clear_candidate_gap();
  summary.set_direction_count(directions);
  summary.set_facet_count(facets);
  return summary;
}

}  // namespace

absl::StatusOr<std::string> ReadResultBytes(const std::string& path) {
  if (IsStandardOutput(path)) {
    return absl::InvalidArgumentError(
        path + " is also the output; send that to another file");
  }
  return ReadFile(path, kMaxResultGigabytes);
}

absl::StatusOr<std::vector<Result>> ReadResults(const std::string& path) {
  absl::StatusOr<std::string> bytes = ReadResultBytes(path);
  if (!bytes.ok()) return bytes.status();
  return ParseResults(path, *std::move(bytes));
}

absl::StatusOr<std::vector<Result>> ParseResults(const std::string& path,
                                                 std::string bytes,
                                                 int max_gigabytes) {
  const std::string file = path == "-" ? "standard input" : path;
  const absl::StatusOr<std::string> text =
      ResultText(file, std::move(bytes), max_gigabytes);
  if (!text.ok()) return text.status();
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

int Replay(Result result, Receiver& receiver) {
  const v1::Summary summary = SummaryOf(result);
  // The other variables are 0 in every point, and are only counted.
  while (result.header.variable_names_size() < result.variable_count) {
    result.header.add_variable_names();
  }
  v1::SolveResponse response;
  *response.mutable_header() = std::move(result.header);
  receiver.Take(response);
  for (const v1::SolveResponse& other : result.others) receiver.Take(other);
  for (v1::Point& candidate : result.candidates) {
    *response.mutable_candidate() = std::move(candidate);
    if (!receiver.Take(response)) break;
  }
  for (v1::Point& point : result.points) {
    *response.mutable_point() = std::move(point);
    if (!receiver.Take(response)) break;
  }
  return receiver.Finish(summary, /*signal=*/0);
}

absl::Status CheckHasWholeSolutions(const Result& result, const char* flag) {
  if (result.header.omitted_variable_count() == 0) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(result.file, " was written with --variables, but ", flag,
                   " needs every variable of each point"));
}

std::string ShardName(const v1::Shard& shard) {
  return absl::StrCat(shard.index(), "/", std::max(1, shard.count()));
}

}  // namespace pareto::cli
