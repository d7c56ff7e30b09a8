// The sections of an LP file that hold sets and functions.

#ifndef PARETO_IO_FORMATS_LP_CONSTRUCTS_H_
#define PARETO_IO_FORMATS_LP_CONSTRUCTS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/io/formats/lp_rows.h"

namespace pareto::io {

// Whether "S1 ::" or "S2 ::" comes next, perhaps after a label.
bool AtLpSet(LpLexer lexer);

// Each method reads one item.
class LpConstructReader : LpItemReader {
 public:
  using LpItemReader::LpItemReader;

  // "name: S2 :: x:1 y:2". Among rows, where JuMP has put sets, a member on a
  // further line would look like a label, so `extent` is kOneLine there.
  absl::Status ReadSet(LpExpressionParser::Extent extent);

  // Gurobi's "name: r = MAX ( x , y , 3 )" or "y = PWL ( x ) : (0, 0) (1, 2)".
  absl::Status ReadGeneralConstraint();

  // Gurobi's "x: (0, 0) (1, 2)".
  absl::Status ReadPiecewiseObjective();

  // CPLEX's "name: y = x 0.5 (0, 0) (1, 2) 3", with the two outer slopes.
  absl::Status ReadPiecewiseConstraint();

 private:
  absl::Status CheckWordSize() const;

  bool Take(char mark);
  absl::Status Expect(char mark);
  absl::string_view TakeItem();
  absl::StatusOr<double> ReadNumber();
  absl::StatusOr<FunctionConstraint> ReadNameAndResult();
  absl::Status ReadOperands(FunctionConstraint& function);
  absl::StatusOr<std::vector<Breakpoint>> ReadBreakpoints();
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_CONSTRUCTS_H_
