#include "pareto/io/formats/mps_reader.h"

#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/formats/mps_constructs.h"
#include "pareto/io/formats/mps_entries.h"
#include "pareto/io/formats/mps_fields.h"
#include "pareto/io/formats/mps_objectives.h"
#include "pareto/io/model_builder.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

enum class Layout { kFree, kFixed };

struct Row {
  int index = 0;  // Among the objectives if the type is 'N', else constraints.
  char type = 'N';  // As in the file, or 'F' for an N row that is no objective.
  bool has_side = false;
  bool has_range = false;
};

struct Column {
  absl::string_view name;
  absl::string_view upper_line;  // Empty if it has no UP or UI.
  bool has_bounds = false;
  bool has_lower = false;
};

bool IsLazyHeader(const MpsFields& fields) {
  return fields.size == 2 && absl::EqualsIgnoreCase(fields[0], "LAZYCONS") &&
         IsDigit(fields[1][0]);
}

class MpsReader {
 public:
  MpsReader(Source& source, const ReadOptions& options, Layout layout)
      : source_(source),
        layout_(layout),
        builder_(source, options),
        constructs_(source, builder_),
        construct_reader_(source, builder_, constructs_),
        objectives_(source, builder_, options),
        model_(builder_.model()),
        rest_(source.text()) {}

  absl::StatusOr<Model> Read() {
    while (!rest_.empty()) {
      line_ = TakeLine(rest_);
      PARETO_RETURN_IF_ERROR(ReadLine());
    }
    if (section_ != MpsSection::kEnd) return source_.CutOffError("ENDATA");
    DistributeEntries();
    ResolveBounds();
    PARETO_RETURN_IF_ERROR(objectives_.Finish());
    PARETO_RETURN_IF_ERROR(construct_reader_.Finish());
    PARETO_RETURN_IF_ERROR(constructs_.Finish());
    return std::move(model_);
  }

  size_t unread_bytes() const { return rest_.size(); }

 private:
  absl::Status ReadLine() {
    MpsFields fields = SplitFree(line_);
    if (fields.size == 0) return absl::OkStatus();
    const bool in_preamble = section_ < MpsSection::kRows;
    if (fields[0][0] == '*' &&
        (line_[0] == '*' || fields[0] == "*" || in_preamble)) {
      if (in_preamble) objectives_.ReadComment(fields[0]);
      return absl::OkStatus();
    }
    if (section_ == MpsSection::kEnd) {
      return source_.Error(line_, "only comments may follow \"ENDATA\"");
    }
    // Pasting changes indentation, so that alone does not mark a header.
    if (in_preamble || fields.size == 1 ||
        (fields.size == 2 && (!IsBlank(line_[0]) || IsLazyHeader(fields)))) {
      const MpsSection section = MpsSectionNamed(fields[0]);
      if (section != MpsSection::kUnknown && !IsOperand(fields[0]))
        return StartSection(section, fields);
    }
    if (layout_ == Layout::kFixed && !in_preamble) {
      const std::optional<MpsFields> fixed = SplitFixed(line_);
      if (!fixed) return source_.Error(line_, "text outside the fixed fields");
      fields = *fixed;
    }
    return ReadData(fields);
  }

  // A function's operands have a line each, and may be named like sections.
  bool IsOperand(absl::string_view word) const {
    return section_ == MpsSection::kFunctions && IsBlank(line_[0]) &&
           builder_.FindVariable(word) != kNotFound;
  }

  // The line from one of its words on.
  absl::string_view RestOfLine(absl::string_view word) const {
    return absl::StripAsciiWhitespace(line_.substr(word.data() - line_.data()));
  }

  absl::Status StartSection(MpsSection section, const MpsFields& fields) {
    PARETO_RETURN_IF_ERROR(entries_.FinishColumn(source_));
    PARETO_RETURN_IF_ERROR(construct_reader_.FinishItem());
    section_ = section;
    header_ = fields[0];
    set_name_ = {};
    // Gurobi's level in "LAZYCONS 2" does not change the model.
    if (fields.size == 1 || IsLazyHeader(fields)) return absl::OkStatus();
    if (section == MpsSection::kName) {
      model_.name = static_cast<std::string>(RestOfLine(fields[1]));
      return absl::OkStatus();
    }
    return ReadSetting(RestOfLine(fields[1]));
  }

