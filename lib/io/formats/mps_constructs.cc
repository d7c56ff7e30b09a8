#include "pareto/io/formats/mps_constructs.h"

#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

using Implication = ConstructBuilder::Implication;

bool IsNumber(absl::string_view word) {
  double value = 0;
  return absl::SimpleAtod(word, &value);
}

}  // namespace

absl::StatusOr<int> MpsConstructReader::Column(absl::string_view name) const {
  const int index = builder_.FindVariable(name);
  if (index != kNotFound) return index;
  return source_.Error(name, Quote(name), " is not in COLUMNS");
}

absl::Status MpsConstructReader::Read(MpsSection section,
                                      const MpsFields& fields) {
  switch (section) {
    case MpsSection::kSets:
      return ReadSetLine(fields);
    case MpsSection::kFunctions:
      return ReadFunctionLine(fields);
    case MpsSection::kPiecewiseObjective:
      return ReadPiecewiseObjectiveLine(fields);
    case MpsSection::kPiecewiseNames:
      return ReadPiecewiseName(fields);
    default:
      return ReadPiecewisePoint(fields);
  }
}

absl::Status MpsConstructReader::AddBreakpoint(
    const MpsFields& fields, int first, std::vector<Breakpoint>& points) {
  if (fields.size != first + 2) {
    return source_.Error(fields[0], "expected the two numbers of a breakpoint");
  }
  Breakpoint& point = points.emplace_back();
  PARETO_ASSIGN_OR_RETURN(point.x, source_.Coefficient(fields[first]));
  PARETO_ASSIGN_OR_RETURN(point.y, source_.Coefficient(fields[first + 1]));
  return absl::OkStatus();
}

// A set starts with "S1 name" or "S1 SOS name priority". A member is "column
// weight", "set column weight", or a column alone.
absl::Status MpsConstructReader::ReadSetLine(const MpsFields& fields) {
  const auto is_column = [this](absl::string_view word) {
    return builder_.FindVariable(word) != kNotFound;
  };
  const bool has_set_name = fields.size == 3 && is_column(fields[1]);
  const bool is_member =
      set_ && (fields.size == 1 || IsNumber(fields[fields.size - 1])) &&
      (has_set_name ? fields[0] == set_->name
                    : fields.size < 3 && is_column(fields[0]));
  if (const std::optional<int> type = SetType(fields[0]); type && !is_member) {
    PARETO_RETURN_IF_ERROR(FinishItem());
    const int name = fields.size > 2 && fields[1] == "SOS" ? 2 : 1;
    set_ = {.name = static_cast<std::string>(fields[name]), .type = *type};
    item_start_ = fields[0];
    return absl::OkStatus();
  }
  if (!set_ || fields.size > 3) {
    return source_.Error(fields[0], "expected S1 or S2 and a name, and then ",
                         "lines of a column and its weight");
  }
  const int first = fields.size == 3 ? 1 : 0;
  PARETO_ASSIGN_OR_RETURN(const int index, Column(fields[first]));
  PARETO_ASSIGN_OR_RETURN(const double weight,
                          fields.size == 1
                              ? static_cast<double>(set_->members.size() + 1)
                              : source_.Coefficient(fields[first + 1]));
  set_->members.push_back({index, weight});
  return absl::OkStatus();
}

// "MAX name" is followed by the result and the operands, one a line. "PWL name"
// is followed by "operand result", and then the breakpoints.
absl::Status MpsConstructReader::ReadFunctionLine(const MpsFields& fields) {
  if (function_ && function_->result == kNotFound) {
    return ReadResult(fields, *function_);
  }
  if (function_ && function_->function == Function::kPiecewiseLinear) {
    if (!absl::ascii_isalpha(fields[0][0])) {
      return AddBreakpoint(fields, 0, function_->breakpoints);
    }
  } else if (function_ && fields.size == 1 &&
             (builder_.FindVariable(fields[0]) != kNotFound ||
              !FindFunction(fields[0]))) {
    return constructs_.AddOperand(fields[0], *function_);
  }
  PARETO_RETURN_IF_ERROR(FinishItem());
  PARETO_ASSIGN_OR_RETURN(const Function kind,
                          ParseFunction(fields[0], source_));
  function_ = {.name = static_cast<std::string>(fields[1]),
               .function = kind,
               .result = kNotFound};
  item_start_ = fields[0];
  return absl::OkStatus();
}

absl::Status MpsConstructReader::ReadResult(const MpsFields& fields,
                                            FunctionConstraint& function) {
  const bool has_operand = function.function == Function::kPiecewiseLinear;
  if (fields.size != (has_operand ? 2 : 1)) {
    return source_.Error(fields[0], "expected the function's ",
                         has_operand ? "operand and " : "", "result");
  }
  PARETO_ASSIGN_OR_RETURN(function.result, Column(fields[fields.size - 1]));
  return has_operand ? constructs_.AddOperand(fields[0], function)
                     : absl::OkStatus();
}

