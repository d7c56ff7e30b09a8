// The table for people. A front is read in order, so its rows wait for the end.
// They also go out as they come where that helps: to a terminal once the run
// proves long, to a file as a draft, and wherever no sorting is wanted.

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/ending_text.h"
#include "pareto/client/cli/kept_points.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/client/cli/table_layout.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

constexpr int kLineWidthOffTerminal = 100;
// "x=1 " is the shortest that a variable can be.
constexpr int kLeastVariableWidth = 4;
// A shorter run is over before anyone would read its first rows.
constexpr double kLongRunSeconds = 1;

TableRow MakeRow(std::string label,
                 const google::protobuf::RepeatedField<double>& values) {
  return {std::move(label), {values.begin(), values.end()}};
}

class TableWriter : public ResultWriter {
 public:
  TableWriter(Destination destination, int line_width)
      : destination_(destination), line_width_(line_width) {}

  void SetOrder(const RowOrder& order) override { order_ = order; }

  std::string Start(const v1::Header& header) override {
    header_ = header;
    // The one solution of an answer is shown whole.
    kept_.Start(header, IsAnswer()
                            ? KeptPoints::kAllVariables
                            : std::max(line_width_, kLineWidthOffTerminal) /
                                  kLeastVariableWidth);
    is_live_ = IsDrafting() || !order_.objective;
    return Heading();
  }

  std::string Point(const v1::Point& point) override {
    kept_.AddPoint(point);
    // Whether it is an answer's only one will soon be known.
    const bool may_be_alone = IsAnswer() && kept_.points().size() == 1;
    return may_be_alone && !IsDrafting() ? "" : LiveRows();
  }

  std::string Candidate(const v1::Point& candidate) override {
    kept_.AddCandidate(candidate);
    return "";
  }

  std::string Progress(const v1::Progress& progress) override {
    is_live_ |= destination_ == Destination::kTerminal &&
                progress.elapsed_seconds() >= kLongRunSeconds;
    return LiveRows();
  }

  std::string Direction(const v1::Direction& direction) override {
    TableRow& row =
        last_rows_.emplace_back(MakeRow("ray", direction.objectives()));
    row.variables = direction.variables();
    row.nonzeros = direction.variables().indices_size();
    return "";
  }

  std::string Facet(const v1::Facet& facet) override {
    absl::StrAppend(&facets_, facets_.empty() ? "\n" : "", "facet  ",
                    TableLayout(header_, {}).Inequality(facet), "\n");
    return "";
  }

  std::string Verdict(const v1::Verdict& verdict) override {
    verdict_ = DescribeVerdict(verdict) + "\n";
    given_ = MakeRow("given", verdict.objectives());
    return verdict_;
  }

  // Its rows follow the real points, which are what can be acted on.
  std::string Sketch(const v1::FrontSketch& sketch) override {
    has_estimates_ = !sketch.surface().empty();
    legend_ = DescribeSketch(sketch);
    last_rows_.push_back(MakeRow("ideal", sketch.ideal()));
    last_rows_.push_back(MakeRow("nadir", sketch.nadir()));
    last_rows_.push_back(MakeRow("mid", sketch.center()));
    for (const v1::Estimate& estimate : sketch.surface()) {
      last_rows_.push_back(MakeRow("~", estimate.objectives()));
    }
    return "";
  }

  std::string Finish(const v1::Summary& summary) override {
    kept_.Finish(summary);
    rows_ = kept_.InOrder(order_);
    ending_ = DescribeEnding(header_, summary, kept_.candidates().size());
    if (IsDrafting()) remarks_ = DescribeWarnings(header_.warnings()) + ending_;
    std::string text;
    if (IsDrafting()) {
      text = Heading() + verdict_;
    } else if (layout_ && order_.objective) {
      text = "\nIn order:\n\n";
    }
    if (!layout_ || IsDrafting() || order_.objective) {
      FindRates();
      text += BeginTable();
    }
    return text + More();
  }

  std::string More() override {
    std::string text;
    for (; next_ < rows_.size() && text.size() < kBlockBytes; ++next_) {
      TableRow row = SolutionRow(*rows_[next_]);
      if (!rates_.empty()) row.rate = rates_[next_];
      row.continues_below = IsAnswer() && rows_.size() == 1;
      text += layout_->Line(row);
    }
    if (next_ < rows_.size() || ending_.empty()) return text;
    return text + Foot() + std::exchange(ending_, "");
  }

  std::string Remarks() const override { return remarks_; }
  bool IsDrafting() const override {
    return destination_ == Destination::kFile;
  }

 private:
  bool IsAnswer() const { return header_.coverage() == v1::COVERAGE_ANSWER; }