  absl::Status ReadSetting(absl::string_view value) {
    if (section_ == MpsSection::kUnsupported) return ReadData({});
    if (section_ == MpsSection::kSense) return objectives_.ReadSense(value);
    if (section_ != MpsSection::kObjectiveName || !rows_.empty()) {
      return source_.Error(value, "expected an MPS section such as ROWS, ",
                           "alone on its line");
    }
    objectives_.set_objective_name(value);
    return absl::OkStatus();
  }

  absl::Status ReadData(const MpsFields& fields) {
    if (section_ == MpsSection::kUnsupported) {
      return source_.Error(header_, "the section ", Quote(header_),
                           " is not supported");
    }
    if (section_ < MpsSection::kRows) return ReadSetting(RestOfLine(fields[0]));
    if (section_ == MpsSection::kIndicators) return ReadIndicator(fields);
    if (section_ > MpsSection::kIndicators)
      return construct_reader_.Read(section_, fields);
    if (fields.size < 2) {
      return source_.Error(line_,
                           "this is neither a known section nor a whole ",
                           "line of data");
    }
    if (section_ == MpsSection::kBounds) {
      builder_.AnticipateVariables(rest_);
      return ReadBound(fields);
    }
    row_names_.Anticipate(rest_);
    if (section_ == MpsSection::kRows) return ReadRow(fields);
    if (section_ == MpsSection::kColumns) return ReadColumn(fields);
    const int first = fields.size % 2;
    if (first == 1 && !IsInFirstSet(fields[0])) return absl::OkStatus();
    return ReadPairs(fields, first);
  }

  absl::Status ReadIndicator(const MpsFields& fields) {
    const int index = fields.size > 1 ? row_names_.Find(fields[1]) : kNotFound;
    if (index == kNotFound || rows_[index].type == 'N') {
      return source_.Error(line_, "an indicator needs an L, G or E row");
    }
    return construct_reader_.ReadIndicator(fields, rows_[index].index);
  }

  bool IsInFirstSet(absl::string_view name) {
    if (set_name_.empty()) set_name_ = name;
    if (name == set_name_) return true;
    source_.Warn(name, "only a section's first set counts; this was left out");
    return false;
  }

  absl::Status ReadRow(const MpsFields& fields) {
    const char type = absl::ascii_toupper(fields[0][0]);
    if (fields[0].size() != 1 || !absl::StrContains("NLGE", type) ||
        (fields.size != 2 && (type != 'N' || fields.size != 6))) {
      return source_.Error(line_, "expected N, L, G or E and a name; an N row ",
                           "may add a priority, a weight and two tolerances");
    }
    const absl::string_view name = fields[1];
    if (row_names_.Find(name) != kNotFound) {
      return source_.Error(name, "the row ", Quote(name), " was given before");
    }
    row_names_.Add(name);
    entries_.AddRow();
    if (type == 'N') {
      const int index = model_.objectives.size();
      PARETO_ASSIGN_OR_RETURN(const bool is_objective,
                              objectives_.ReadRow(fields));
      if (is_objective) {
        rows_.push_back({.index = index});
        return absl::OkStatus();
      }
    }
    rows_.push_back({.index = static_cast<int>(model_.constraints.size()),
                     .type = type == 'N' ? 'F' : type});
    Constraint row = {.name = static_cast<std::string>(name)};
    SetSide(rows_.back().type, 0, row);
    return builder_.AddConstraint(std::move(row), name);
  }

  static void SetSide(char type, double value, Constraint& row) {
    if (type == 'G' || type == 'E') row.lower = value;
    if (type == 'L' || type == 'E') row.upper = value;
  }

