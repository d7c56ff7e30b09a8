// The sections of an MPS file that hold sets, indicators and functions.

#ifndef PARETO_IO_FORMATS_MPS_CONSTRUCTS_H_
#define PARETO_IO_FORMATS_MPS_CONSTRUCTS_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/io/construct_builder.h"
#include "pareto/io/formats/mps_fields.h"
#include "pareto/io/name_index.h"

namespace pareto::io {

class MpsConstructReader {
 public:
  MpsConstructReader(Source& source, ModelBuilder& builder,
                     ConstructBuilder& constructs)
      : source_(source), builder_(builder), constructs_(constructs) {}

  // A line of any such section but INDICATORS.
  absl::Status Read(MpsSection section, const MpsFields& fields);

  // A line of INDICATORS, whose row is the model's constraint `row`.
  absl::Status ReadIndicator(const MpsFields& fields, int row);

  // Ends the item that the last lines were about. Call it after each section.
  absl::Status FinishItem();

  // Call it once the rows have their terms. Takes the indicators' rows out of
  // the model's constraints.
  absl::Status Finish();

 private:
  struct IndicatorLine {
    Indicator indicator;
    ConstructBuilder::Implication implication;
    int row;
    absl::string_view at;
  };
  // One of CPLEX's piecewise-linear constraints.
  struct SlopedFunction {
    FunctionConstraint function;
    double slope_before = 0;
    double slope_after = 0;
    absl::string_view at;
  };

  absl::StatusOr<int> Column(absl::string_view name) const;
  absl::Status AddBreakpoint(const MpsFields& fields, int first,
                             std::vector<Breakpoint>& points);
  absl::Status ReadSetLine(const MpsFields& fields);
  absl::Status ReadFunctionLine(const MpsFields& fields);
  absl::Status ReadResult(const MpsFields& fields,
                          FunctionConstraint& function);
  absl::Status ReadPiecewiseObjectiveLine(const MpsFields& fields);
  absl::Status ReadPiecewiseName(const MpsFields& fields);
  absl::Status ReadPiecewisePoint(const MpsFields& fields);

  Source& source_;
  ModelBuilder& builder_;
  ConstructBuilder& constructs_;

  // At most one item is open.
  std::optional<SpecialOrderedSet> set_;
  std::optional<FunctionConstraint> function_;
  std::optional<PiecewiseTerm> term_;
  absl::string_view item_start_;

  std::vector<IndicatorLine> indicators_;
  NameIndex sloped_names_;
  std::vector<SlopedFunction> sloped_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MPS_CONSTRUCTS_H_
