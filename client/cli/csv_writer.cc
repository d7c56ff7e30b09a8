// CSV for spreadsheets. Every row carries the run's status, so that no sorting,
// filtering or cutting of the rows can make a part of a front pass for the
// whole. They therefore wait for the end, which also lets them be sorted. Until
// then a file holds a draft, in case the program is killed.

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
#include "pareto/client/cli/ending_text.h"
#include "pareto/client/cli/kept_points.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

// Without it, Excel takes UTF-8 for the local code page.
constexpr char kByteOrderMark[] = "\xEF\xBB\xBF";
constexpr int kSpreadsheetColumns = 16'384;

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

struct Row {
  const char* type = "";
  Numbers objectives;
  std::string efficiency;
  std::optional<double> value;
  std::optional<double> bound;
  std::optional<v1::SparseVector> variables;
};

std::string EfficiencyCell(v1::Efficiency efficiency) {
  if (efficiency == v1::EFFICIENCY_UNSPECIFIED) return "";
  return EnumWord(v1::Efficiency_Name(efficiency));
}

Row SolutionRow(const v1::Point& point, bool is_candidate,
                v1::SparseVector variables) {
  Row row = {is_candidate ? "candidate" : "point", point.objectives(),
             is_candidate ? "unproven" : EfficiencyCell(point.efficiency())};
  if (point.has_value()) row.value = point.value();
  row.variables = std::move(variables);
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

  void SetOrder(const RowOrder& order) override { order_ = order; }

  std::string Start(const v1::Header& header) override {
    header_ = header;
    kept_.Start(header);
    is_used_.resize(header.variable_names_size());
    if (!is_drafting_) return "";
    // What the rows will need is not known yet.
    return LayOut(v1::OUTCOME_UNSPECIFIED, header.coverage(),
                  {.efficiency = true, .value = true, .bound = true});
  }

  std::string Point(const v1::Point& point) override {
    kept_.AddPoint(point);
    NoteUse(point.variables());
    needed_.efficiency |= IsLabelled(point);
    needed_.value |= point.has_value();
    return Draft(SolutionRow(point, /*is_candidate=*/false, point.variables()));
  }

  std::string Candidate(const v1::Point& candidate) override {
    kept_.AddCandidate(candidate);
    return Draft(
        SolutionRow(candidate, /*is_candidate=*/true, candidate.variables()));
  }

  std::string Direction(const v1::Direction& direction) override {
    NoteUse(direction.variables());
    return Keep({.type = "direction",
                 .objectives = direction.objectives(),
                 .variables = direction.variables()});
  }

  std::string Facet(const v1::Facet& facet) override {
    needed_.bound = true;
    return Keep({.type = "facet",
                 .objectives = facet.weights(),
                 .bound = facet.bound()});
  }

  std::string Verdict(const v1::Verdict& verdict) override {
    needed_.efficiency = true;
    remarks_ += DescribeVerdict(verdict);
    return Draft(verdict_.emplace(Row{"verdict", verdict.objectives(),
                                      EfficiencyCell(verdict.efficiency())}));
  }

  std::string Sketch(const v1::FrontSketch& sketch) override {
    std::string draft = Keep({"ideal", sketch.ideal()});
    draft += Keep(
        {sketch.nadir_is_exact() ? "nadir" : "nadir_estimate", sketch.nadir()});
    draft += Keep({"center", sketch.center()});
    for (const v1::Estimate& estimate : sketch.surface()) {
      draft += Keep({"estimate", estimate.objectives()});
    }
    return draft;
  }

  std::string Finish(const v1::Summary& summary) override {
    kept_.Finish(summary);
    for (const KeptPoint& candidate : kept_.candidates()) {
      NoteUse(kept_.VariablesOf(candidate));
      needed_.efficiency = true;
      needed_.value |= candidate.point.has_value();
    }
    solutions_ = kept_.InOrder(order_);
    // The status needs a row to stand in.
    if (solutions_.empty() && last_rows_.empty() && !verdict_) Keep({"none"});
    std::string text = LayOut(summary.outcome(), summary.coverage(), needed_);
    if (verdict_) AppendLine(*verdict_, text);
    remarks_ = absl::StrCat(
        DescribeWarnings(header_.warnings()), remarks_, WidthNote(),
        DescribeEnding(header_, summary, kept_.candidates().size()));
    return text;
  }

  std::string More() override {
    std::string text;
    for (; next_ < solutions_.size() && text.size() < kBlockBytes; ++next_) {
      const KeptPoint& kept = *solutions_[next_];
      AppendLine(
          SolutionRow(kept.point, kept.is_candidate, kept_.VariablesOf(kept)),
          text);
    }
    for (; !last_rows_.empty() && text.size() < kBlockBytes;
         last_rows_.pop_front()) {
      AppendLine(last_rows_.front(), text);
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

  void NoteUse(const v1::SparseVector& variables) {
    for (const int j : variables.indices()) is_used_[j] = true;
  }

  // The row's line of the draft, if there is one.
  std::string Draft(const Row& row) {
    std::string line;
    if (is_drafting_) AppendLine(row, line);
    return line;
  }

  std::string Keep(Row row) {
    return Draft(last_rows_.emplace_back(std::move(row)));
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
    if (header_.mip_gap() > 0) {
      titles.emplace_back("mip_gap");
      absl::StrAppend(&run_cells_, ExactNumber(header_.mip_gap()), ",");
    }
    titles.emplace_back("type");
    if (columns.efficiency) titles.emplace_back("efficiency");
    for (const v1::ObjectiveLabel& objective : header_.objectives()) {
      titles.push_back(TitleOf(objective));
    }
    if (columns.value) titles.emplace_back("value");
    if (columns.bound) titles.emplace_back("bound");
    // All that have names if there is room, or else those that are ever
    // nonzero.
    room_ = kSpreadsheetColumns - std::ssize(titles);
    shown_.clear();
    values_.assign(is_used_.size(), 0);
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
      if (number) AppendExactNumber(*number, text);
    };
    absl::StrAppend(&text, run_cells_, row.type);
    if (columns_.efficiency) absl::StrAppend(&text, ",", row.efficiency);
    for (const double z : row.objectives) append(z);
    if (row.objectives.empty()) text.append(header_.objectives_size(), ',');
    if (columns_.value) append(row.value);
    if (columns_.bound) append(row.bound);
    if (row.variables) {
      AppendVariables(*row.variables, text);
    } else {
      text.append(shown_.size(), ',');
    }
    text += "\r\n";
  }

  void AppendVariables(const v1::SparseVector& nonzeros, std::string& text) {
    for (int i = 0; i < nonzeros.indices_size(); ++i) {
      values_[nonzeros.indices(i)] = nonzeros.values(i);
    }
    for (const int j : shown_) {
      text += ',';
      if (values_[j] == 0) {
        text += '0';
      } else {
        AppendExactNumber(std::exchange(values_[j], 0), text);
      }
    }
  }

  const bool is_drafting_;
  v1::Header header_;
  RowOrder order_;
  std::optional<Row> verdict_;
  KeptPoints kept_;
  std::deque<Row> last_rows_;  // Directions, facets, or a sketch.
  OptionalColumns needed_;
  std::vector<bool> is_used_;  // By variable: whether it is ever nonzero.
  std::string remarks_;

  OptionalColumns columns_;
  std::string run_cells_;   // Those that start every row.
  int room_ = 0;            // The columns that a spreadsheet has for variables.
  std::vector<int> shown_;  // The variables that have columns.
  std::vector<double> values_;               // By variable, within a row.
  std::vector<const KeptPoint*> solutions_;  // Set by Finish.
  size_t next_ = 0;
};

}  // namespace

std::unique_ptr<ResultWriter> MakeCsvWriter(Destination destination) {
  return std::make_unique<CsvWriter>(destination == Destination::kFile);
}

}  // namespace pareto::cli
