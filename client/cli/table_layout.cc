#include "pareto/client/cli/table_layout.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/columns.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

constexpr int kObjectiveDigits = 9;
constexpr int kVariableDigits = 6;
constexpr int kRateDigits = 4;
constexpr int kLabelWidth = 5;
// Room for a sign, the point and a leading "0.0".
constexpr int kFractionWidth = kObjectiveDigits + 3;
// Room for later whole numbers to be longer than the first.
constexpr int kSpareWidth = 3;
constexpr int kLeastVariablesWidth = 24;
// One very long name should not push every value of a list off the screen.
constexpr int kWidestAlignedName = 60;
constexpr char kGap[] = "  ";

std::string RateCell(const TableRow& row) {
  return row.rate ? RoundedNumber(*row.rate, kRateDigits) : "";
}

}  // namespace

void TableLayout::Widen(const TableRow& row) {
  const bool expects_fractions =
      options_.has_estimates ||
      (header_.integer_variable_count() < VariableCount(header_) &&
       header_.coverage() != v1::COVERAGE_ALL_POINTS);
  for (int k = 0; k < row.values.size(); ++k) {
    const int width = Width(RoundedNumber(row.values[k], kObjectiveDigits));
    if (k == widths_.size()) {
      const int guess =
          expects_fractions ? kFractionWidth : width + kSpareWidth;
      widths_.push_back(std::max(Width(Title(k)), guess));
    }
    widths_[k] = std::max(widths_[k], width);
  }
  if (!options_.has_rates) return;
  if (rate_width_ == 0) rate_width_ = Width(RateTitle());
  rate_width_ = std::max(rate_width_, Width(RateCell(row)));
}

std::string TableLayout::Line(const TableRow& row) {
  Widen(row);
  const std::string titles = has_lines_ ? "" : Titles();
  has_lines_ = true;
  std::string line = AlignRight(row.label, kLabelWidth);
  for (int k = 0; k < row.values.size(); ++k) {
    line += kGap + AlignRight(RoundedNumber(row.values[k], kObjectiveDigits),
                              widths_[k]);
  }
  if (options_.has_rates) line += kGap + AlignRight(RateCell(row), rate_width_);
  line += kGap + row.remark;
  if (row.variables && !header_.variable_names().empty()) {
    line += Variables(
        row, std::max(kLeastVariablesWidth, options_.line_width - Width(line)));
  }
  line.erase(line.find_last_not_of(' ') + 1);
  return absl::StrCat(titles, line, "\n");
}

std::string TableLayout::RateTitle() const {
  return Printable(absl::StrCat(header_.objectives(0).name(), " per ",
                                header_.objectives(1).name()));
}

std::string TableLayout::ListVariables(
    const v1::SparseVector& variables) const {
  std::vector<std::string> names;
  int widest = 0;
  for (const int j : variables.indices()) {
    names.push_back(Printable(header_.variable_names(j)));
    widest =
        std::max(widest, std::min(Width(names.back()), kWidestAlignedName));
  }
  std::string text;
  for (int i = 0; i < names.size(); ++i) {
    absl::StrAppend(&text, kGap, names[i],
                    AlignRight("", widest - Width(names[i])), " = ",
                    RoundedNumber(variables.values(i), kObjectiveDigits), "\n");
  }
  return text;
}

// Turned so that it starts with a positive weight.
std::string TableLayout::Inequality(const v1::Facet& facet) const {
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
std::string TableLayout::Title(int column) const {
  if (column >= header_.objectives_size()) return "value";
  return Printable(TitleOf(header_.objectives(column)));
}

std::string TableLayout::Titles() const {
  std::string line = AlignRight("#", kLabelWidth);
  for (int k = 0; k < widths_.size(); ++k) {
    line += kGap + AlignRight(Title(k), widths_[k]);
  }
  if (options_.has_rates) line += kGap + AlignRight(RateTitle(), rate_width_);
  if (header_.variable_names().empty()) return line + "\n";
  return absl::StrCat(
      line, kGap, "nonzero variables",
      header_.omitted_variable_count() > 0 ? " among those chosen" : "", "\n");
}

// As many as fit in `room`, though at least one, and a count of the rest.
std::string TableLayout::Variables(const TableRow& row, int room) {
  const v1::SparseVector& variables = row.variables.value();
  const auto rest = [&row](int shown) {
    return shown < row.nonzeros
               ? absl::StrCat(" +", row.nonzeros - shown, " more")
               : "";
  };
  std::string text;
  int shown = 0;
  for (; shown < variables.indices_size(); ++shown) {
    const std::string item = absl::StrCat(
        shown > 0 ? " " : "",
        Printable(header_.variable_names(variables.indices(shown))), "=",
        RoundedNumber(variables.values(shown), kVariableDigits));
    room -= Width(item);
    if (shown > 0 && room < std::ssize(rest(shown + 1))) break;
    text += item;
  }
  was_last_row_cut_ = shown < row.nonzeros;
  if (was_last_row_cut_ && row.continues_below) {
    return absl::StrCat(row.nonzeros, ", listed below");
  }
  return row.nonzeros == 0 ? "none" : text + rest(shown);
}

}  // namespace pareto::cli