  absl::Status ReadColumn(const MpsFields& fields) {
    if (fields[1][0] == '\'' && absl::EqualsIgnoreCase(fields[1], "'MARKER'")) {
      in_integers_ = absl::EqualsIgnoreCase(fields[2], "'INTORG'");
      if (fields.size == 3 &&
          (in_integers_ || absl::EqualsIgnoreCase(fields[2], "'INTEND'"))) {
        return absl::OkStatus();
      }
      return source_.Error(line_, "only the markers 'INTORG' and 'INTEND' are ",
                           "supported");
    }
    const absl::string_view name = fields[0];
    if (columns_.empty() || columns_.back().name != name) {
      if (builder_.FindVariable(name) != kNotFound) {
        return source_.Error(name, "the lines of the column ", Quote(name),
                             " must follow one another");
      }
      PARETO_RETURN_IF_ERROR(entries_.FinishColumn(source_));
      PARETO_RETURN_IF_ERROR(builder_.AddVariable(name).status());
      columns_.push_back({.name = name});
    }
    model_.variables.back().is_integer |= in_integers_;
    return ReadPairs(fields, 1);
  }

  absl::Status ReadPairs(const MpsFields& fields, int first) {
    for (int i = first; i < fields.size; i += 2) {
      const int index = row_names_.Find(fields[i]);
      if (index == kNotFound && fields[i][0] == '$' && i > first) break;
      if (i + 1 == fields.size || i == first + 4) {
        return source_.Error(fields[i], "expected one or two pairs of a row ",
                             "and a number");
      }
      if (index == kNotFound) {
        return source_.Error(fields[i], Quote(fields[i]), " is not in ROWS");
      }
      Row& row = rows_[index];
      PARETO_RETURN_IF_ERROR(
          section_ == MpsSection::kColumns  ? SetEntry(index, fields[i + 1])
          : section_ == MpsSection::kRanges ? SetRange(row, fields[i + 1])
                                            : SetRightSide(row, fields[i + 1]));
    }
    return absl::OkStatus();
  }

  absl::Status SetEntry(int row, absl::string_view word) {
    PARETO_ASSIGN_OR_RETURN(const double value, source_.Coefficient(word));
    entries_.Add(row, columns_.size() - 1, value, word);
    return builder_.CountNonzero(word);
  }

  absl::Status SetRightSide(Row& row, absl::string_view word) {
    if (std::exchange(row.has_side, true) || row.has_range) {
      return source_.Error(word, "a row takes one RHS value, before its range");
    }
    if (row.type == 'N') {
      PARETO_ASSIGN_OR_RETURN(const double value, source_.Coefficient(word));
      model_.objectives[row.index].constant = 0 - value;
      return absl::OkStatus();
    }
    PARETO_ASSIGN_OR_RETURN(const double value, source_.Bound(word));
    Constraint& constraint = model_.constraints[row.index];
    SetSide(row.type, value, constraint);
    return source_.CheckBounds(constraint.lower, constraint.upper, word);
  }

  absl::Status SetRange(Row& row, absl::string_view word) {
    if (std::exchange(row.has_range, true) || row.type == 'N' ||
        row.type == 'F') {
      return source_.Error(word, "only an L, G or E row takes a range, once");
    }
    PARETO_ASSIGN_OR_RETURN(const double range, source_.Bound(word));
    Constraint& constraint = model_.constraints[row.index];
    const bool upwards = row.type == 'G' || (row.type == 'E' && range >= 0);
    const double side = upwards ? constraint.lower : constraint.upper;
    if (std::isinf(side)) {
      return source_.Error(word, "a range needs a finite right-hand side");
    }
    PARETO_ASSIGN_OR_RETURN(
        (upwards ? constraint.upper : constraint.lower),
        source_.Add(std::copysign(range, upwards ? 1 : -1), side, word));
    return absl::OkStatus();
  }

