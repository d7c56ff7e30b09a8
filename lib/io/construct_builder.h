// What the readers share in filling Model::constructs.

#ifndef PARETO_IO_CONSTRUCT_BUILDER_H_
#define PARETO_IO_CONSTRUCT_BUILDER_H_

#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/io/model_builder.h"
#include "pareto/io/text/source.h"
#include "pareto/model/model.h"

namespace pareto::io {

// As LP and MPS files spell it.
const char* FunctionWord(Function function);

// The function that `word` spells in any case.
std::optional<Function> FindFunction(absl::string_view word);

// The same, or an error that names the word.
absl::StatusOr<Function> ParseFunction(absl::string_view word, Source& source);

// 1 for "S1" and 2 for "S2", in any case.
std::optional<int> SetType(absl::string_view word);

// CPLEX gives the slopes before and after the breakpoints as numbers of their
// own. Adds a breakpoint at each end that needs one to have its slope.
absl::Status AddOuterPieces(double slope_before, double slope_after,
                            std::vector<Breakpoint>& points, Source& source,
                            absl::string_view at);

class ConstructBuilder {
 public:
  // Whether the variable's value implies the row, the row the value, or both.
  enum class Implication { kForward, kBackward, kBoth };

  ConstructBuilder(Source& source, ModelBuilder& builder)
      : source_(source), builder_(builder), model_(builder.model()) {}

  void AddSemicontinuous(int variable);
  absl::Status AddIndicator(Indicator indicator, Implication implication,
                            absl::string_view at);
  absl::Status AddSet(SpecialOrderedSet set, absl::string_view at);
  absl::Status AddFunction(FunctionConstraint function, absl::string_view at);

  // As in Gurobi, this replaces the variable's term in the first objective.
  absl::Status AddPiecewiseObjective(PiecewiseTerm term, absl::string_view at);

  // Adds a variable or, for MIN and MAX, a number to the operands.
  absl::Status AddOperand(absl::string_view word, FunctionConstraint& function);

  // Call this once the objectives and the variables' types are final.
  absl::Status Finish();

 private:
  absl::Status CheckBreakpoints(const std::vector<Breakpoint>& points,
                                absl::string_view at);
  void MakeBinary(int index, absl::string_view at);
  absl::Status AddConverse(Indicator indicator, absl::string_view at);
  absl::Status ReplaceLinearTerms();

  Source& source_;
  ModelBuilder& builder_;
  Model& model_;

  // Each with its place in the text.
  std::vector<std::pair<int, absl::string_view>> binaries_;
  std::vector<std::pair<Indicator, absl::string_view>> backward_indicators_;
  std::vector<std::pair<int, absl::string_view>> piecewise_variables_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_CONSTRUCT_BUILDER_H_