  std::string Heading() const {
    if (header_.objectives().empty()) return "";
    return absl::StrCat(DescribeModel(header_), "\n",
                        header_.scope().empty()
                            ? ""
                            : "Scope: " + Printable(header_.scope()) + "\n",
                        DescribeWarnings(header_.warnings()), "\n");
  }

  static TableRow ValuesRow(const v1::Point& point) {
    TableRow row = MakeRow("?", point.objectives());
    if (point.has_value()) row.values.push_back(point.value());
    return row;
  }

  TableRow SolutionRow(const KeptPoint& kept) {
    TableRow row = ValuesRow(kept.point);
    if (kept.is_candidate) {
      row.remark = "(unproven) ";
    } else {
      row.label = absl::StrCat(++last_number_);
    }
    if (IsLabelled(kept.point)) {
      row.remark = "(" + DescribeEfficiency(kept.point.efficiency()) + ") ";
    }
    row.variables = kept_.VariablesOf(kept);
    row.nonzeros = kept.nonzeros;
    return row;
  }

  // With columns that fit all of `rows_`.
  std::string BeginTable() {
    next_ = last_number_ = 0;
    TableLayout& layout = layout_.emplace(
        header_,
        TableLayout::Options{line_width_, !rates_.empty(), has_estimates_});
    for (size_t i = 0; i < rows_.size(); ++i) {
      TableRow row = ValuesRow(rows_[i]->point);
      if (!rates_.empty()) row.rate = rates_[i];
      layout.Widen(row);
    }
    for (const TableRow& row : last_rows_) layout.Widen(row);
    return given_ ? layout.Line(*given_) : "";
  }

  std::string LiveRows() {
    if (!is_live_ || next_ == kept_.points().size()) return "";
    std::string text = layout_ ? "" : BeginTable();
    for (; next_ < kept_.points().size(); ++next_) {
      text += layout_->Line(SolutionRow(kept_.points()[next_]));
    }
    return text;
  }

  // With two objectives: how much of the first is traded for each unit of the
  // second, from the row before. Rows known not to be efficient are passed
  // over.
  void FindRates() {
    if (header_.objectives_size() != 2 || !order_.objective ||
        header_.has_cone())
      return;
    const bool has_one_sense =
        header_.objectives(0).sense() == header_.objectives(1).sense();
    const v1::Point* last = nullptr;
    for (size_t i = 0; i < rows_.size(); ++i) {
      const v1::Point& point = rows_[i]->point;
      if (IsLabelled(point)) continue;
      const v1::Point* const before = std::exchange(last, &point);
      if (before == nullptr || point.objectives(1) == before->objectives(1))
        continue;
      const double slope = (point.objectives(0) - before->objectives(0)) /
                           (point.objectives(1) - before->objectives(1));
      const double rate = has_one_sense ? -slope : slope;
      if (rate <= 0 || !std::isfinite(rate)) continue;
      rates_.resize(rows_.size());
      rates_[i] = rate;
    }
  }

  // What lies between the solutions' rows and the ending.
  std::string Foot() {
    const bool lists_solution =
        IsAnswer() && rows_.size() == 1 && layout_->was_last_row_cut();
    std::string text;
    for (const TableRow& row : last_rows_) text += layout_->Line(row);
    if (lists_solution) {
      text += "\n" + layout_->ListVariables(kept_.VariablesOf(*rows_[0]));
    }
    if (!rates_.empty()) {
      absl::StrAppend(
          &legend_, "\"", layout_->RateTitle(),
          "\" is the trade-off rate between a row and the one before.\n");
    }
    const bool has_lines = layout_->has_lines() || !facets_.empty();
    return absl::StrCat(text, facets_, has_lines ? "\n" : "", legend_);
  }

  const Destination destination_;
  const int line_width_;
  RowOrder order_;
  v1::Header header_;

  KeptPoints kept_;
  std::optional<TableRow> given_;
  std::vector<TableRow> last_rows_;  // Rays, or a sketch.
  bool has_estimates_ = false;
  std::string verdict_;
  std::string facets_;
  std::string legend_;

  bool is_live_ = false;
  std::optional<TableLayout> layout_;  // Once a table has begun.
  size_t next_ = 0;  // Of the kept points while live, and then of `rows_`.
  int64_t last_number_ = 0;

  // Set by Finish.
  std::vector<const KeptPoint*> rows_;
  std::vector<std::optional<double>> rates_;  // Empty if no row has one.
  std::string ending_;                        // Until it is written.
  std::string remarks_;
};

}  // namespace

std::unique_ptr<ResultWriter> MakeTableWriter(Destination destination) {
  const std::optional<int> columns = destination == Destination::kFile
                                         ? std::nullopt
                                         : TerminalColumns(STDOUT_FILENO);
  return std::make_unique<TableWriter>(destination,
                                       columns.value_or(kLineWidthOffTerminal));
}

}  // namespace pareto::cli
