// The table for people. Rows go out as they come, so a column's width is a
// guess from the first row, and grows if a later one needs it.

#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cmath>
#include <cwchar>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

constexpr int kObjectiveDigits = 9;
constexpr int kVariableDigits = 6;
constexpr int kLabelWidth = 5;
// Room for a sign, the point and a leading "0.0".
constexpr int kFractionWidth = kObjectiveDigits + 3;
// Room for later whole numbers to be longer than the first.
constexpr int kSpareWidth = 3;
constexpr int kLeastVariablesWidth = 24;
constexpr int kLineWidthOffTerminal = 100;
constexpr char kGap[] = "  ";

// The columns that printable text takes on a terminal.
int Width(absl::string_view text) {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t usual = uselocale(utf8);
  int width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(TakeCharacter(text).code);
    width += columns < 0 ? 1 : columns;
  }
  uselocale(usual);
  return width;
}

std::string AlignRight(const std::string& text, int width) {
  return std::string(std::max(0, width - Width(text)), ' ') + text;
}

class TableWriter : public ResultWriter {
 public:
  explicit TableWriter(int line_width) : line_width_(line_width) {}

  std::string Start(const v1::Header& header) override {
    header_ = header;
    if (header.objectives().empty()) return "";
    return absl::StrCat(DescribeModel(header), "\n",
                        header.scope().empty()
                            ? ""
                            : "Scope: " + Printable(header.scope()) + "\n",
                        DescribeWarnings(header.warnings()), "\n");
  }

  std::string Point(const v1::Point& point) override {
    Values values = point.objectives();
    if (point.has_value()) values.Add(point.value());
    return Row(absl::StrCat(++points_), values, &point.variables(),
               IsLabelled(point)
                   ? "(" + DescribeEfficiency(point.efficiency()) + ") "
                   : "");
  }

  std::string Direction(const v1::Direction& direction) override {
    return Row("ray", direction.objectives(), &direction.variables());
  }

  // Facets wait for the end, so as not to break up the columns.
  std::string Facet(const v1::Facet& facet) override {
    absl::StrAppend(&facets_, facets_.empty() ? "\n" : "", "facet", kGap,
                    Inequality(facet), "\n");
    return "";
  }

  std::string Verdict(const v1::Verdict& verdict) override {
    return absl::StrCat(DescribeVerdict(verdict), "\n",
                        Row("given", verdict.objectives()));
  }

  std::string Sketch(const v1::FrontSketch& sketch) override {
    has_estimates_ = !sketch.surface().empty();
    std::string text = DescribeSketch(sketch) + "\n";
    text += Row("ideal", sketch.ideal());
    text += Row("nadir", sketch.nadir());
    text += Row("mid", sketch.center());
    for (const v1::Estimate& estimate : sketch.surface()) {
      text += Row("~", estimate.objectives());
    }
    return text;
  }

  std::string Finish(const v1::Summary& summary) override {
    const bool has_rows = !widths_.empty() || !facets_.empty();
    return absl::StrCat(facets_, has_rows ? "\n" : "",
                        DescribeEnding(header_, summary));
  }

 private:
  using Values = google::protobuf::RepeatedField<double>;

  // Turned so that it starts with a positive weight.
  std::string Inequality(const v1::Facet& facet) const {
    std::string sum;
    int sign = 1;
    for (int k = 0; k < facet.weights_size(); ++k) {
      const double weight = facet.weights(k);
      if (weight == 0) continue;
      if (sum.empty()) {
        sign = weight < 0 ? -1 : 1;
      } else {
        sum += sign * weight < 0 ? " - " : " + ";
      }
      if (std::abs(weight) != 1) {
        sum += RoundedNumber(std::abs(weight), kObjectiveDigits) + ' ';
      }
      sum += Printable(header_.objectives(k).name());
    }
    return absl::StrCat(sum, sign > 0 ? " >= " : " <= ",
                        RoundedNumber(sign * facet.bound(), kObjectiveDigits));
  }

  // A column after the objectives is the criterion's.
  std::string Title(int column) const {
    if (column >= header_.objectives_size()) return "value";
    const v1::ObjectiveLabel& objective = header_.objectives(column);
    return (objective.sense() == v1::SENSE_MAXIMIZE ? "max " : "min ") +
           Printable(objective.name());
  }

  // Settles the widths of the columns, and returns their titles.
  std::string Titles(const Values& first_row) {
    const bool expects_fractions =
        has_estimates_ ||
        (header_.integer_variable_count() < header_.variable_names_size() &&
         header_.coverage() != v1::COVERAGE_ALL_POINTS);
    std::string line = AlignRight("#", kLabelWidth);
    for (int k = 0; k < first_row.size(); ++k) {
      const std::string title = Title(k);
      const int first = Width(RoundedNumber(first_row[k], kObjectiveDigits));
      const int guess =
          expects_fractions ? kFractionWidth : first + kSpareWidth;
      widths_.push_back(std::max({Width(title), first, guess}));
      line += kGap + AlignRight(title, widths_[k]);
    }
    return absl::StrCat(line, kGap, "nonzero variables\n");
  }

  std::string Row(const std::string& label, const Values& objectives,
                  const v1::SparseVector* variables = nullptr,
                  const std::string& remark = "") {
    const std::string titles = widths_.empty() ? Titles(objectives) : "";
    widths_.resize(objectives.size());
    std::string line = AlignRight(label, kLabelWidth);
    for (int k = 0; k < objectives.size(); ++k) {
      const std::string value = RoundedNumber(objectives[k], kObjectiveDigits);
      widths_[k] = std::max<int>(widths_[k], value.size());
      line += kGap + AlignRight(value, widths_[k]);
    }
    if (variables == nullptr) return absl::StrCat(titles, line, "\n");
    line += kGap + remark;
    const int room = std::max(kLeastVariablesWidth, line_width_ - Width(line));
    return absl::StrCat(titles, line, Variables(*variables, room), "\n");
  }

  // As many as fit in `room`, though at least one, and a count of the rest.
  std::string Variables(const v1::SparseVector& variables, int room) const {
    const int count = variables.indices_size();
    const auto rest = [count](int shown) {
      return shown < count ? absl::StrCat(" +", count - shown, " more") : "";
    };
    if (count == 0) return "none";
    std::string text;
    int shown = 0;
    for (; shown < count; ++shown) {
      const std::string item = absl::StrCat(
          shown > 0 ? " " : "",
          Printable(header_.variable_names(variables.indices(shown))), "=",
          RoundedNumber(variables.values(shown), kVariableDigits));
      room -= Width(item);
      if (shown > 0 && room < std::ssize(rest(shown + 1))) break;
      text += item;
    }
    return text + rest(shown);
  }

  const int line_width_;
  v1::Header header_;
  std::vector<int> widths_;
  bool has_estimates_ = false;
  int64_t points_ = 0;
  std::string facets_;
};

}  // namespace

std::unique_ptr<ResultWriter> MakeTableWriter(Destination destination) {
  const std::optional<int> columns = destination == Destination::kFile
                                         ? std::nullopt
                                         : TerminalColumns(STDOUT_FILENO);
  return std::make_unique<TableWriter>(columns.value_or(kLineWidthOffTerminal));
}

}  // namespace pareto::cli
