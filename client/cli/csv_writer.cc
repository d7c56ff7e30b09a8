// CSV for spreadsheets. Every row carries the run's status, so that no sorting,
// filtering or cutting of the rows can make a part of a front pass for the
// whole. They therefore wait for the end. Until then a file holds a draft, in
// case the program is killed.

#include <charconv>
#include <deque>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

// Without it, Excel takes UTF-8 for the local code page.
constexpr char kByteOrderMark[] = "\xEF\xBB\xBF";
constexpr int kSpreadsheetColumns = 16'384;
constexpr size_t kBlockBytes = 1 << 16;

// Not so the full-width signs, for one, which some spreadsheets also obey.
bool StartsWithLetter(absl::string_view text) {
  const char32_t code = TakeCharacter(text).code;
  if (code < 0x80) return code == '_' || absl::ascii_isalpha(code);
  return (code >= 0xC0 && code < 0x2000) || (code >= 0x3040 && code < 0xD800);
}

// An apostrophe marks text that could be taken for a formula, a number or a
// date. Where the list separator is ";", a cell also starts after each of
// those, whatever the quotes.
std::string TextCell(absl::string_view text) {
  std::vector<std::string> parts = absl::StrSplit(Printable(text), ';');
  for (std::string& part : parts) {
    if (!part.empty() && !StartsWithLetter(part))
      part = absl::StrCat("'", part);
  }
  std::string cell = absl::StrJoin(parts, ";");
  if (cell.find_first_of("\",;") == cell.npos) return cell;
  return absl::StrCat("\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
}

using Numbers = google::protobuf::RepeatedField<double>;

// A whole front is kept in these, so the lists are text: most values are short.
struct Row {
  const char* type;
  v1::Efficiency efficiency = v1::EFFICIENCY_UNSPECIFIED;
  bool has_variables = false;
  std::optional<double> value;
  std::optional<double> bound;
  std::string objectives;  // Each after a comma.
  // "INDEX:VALUE " for each nonzero, or "VALUE " if its index is the next.
  std::string variables;
};

Row MakeRow(const char* type, const Numbers& objectives) {
  Row row = {type};
  for (const double z : objectives) {
    absl::StrAppend(&row.objectives, ",", ExactNumber(z));
  }
  return row;
}

// Programs find a column by its title, so none is repeated.
std::string TitleLine(std::vector<std::string> titles) {
  std::unordered_set<std::string> taken;
  for (std::string& title : titles) {
    const std::string name = std::exchange(title, TextCell(title));
    for (int copy = 2; !taken.insert(title).second; ++copy) {
      title = TextCell(absl::StrCat(name, " (", copy, ")"));
    }
  }
  return absl::StrCat(kByteOrderMark, absl::StrJoin(titles, ","), "\r\n");
}

class CsvWriter : public ResultWriter {
 public:
  explicit CsvWriter(bool is_drafting) : is_drafting_(is_drafting) {}

  std::string Start(const v1::Header& header) override {
    header_ = header;
    is_used_.resize(header.variable_names_size());
    if (!is_drafting_) return "";
    // What the rows will need is not known yet.
    return LayOut(v1::OUTCOME_UNSPECIFIED, header.coverage(),
                  {.efficiency = true, .value = true, .bound = true});
  }

  std::string Point(const v1::Point& point) override {
    Row row = WithVariables("point", point);
    row.efficiency = point.efficiency();
    if (point.has_value()) row.value = point.value();
    needed_.efficiency |= IsLabelled(point);
    needed_.value |= point.has_value();
    return Keep(std::move(row));
  }

  std::string Direction(const v1::Direction& direction) override {
    return Keep(WithVariables("direction", direction));
  }

  std::string Facet(const v1::Facet& facet) override {
    Row row = MakeRow("facet", facet.weights());
    row.bound = facet.bound();
    needed_.bound = true;
    return Keep(std::move(row));
  }

  std::string Verdict(const v1::Verdict& verdict) override {
    Row row = MakeRow("verdict", verdict.objectives());
    row.efficiency = verdict.efficiency();
    needed_.efficiency = true;
    remarks_ += DescribeVerdict(verdict);
    return Keep(std::move(row));
  }

  std::string Sketch(const v1::FrontSketch& sketch) override {
    std::string draft = Keep(MakeRow("ideal", sketch.ideal()));
    draft += Keep(MakeRow(sketch.nadir_is_exact() ? "nadir" : "nadir_estimate",
                          sketch.nadir()));
    draft += Keep(MakeRow("center", sketch.center()));
    for (const v1::Estimate& estimate : sketch.surface()) {
      draft += Keep(MakeRow("estimate", estimate.objectives()));
    }
    return draft;
  }

  std::string Finish(const v1::Summary& summary) override {
    // The status needs a row to stand in.
    if (rows_.empty()) Keep({"none"});
    std::string titles = LayOut(summary.outcome(), summary.coverage(), needed_);
    remarks_ = absl::StrCat(DescribeWarnings(header_.warnings()), remarks_,
                            WidthNote(), DescribeEnding(header_, summary));
    return titles;
  }

  std::string More() override {
    std::string text;
    for (; !rows_.empty() && text.size() < kBlockBytes; rows_.pop_front()) {
      AppendLine(rows_.front(), text);
    }
    return text;
  }

  bool IsDrafting() const override { return is_drafting_; }
  std::string Remarks() const override { return remarks_; }

 private:
  struct OptionalColumns {
    bool efficiency = false;
    bool value = false;
    bool bound = false;
  };

  template <typename PointOrDirection>
  Row WithVariables(const char* type, const PointOrDirection& point) {
    Row row = MakeRow(type, point.objectives());
    row.has_variables = true;
    int next = 0;
    for (int i = 0; i < point.variables().indices_size(); ++i) {
      const int j = point.variables().indices(i);
      if (j != next) absl::StrAppend(&row.variables, j, ":");
      absl::StrAppend(&row.variables, ExactNumber(point.variables().values(i)),
                      " ");
      is_used_[j] = true;
      next = j + 1;
    }
    row.variables.shrink_to_fit();
    return row;
  }

  // Returns the row's line of the draft, if there is one.
  std::string Keep(Row row) {
    std::string line;
    if (is_drafting_) AppendLine(row, line);
    rows_.push_back(std::move(row));
    return line;
  }

  std::string Scope() const {
    if (!header_.has_shard()) return header_.scope();
    return absl::StrCat("shard ", ShardName(header_.shard()),
                        header_.scope().empty() ? "" : ", ", header_.scope());
  }

  // Sets the columns of the lines that follow, and returns their titles.
  std::string LayOut(v1::Outcome outcome, v1::Coverage coverage,
                     OptionalColumns columns) {
    columns_ = columns;
    std::vector<std::string> titles = {"status", "coverage"};
    run_cells_ = absl::StrCat(EnumWord(v1::Outcome_Name(outcome)), ",",
                              EnumWord(v1::Coverage_Name(coverage)), ",");
    if (const std::string scope = Scope(); !scope.empty()) {
      titles.emplace_back("scope");
      absl::StrAppend(&run_cells_, TextCell(scope), ",");
    }
    titles.emplace_back("type");
    if (columns.efficiency) titles.emplace_back("efficiency");
    for (const v1::ObjectiveLabel& objective : header_.objectives()) {
      titles.push_back(
          (objective.sense() == v1::SENSE_MAXIMIZE ? "max " : "min ") +
          objective.name());
    }
    if (columns.value) titles.emplace_back("value");
    if (columns.bound) titles.emplace_back("bound");
    // All that have names if there is room, or else those that are ever
    // nonzero.
    room_ = kSpreadsheetColumns - std::ssize(titles);
    shown_.clear();
    values_.assign(is_used_.size(), {});
    for (int j = 0; j < is_used_.size(); ++j) {
      const std::string& name = header_.variable_names(j);
      if (name.empty() || !(is_used_[j] || std::ssize(is_used_) <= room_))
        continue;
      shown_.push_back(j);
      titles.push_back(name);
    }
    return TitleLine(std::move(titles));
  }

  std::string WidthNote() const {
    if (std::ssize(is_used_) <= room_) return "";
    if (std::ssize(shown_) <= room_) {
      return "Note: variables that are 0 in every row have no column.\n";
    }
    return absl::StrCat("Note: a spreadsheet will show only the first ",
                        kSpreadsheetColumns, " columns.\n");
  }

  void AppendLine(const Row& row, std::string& text) {
    const auto append = [&text](std::optional<double> number) {
      text += ',';
      if (number) text += ExactNumber(*number);
    };
    absl::StrAppend(&text, run_cells_, row.type);
    if (columns_.efficiency) text += ',';
    if (columns_.efficiency && row.efficiency != v1::EFFICIENCY_UNSPECIFIED) {
      text += EnumWord(v1::Efficiency_Name(row.efficiency));
    }
    text += row.objectives;
    if (row.objectives.empty()) text.append(header_.objectives_size(), ',');
    if (columns_.value) append(row.value);
    if (columns_.bound) append(row.bound);
    if (row.has_variables) {
      AppendVariables(row.variables, text);
    } else {
      text.append(shown_.size(), ',');
    }
    text += "\r\n";
  }

  void AppendVariables(absl::string_view nonzeros, std::string& text) {
    int next = 0;
    for (absl::string_view value :
         absl::StrSplit(nonzeros, ' ', absl::SkipEmpty())) {
      if (const size_t colon = value.find(':'); colon != value.npos) {
        std::from_chars(value.data(), value.data() + colon, next);
        value.remove_prefix(colon + 1);
      }
      values_[next++] = value;
    }
    for (const int j : shown_) {
      text += ',';
      const absl::string_view value = std::exchange(values_[j], {});
      if (value.empty()) text += '0';
      text.append(value.begin(), value.end());
    }
  }

  const bool is_drafting_;
  v1::Header header_;
  std::deque<Row> rows_;
  OptionalColumns needed_;
  std::vector<bool> is_used_;  // By variable: whether it is ever nonzero.
  std::string remarks_;

  OptionalColumns columns_;
  std::string run_cells_;   // Those that start every row.
  int room_ = 0;            // The columns that a spreadsheet has for variables.
  std::vector<int> shown_;  // The variables that have columns.
  std::vector<absl::string_view> values_;  // By variable, within a row.
};

}  // namespace

std::unique_ptr<ResultWriter> MakeCsvWriter(Destination destination) {
  return std::make_unique<CsvWriter>(destination == Destination::kFile);
}

}  // namespace pareto::cli
