// The lines of the table for people. A column's width starts as a guess from
// the first row, since rows may go out as they come, and grows when needed.

#ifndef PARETO_CLIENT_CLI_TABLE_LAYOUT_H_
#define PARETO_CLIENT_CLI_TABLE_LAYOUT_H_

#include <optional>
#include <string>
#include <vector>

#include "pareto/v1/front.pb.h"

namespace pareto::cli {

struct TableRow {
  std::string label;
  std::vector<double> values;  // The objectives, then any criterion's.
  std::optional<double> rate;
  std::string remark;
  // At least those that fit. None for a row that is no solution.
  std::optional<v1::SparseVector> variables;
  int nonzeros = 0;
  // Whether variables that do not all fit are listed after the table.
  bool continues_below = false;
};

class TableLayout {
 public:
  struct Options {
    int line_width = 0;
    bool has_rates = false;
    bool has_estimates = false;
  };

  // The header must outlive this.
  TableLayout(const v1::Header& header, Options options)
      : header_(header), options_(options) {}

  // Makes room for a row that is yet to come.
  void Widen(const TableRow& row);
  // With the titles before it, the first time.
  std::string Line(const TableRow& row);

  bool has_lines() const { return has_lines_; }
  bool was_last_row_cut() const { return was_last_row_cut_; }

  // "cost per emissions".
  std::string RateTitle() const;
  // A line for each variable.
  std::string ListVariables(const v1::SparseVector& variables) const;
  std::string Inequality(const v1::Facet& facet) const;

 private:
  std::string Title(int column) const;
  std::string Titles() const;
  std::string Variables(const TableRow& row, int room);

  const v1::Header& header_;
  const Options options_;
  std::vector<int> widths_;
  int rate_width_ = 0;
  bool has_lines_ = false;
  bool was_last_row_cut_ = false;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_TABLE_LAYOUT_H_
