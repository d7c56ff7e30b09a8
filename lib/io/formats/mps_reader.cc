#include "pareto/io/formats/mps_reader.h"

#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/formats/mps_entries.h"
#include "pareto/io/formats/mps_fields.h"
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

class MpsReader {
 public:
  MpsReader(Source& source, const ReadOptions& options, Layout layout)
      : source_(source),
        layout_(layout),
        is_mop_(options.format == FileFormat::kMop ||
                FormatOfFileName(options.file_name) == FileFormat::kMop),
        builder_(source, options),
        model_(builder_.model()),
        rest_(source.text()) {}

  absl::StatusOr<Model> Read() {
    while (!rest_.empty()) {
      line_ = TakeLine(rest_);
      PARETO_RETURN_IF_ERROR(ReadLine());
    }
    if (section_ != MpsSection::kEnd) return source_.CutOffError("ENDATA");
    if (!objective_name_.empty()) {
      const int named = row_names_.Find(objective_name_);
      if (named == kNotFound || rows_[named].type != 'N') {
        return source_.Error(objective_name_, "OBJNAME must name an N row");
      }
    }
    DistributeEntries();
    ResolveBounds();
    ResolveSense();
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
      // PuLP states the sense nowhere else.
      if (in_preamble && fields[0] == "*SENSE:Maximize") sense_comment_ = line_;
      return absl::OkStatus();
    }
    if (section_ == MpsSection::kEnd) {
      return source_.Error(line_, "only comments may follow \"ENDATA\"");
    }
    // Pasting changes indentation, so that alone does not mark a header.
    if (in_preamble || fields.size == 1 ||
        (fields.size == 2 && !IsBlank(line_[0]))) {
      const MpsSection section = MpsSectionNamed(fields[0]);
      if (section != MpsSection::kUnknown) return StartSection(section, fields);
    }
    if (layout_ == Layout::kFixed && !in_preamble) {
      const std::optional<MpsFields> fixed = SplitFixed(line_);
      if (!fixed) return source_.Error(line_, "text outside the fixed fields");
      fields = *fixed;
    }
    return ReadData(fields);
  }

  // The line from one of its words on.
  absl::string_view RestOfLine(absl::string_view word) const {
    return absl::StripAsciiWhitespace(line_.substr(word.data() - line_.data()));
  }

  absl::Status StartSection(MpsSection section, const MpsFields& fields) {
    PARETO_RETURN_IF_ERROR(entries_.FinishColumn(source_));
    section_ = section;
    header_ = fields[0];
    set_name_ = {};
    if (fields.size == 1) return absl::OkStatus();
    if (section == MpsSection::kName) {
      model_.name = static_cast<std::string>(RestOfLine(fields[1]));
      return absl::OkStatus();
    }
    return ReadSetting(RestOfLine(fields[1]));
  }

  absl::Status ReadSetting(absl::string_view value) {
    if (section_ == MpsSection::kUnsupported) return ReadData({});
    if (section_ == MpsSection::kObjectiveName && rows_.empty()) {
      objective_name_ = value;
    } else if (section_ != MpsSection::kSense) {
      return source_.Error(value, "expected an MPS section such as ROWS, ",
                           "alone on its line");
    } else if (absl::StartsWithIgnoreCase(value, "MAX") && !sense_) {
      sense_ = Sense::kMaximize;
    } else if (absl::StartsWithIgnoreCase(value, "MIN") && !sense_) {
      sense_ = Sense::kMinimize;
    } else {
      return source_.Error(value, "OBJSENSE takes one MIN or MAX");
    }
    return absl::OkStatus();
  }

  absl::Status ReadData(const MpsFields& fields) {
    if (section_ == MpsSection::kUnsupported) {
      return source_.Error(header_, "the section ", Quote(header_),
                           " is not supported");
    }
    if (section_ < MpsSection::kRows) return ReadSetting(RestOfLine(fields[0]));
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
    if (type == 'N' && (is_mop_ || fields.size > 2 || objective_name_.empty() ||
                        name == objective_name_)) {
      rows_.push_back({.index = static_cast<int>(model_.objectives.size())});
      return ReadObjective(fields);
    }
    if (type == 'N')
      source_.Warn(name, "OBJNAME makes this N row no objective");
    rows_.push_back({.index = static_cast<int>(model_.constraints.size()),
                     .type = type == 'N' ? 'F' : type});
    Constraint row = {.name = static_cast<std::string>(name)};
    SetSide(rows_.back().type, 0, row);
    return builder_.AddConstraint(std::move(row), name);
  }

  absl::Status ReadObjective(const MpsFields& fields) {
    Objective objective = {.name = static_cast<std::string>(fields[1])};
    if (fields.size > 2) {
      PARETO_ASSIGN_OR_RETURN(objective.priority,
                              ParsePriority(fields[2], source_));
      PARETO_ASSIGN_OR_RETURN(const double weight,
                              source_.Coefficient(fields[3]));
      SetSignedWeight(weight, objective, source_, line_);
      PARETO_ASSIGN_OR_RETURN(objective.absolute_tolerance,
                              ParseTolerance(fields[4], source_));
      PARETO_ASSIGN_OR_RETURN(objective.relative_tolerance,
                              ParseTolerance(fields[5], source_));
    } else if (!is_mop_ && !model_.objectives.empty()) {
      source_.Warn(line_, "a further N row was read as an objective");
    }
    return builder_.AddObjective(std::move(objective), line_);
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
    if (type == "SC" || type == "SI") {
      return source_.Error(line_, "semi-continuous and semi-integer variables ",
                           "are not supported");
    }
    if (!needs_value && type != "FR" && type != "MI" && type != "PL" &&
        type != "BV") {
      return source_.Error(line_, "unknown bound type ", Quote(fields[0]));
    }
    const bool has_set =
        fields.size > 3 ||
        (fields.size == 3 &&
         (builder_.FindVariable(fields[1]) == kNotFound ||
          (!needs_value && builder_.FindVariable(fields[2]) != kNotFound)));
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
        has_value ? source_.Bound(fields[name_field + 1]) : 0.0);
    return SetBound(type, value, model_.variables[index], columns_[index]);
  }

  absl::Status SetBound(absl::string_view type, double value,
                        Variable& variable, Column& column) {
    const bool only_upper = type == "UP" || type == "UI";
    if (type == "LO" || type == "LI" || type == "FX") variable.lower = value;
    if (only_upper || type == "FX") variable.upper = value;
    if (type == "MI" || type == "FR") variable.lower = -kInfinity;
    if (type == "PL" || type == "FR") variable.upper = kInfinity;
    if (type == "BV") {
      variable.lower = 0;
      variable.upper = 1;
    }
    variable.is_integer |= type == "LI" || type == "UI" || type == "BV";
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

  void ResolveSense() {
    if (!sense_ && !sense_comment_.empty()) {
      sense_ = Sense::kMaximize;
      source_.Warn(sense_comment_, "the sense was taken from this comment");
    }
    if (model_.objectives.empty()) {
      model_.objectives.emplace_back();
      source_.Warn({}, "the file has no N row, so the objective is 0");
    }
    if (sense_ != Sense::kMaximize) return;
    for (Objective& objective : model_.objectives) Reverse(objective.sense);
  }

  Source& source_;
  const Layout layout_;
  const bool is_mop_;
  ModelBuilder builder_;
  Model& model_;

  absl::string_view rest_;  // The lines after the current one.
  absl::string_view line_;
  MpsSection section_ = MpsSection::kName;
  absl::string_view header_;
  absl::string_view set_name_;
  bool in_integers_ = false;

  std::optional<Sense> sense_;
  absl::string_view sense_comment_;
  absl::string_view objective_name_;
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