absl::Status MpsConstructReader::ReadPiecewiseObjectiveLine(
    const MpsFields& fields) {
  PARETO_ASSIGN_OR_RETURN(const int index, Column(fields[0]));
  if (!term_ || term_->variable != index) {
    PARETO_RETURN_IF_ERROR(FinishItem());
    term_ = {.variable = index};
    item_start_ = fields[0];
  }
  return AddBreakpoint(fields, 1, term_->breakpoints);
}

absl::Status MpsConstructReader::ReadPiecewiseName(const MpsFields& fields) {
  if (fields.size != 5 || sloped_names_.Find(fields[0]) != kNotFound) {
    return source_.Error(fields[0], "expected a new name, the result, the ",
                         "operand and two slopes");
  }
  sloped_names_.Add(fields[0]);
  SlopedFunction& sloped = sloped_.emplace_back();
  sloped.at = fields[0];
  sloped.function.name = static_cast<std::string>(fields[0]);
  sloped.function.function = Function::kPiecewiseLinear;
  PARETO_ASSIGN_OR_RETURN(sloped.function.result, Column(fields[1]));
  PARETO_ASSIGN_OR_RETURN(sloped.slope_before, source_.Coefficient(fields[3]));
  PARETO_ASSIGN_OR_RETURN(sloped.slope_after, source_.Coefficient(fields[4]));
  return constructs_.AddOperand(fields[2], sloped.function);
}

absl::Status MpsConstructReader::ReadPiecewisePoint(const MpsFields& fields) {
  const int index = sloped_names_.Find(fields[0]);
  if (index == kNotFound) {
    return source_.Error(fields[0], Quote(fields[0]), " is not in PWLNAM");
  }
  return AddBreakpoint(fields, 1, sloped_[index].function.breakpoints);
}

absl::Status MpsConstructReader::ReadIndicator(const MpsFields& fields,
                                               int row) {
  const std::string type = absl::AsciiStrToUpper(fields[0]);
  const double value = source_.Bound(fields[3]).value_or(-1);
  if (fields.size != 4 || (type != "IF" && type != "OI" && type != "FF") ||
      (value != 0 && value != 1)) {
    return source_.Error(fields[0], "expected IF, a row, a column and 0 or 1");
  }
  PARETO_ASSIGN_OR_RETURN(const int index, Column(fields[2]));
  const Implication implication = type == "IF"   ? Implication::kForward
                                  : type == "OI" ? Implication::kBackward
                                                 : Implication::kBoth;
  indicators_.push_back({{index, value == 1}, implication, row, fields[0]});
  return absl::OkStatus();
}

absl::Status MpsConstructReader::FinishItem() {
  if (auto set = std::exchange(set_, std::nullopt)) {
    return constructs_.AddSet(*std::move(set), item_start_);
  }
  if (auto function = std::exchange(function_, std::nullopt)) {
    if (function->result == kNotFound)
      return source_.Error(item_start_, "the function has no result");
    return constructs_.AddFunction(*std::move(function), item_start_);
  }
  if (auto term = std::exchange(term_, std::nullopt)) {
    return constructs_.AddPiecewiseObjective(*std::move(term), item_start_);
  }
  return absl::OkStatus();
}

absl::Status MpsConstructReader::Finish() {
  for (auto& [function, slope_before, slope_after, at] : sloped_) {
    PARETO_RETURN_IF_ERROR(AddOuterPieces(slope_before, slope_after,
                                          function.breakpoints, source_, at));
    PARETO_RETURN_IF_ERROR(constructs_.AddFunction(std::move(function), at));
  }
  if (indicators_.empty()) return absl::OkStatus();
  std::vector<Constraint>& rows = builder_.model().constraints;
  std::vector<bool> is_taken(rows.size());
  for (auto& [indicator, implication, row, at] : indicators_) {
    if (is_taken[row]) {
      return source_.Error(at, "this row has an indicator already");
    }
    is_taken[row] = true;
    indicator.constraint = std::move(rows[row]);
    builder_.UncountConstraint();
    PARETO_RETURN_IF_ERROR(
        constructs_.AddIndicator(std::move(indicator), implication, at));
  }
  std::vector<Constraint> kept;
  for (int i = 0; i < rows.size(); ++i) {
    if (!is_taken[i]) kept.push_back(std::move(rows[i]));
  }
  rows = std::move(kept);
  return absl::OkStatus();
}

}  // namespace pareto::io