  absl::Status ReadBound(const MpsFields& fields) {
    const std::string type = absl::AsciiStrToUpper(fields[0]);
    const bool needs_value = type == "LO" || type == "UP" || type == "FX" ||
                             type == "LI" || type == "UI";
    const bool is_semi = type == "SC" || type == "SI";
    if (!needs_value && !is_semi && type != "FR" && type != "MI" &&
        type != "PL" && type != "BV") {
      return source_.Error(line_, "unknown bound type ", Quote(fields[0]));
    }
    const bool has_set =
        fields.size > 3 ||
        (fields.size == 3 && (builder_.FindVariable(fields[1]) == kNotFound ||
                              (!needs_value && !is_semi &&
                               builder_.FindVariable(fields[2]) != kNotFound)));
    const int name_field = has_set ? 2 : 1;
    const bool has_value = fields.size > name_field + 1;
    if (fields.size > 4 || (needs_value && !has_value)) {
      return source_.Error(line_,
                           "expected a bound type, a set, a column from ",
                           "COLUMNS and a number");
    }
    if (has_set && !IsInFirstSet(fields[1])) return absl::OkStatus();
    const absl::string_view name = fields[name_field];
    const int index = builder_.FindVariable(name);
    if (index == kNotFound) {
      return source_.Error(name, Quote(name), " is not in COLUMNS");
    }
    PARETO_ASSIGN_OR_RETURN(
        const double value,
        has_value ? source_.Bound(fields[name_field + 1]) : kInfinity);
    if (is_semi) {
      constructs_.AddSemicontinuous(index);
      if (!has_value)
        source_.Warn(line_,
                     "without a number, this was read as no upper bound");
    }
    return SetBound(type, value, model_.variables[index], columns_[index]);
  }

  absl::Status SetBound(absl::string_view type, double value,
                        Variable& variable, Column& column) {
    const bool only_upper =
        type == "UP" || type == "UI" || type == "SC" || type == "SI";
    if (type == "LO" || type == "LI" || type == "FX") variable.lower = value;
    if (only_upper || type == "FX") variable.upper = value;
    if (type == "MI" || type == "FR") variable.lower = -kInfinity;
    if (type == "PL" || type == "FR") variable.upper = kInfinity;
    if (type == "BV") {
      variable.lower = 0;
      variable.upper = 1;
    }
    variable.is_integer |=
        type == "LI" || type == "UI" || type == "BV" || type == "SI";
    column.has_bounds = true;
    column.has_lower |= !only_upper && type != "PL";
    if (only_upper) column.upper_line = line_;
    return source_.CheckBounds(variable.lower, variable.upper, line_);
  }

  void DistributeEntries() {
    std::vector<std::vector<Term>> terms = entries_.Transpose();
    for (int i = 0; i < rows_.size(); ++i) {
      const Row& row = rows_[i];
      (row.type == 'N' ? model_.objectives[row.index].terms
                       : model_.constraints[row.index].terms) =
          std::move(terms[i]);
    }
  }

  // Programs differ in both of these defaults, hence the warnings.
  void ResolveBounds() {
    for (int j = 0; j < columns_.size(); ++j) {
      Variable& variable = model_.variables[j];
      if (variable.is_integer && !columns_[j].has_bounds) {
        variable.upper = 1;
        source_.Warn(columns_[j].name,
                     "an integer column without bounds was read as 0 or 1");
      } else if (variable.upper < 0 && !columns_[j].has_lower) {
        variable.lower = -kInfinity;
        source_.Warn(columns_[j].upper_line,
                     "a negative upper bound alone removes the lower bound 0");
      }
    }
  }

  Source& source_;
  const Layout layout_;
  ModelBuilder builder_;
  ConstructBuilder constructs_;
  MpsConstructReader construct_reader_;
  MpsObjectives objectives_;
  Model& model_;

  absl::string_view rest_;  // The lines after the current one.
  absl::string_view line_;
  MpsSection section_ = MpsSection::kName;
  absl::string_view header_;
  absl::string_view set_name_;
  bool in_integers_ = false;

  NameIndex row_names_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  MpsEntries entries_;
};

}  // namespace

absl::StatusOr<Model> ReadMps(Source& source, const ReadOptions& options) {
  // Only names with spaces need the fixed layout. If both layouts fail, the
  // one that got further is taken for the file's own.
  absl::Status error;
  size_t least_unread = 0;
  for (const Layout layout : {Layout::kFree, Layout::kFixed}) {
    source = Source(source.text());
    MpsReader reader(source, options, layout);
    absl::StatusOr<Model> model = reader.Read();
    if (!absl::IsInvalidArgument(model.status())) return model;
    if (error.ok() || reader.unread_bytes() < least_unread) {
      error = model.status();
      least_unread = reader.unread_bytes();
    }
  }
  return error;
}

}  // namespace pareto::io
