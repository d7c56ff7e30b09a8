// CSV for spreadsheets. Nothing is written until the run has ended, so that
// every row can carry the status: no sorting, filtering or cutting of the rows
// can then make a part of a front pass for the whole.

#include <algorithm>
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

class CsvWriter : public ResultWriter {
 public:
  std::string Start(const v1::Header& header) override {
    header_ = header;
    return "";
  }

  std::string Point(const v1::Point& point) override {
    Row& row = Add("point", point.objectives());
    row.variables = point.variables();
    row.efficiency = point.efficiency();
    if (point.has_value()) row.value = point.value();
    has_efficiency_ |= IsLabelled(point);
    has_value_ |= point.has_value();
    return "";
  }

  std::string Direction(const v1::Direction& direction) override {
    Add("direction", direction.objectives()).variables = direction.variables();
    return "";
  }

  std::string Facet(const v1::Facet& facet) override {
    Add("facet", facet.weights()).bound = facet.bound();
    has_bound_ = true;
    return "";
  }

  std::string Verdict(const v1::Verdict& verdict) override {
    Add("verdict", verdict.objectives()).efficiency = verdict.efficiency();
    has_efficiency_ = true;
    remarks_ += DescribeVerdict(verdict);
    return "";
  }

  std::string Sketch(const v1::FrontSketch& sketch) override {
    Add("ideal", sketch.ideal());
    Add(sketch.nadir_is_exact() ? "nadir" : "nadir_estimate", sketch.nadir());
    Add("center", sketch.center());
    for (const v1::Estimate& estimate : sketch.surface()) {
      Add("estimate", estimate.objectives());
    }
    return "";
  }

  std::string Finish(const v1::Summary& summary) override {
    // The status needs a row to stand in.
    if (rows_.empty()) Add("none", {});
    std::vector<std::string> titles = {"status", "coverage"};
    run_cells_ =
        absl::StrCat(EnumWord(v1::Outcome_Name(summary.outcome())), ",",
                     EnumWord(v1::Coverage_Name(summary.coverage())), ",");
    if (const std::string scope = Scope(); !scope.empty()) {
      titles.emplace_back("scope");
      absl::StrAppend(&run_cells_, TextCell(scope), ",");
    }
    titles.emplace_back("type");
    if (has_efficiency_) titles.emplace_back("efficiency");
    for (const v1::ObjectiveLabel& objective : header_.objectives()) {
      titles.push_back(
          (objective.sense() == v1::SENSE_MAXIMIZE ? "max " : "min ") +
          objective.name());
    }
    if (has_value_) titles.emplace_back("value");
    if (has_bound_) titles.emplace_back("bound");
    ChooseVariables(kSpreadsheetColumns - std::ssize(titles));
    for (const int j : shown_) titles.push_back(header_.variable_names(j));
    remarks_ = absl::StrCat(DescribeWarnings(header_.warnings()), remarks_,
                            DescribeEnding(header_, summary));
    return TitleLine(std::move(titles));
  }

  std::string More() override {
    std::string text;
    while (written_ < rows_.size() && text.size() < kBlockBytes) {
      AppendLine(rows_[written_++], text);
    }
    return text;
  }

  std::string Remarks() const override { return remarks_; }

 private:
  struct Row {
    const char* type;
    std::vector<double> objectives;
    v1::Efficiency efficiency = v1::EFFICIENCY_UNSPECIFIED;
    std::optional<double> value;
    std::optional<double> bound;
    std::optional<v1::SparseVector> variables;
  };

  Row& Add(const char* type,
           const google::protobuf::RepeatedField<double>& objectives) {
    return rows_.emplace_back(
        Row{type, {objectives.begin(), objectives.end()}});
  }

  std::string Scope() const {
    if (!header_.has_shard()) return header_.scope();
    return absl::StrCat("shard ", ShardName(header_.shard()),
                        header_.scope().empty() ? "" : ", ", header_.scope());
  }

  // All that have names if there is room, or else those that are ever nonzero.
  void ChooseVariables(int room) {
    const int count = header_.variable_names_size();
    std::vector<bool> is_shown(count, count <= room);
    for (const Row& row : rows_) {
      if (!row.variables) continue;
      for (const int j : row.variables->indices()) is_shown[j] = true;
    }
    for (int j = 0; j < count; ++j) {
      if (is_shown[j] && !header_.variable_names(j).empty())
        shown_.push_back(j);
    }
    values_.resize(count);
    if (std::ssize(shown_) > room) {
      absl::StrAppend(&remarks_,
                      "Note: a spreadsheet will show only the first ",
                      kSpreadsheetColumns, " columns.\n");
    } else if (count > room) {
      remarks_ += "Note: variables that are 0 in every row have no column.\n";
    }
  }

  // Programs find a column by its title, so none is repeated.
  static std::string TitleLine(std::vector<std::string> titles) {
    std::unordered_set<std::string> taken;
    for (std::string& title : titles) {
      const std::string name = std::exchange(title, TextCell(title));
      for (int copy = 2; !taken.insert(title).second; ++copy) {
        title = TextCell(absl::StrCat(name, " (", copy, ")"));
      }
    }
    return absl::StrCat(kByteOrderMark, absl::StrJoin(titles, ","), "\r\n");
  }

  void AppendLine(const Row& row, std::string& text) {
    const auto append = [&text](std::optional<double> number) {
      text += ',';
      if (number) text += ExactNumber(*number);
    };
    absl::StrAppend(&text, run_cells_, row.type);
    if (has_efficiency_) text += ',';
    if (has_efficiency_ && row.efficiency != v1::EFFICIENCY_UNSPECIFIED) {
      text += EnumWord(v1::Efficiency_Name(row.efficiency));
    }
    for (const double objective : row.objectives) append(objective);
    text.append(header_.objectives_size() - row.objectives.size(), ',');
    if (has_value_) append(row.value);
    if (has_bound_) append(row.bound);
    if (row.variables) {
      for (int i = 0; i < row.variables->indices_size(); ++i) {
        values_[row.variables->indices(i)] = row.variables->values(i);
      }
      for (const int j : shown_) append(std::exchange(values_[j], 0));
    } else {
      text.append(shown_.size(), ',');
    }
    text += "\r\n";
  }

  v1::Header header_;
  std::vector<Row> rows_;
  bool has_efficiency_ = false;
  bool has_value_ = false;
  bool has_bound_ = false;
  std::string remarks_;

  std::string run_cells_;       // Those that start every row.
  std::vector<int> shown_;      // The variables that have columns.
  std::vector<double> values_;  // By variable; 0 between rows.
  size_t written_ = 0;
};

}  // namespace

std::unique_ptr<ResultWriter> MakeCsvWriter() {
  return std::make_unique<CsvWriter>();
}

}  // namespace pareto::cli
