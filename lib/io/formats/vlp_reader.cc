#include "pareto/io/formats/vlp_reader.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <limits>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/model_builder.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// Rows and columns need no line of their own. A file may announce this many
// and one more for each of its bytes, which keeps memory linear in its size.
constexpr int64_t kFreeAllowance = 100'000;

constexpr absl::string_view kHeaderForm =
    "\"p vlp min|max ROWS COLUMNS ENTRIES OBJECTIVES OBJECTIVE_ENTRIES\"";

// The line's type, such as 'a', in lower case; 0 if the word is no letter.
char Letter(absl::string_view word) {
  return word.size() == 1 ? absl::ascii_tolower(word[0]) : '\0';
}

bool IsComment(absl::string_view first_word) {
  return first_word.empty() || absl::ascii_tolower(first_word[0]) == 'c';
}

// The "a", the "o" or the "k" lines.
struct Entries {
  int64_t announced = 0;
  int64_t count = 0;
};

class VlpReader {
 public:
  VlpReader(Source& source, const ReadOptions& options)
      : source_(source),
        options_(options),
        builder_(source, options),
        model_(builder_.model()),
        rest_(source.text()) {}

  absl::StatusOr<Model> Read() {
    PARETO_RETURN_IF_ERROR(ReadHeader());
    while (true) {
      const absl::string_view type = NextLine();
      if (type.empty()) return source_.CutOffError("e");
      if (Letter(type) == 'e' || absl::EqualsIgnoreCase(type, "end")) break;
      PARETO_RETURN_IF_ERROR(ReadLine(type));
      PARETO_RETURN_IF_ERROR(ExpectLineEnd());
    }
    if (const absl::string_view word = NextLine(); !word.empty()) {
      return source_.Error(word, "only comments may follow the \"e\" line");
    }
    if (matrix_.count != matrix_.announced ||
        costs_.count != costs_.announced) {
      source_.Warn(header_, absl::StrCat("the file has ", matrix_.count,
                                         " \"a\" lines and ", costs_.count,
                                         " \"o\" lines, unlike its header"));
    }
    if (cone_.count != cone_.announced) {
      source_.Warn(header_, absl::StrCat("the cone has ", cone_.count,
                                         " \"k\" lines, unlike its header"));
    }
    if (HasOrdinaryCone()) model_.cone = {};
    PARETO_RETURN_IF_ERROR(FinishTerms(model_.constraints, 'a'));
    PARETO_RETURN_IF_ERROR(FinishTerms(model_.objectives, 'o'));
    return std::move(model_);
  }

 private:
  // Moves to the next line that is no comment, and returns its first word.
  absl::string_view NextLine() {
    while (!rest_.empty()) {
      line_ = TakeLine(rest_);
      const absl::string_view word = TakeWord(line_);
      if (!IsComment(word)) return word;
    }
    return {};
  }

  absl::Status ExpectLineEnd() {
    const absl::string_view word = TakeWord(line_);
    if (word.empty()) return absl::OkStatus();
    return source_.Error(word, "expected the line to end but found ",
                         Quote(word));
  }

  absl::StatusOr<int64_t> ReadWholeNumber(absl::string_view what) {
    const absl::string_view word = TakeWord(line_);
    if (word.empty()) return source_.Error(word, "the ", what, " is missing");
    if (!std::all_of(word.begin(), word.end(), IsDigit)) {
      return source_.Error(word, "the ", what, " must be a whole number, not ",
                           Quote(word));
    }
    int64_t value = std::numeric_limits<int64_t>::max();  // Kept on overflow.
    std::from_chars(word.data(), word.data() + word.size(), value);
    return value;
  }

  absl::StatusOr<int> ReadSize(absl::string_view things, int limit) {
    PARETO_ASSIGN_OR_RETURN(const int64_t size, ReadWholeNumber(absl::StrCat(
                                                    "number of ", things)));
    if (size > limit) return source_.LimitError(header_, things, limit);
    if (size > kFreeAllowance + source_.text().size()) {
      return source_.Error(header_, "a file of ", source_.text().size(),
                           " bytes cannot describe ", size, " ", things);
    }
    return static_cast<int>(size);
  }

  // Reads an index that counts from 1, and returns it counted from 0.
  absl::StatusOr<int> ReadIndex(absl::string_view what, int size) {
    PARETO_ASSIGN_OR_RETURN(const int64_t index, ReadWholeNumber(what));
    if (index >= 1 && index <= size) return static_cast<int>(index - 1);
    return source_.Error(line_, "the ", what, " must be from 1 to ", size,
                         ", as the \"p\" line says");
  }

  absl::Status ReadHeader() {
    header_ = NextLine();
    const bool is_vlp = absl::EqualsIgnoreCase(TakeWord(line_), "vlp");
    const std::string sense = absl::AsciiStrToLower(TakeWord(line_));
    if (Letter(header_) != 'p' || !is_vlp ||
        (sense != "min" && sense != "max")) {
      return source_.Error(header_, "a VLP file starts with ", kHeaderForm);
    }
    PARETO_ASSIGN_OR_RETURN(const int rows,
                            ReadSize("rows", options_.max_constraints));
    PARETO_ASSIGN_OR_RETURN(const int columns,
                            ReadSize("columns", options_.max_variables));
    PARETO_ASSIGN_OR_RETURN(matrix_.announced,
                            ReadWholeNumber("number of entries"));
    PARETO_ASSIGN_OR_RETURN(const int objectives,
                            ReadSize("objectives", kMaxObjectives));
    PARETO_ASSIGN_OR_RETURN(costs_.announced,
                            ReadWholeNumber("number of objective entries"));
    if (objectives == 0) {
      return source_.Error(header_, "a model needs at least one objective");
    }
    PARETO_RETURN_IF_ERROR(ReadConeHeader(objectives));

    model_.constraints.resize(rows);
    model_.objectives.resize(
        objectives,
        {.sense = sense == "min" ? Sense::kMinimize : Sense::kMaximize});
    model_.variables.reserve(columns);
    for (int j = 1; j <= columns; ++j) {
      model_.variables.push_back({absl::StrCat("x", j), 0, 0});
    }
    row_has_bounds_.resize(rows);
    column_has_bounds_.resize(columns);
    return ExpectLineEnd();
  }

  absl::Status ReadConeHeader(int objectives) {
    absl::string_view rest = line_;
    const std::string word = absl::AsciiStrToLower(TakeWord(rest));
    if (word != "cone" && word != "dualcone") return absl::OkStatus();
    line_ = rest;
    PARETO_ASSIGN_OR_RETURN(const int generators,
                            ReadSize("generators", kMaxObjectives));
    if (generators == 0) {
      return source_.Error(header_, "an ordering cone needs a generator");
    }
    model_.cone = {std::vector(generators, std::vector<double>(objectives)),
                   word == "dualcone"};
    PARETO_ASSIGN_OR_RETURN(cone_.announced,
                            ReadWholeNumber("number of cone entries"));
    return absl::OkStatus();
  }

  absl::Status ReadLine(absl::string_view type) {
    switch (Letter(type)) {
      case 'a':
        return ReadEntry("row", model_.constraints, matrix_);
      case 'o':
        return ReadEntry("objective", model_.objectives, costs_);
      case 'i':
        return ReadBounds("row", model_.constraints, row_has_bounds_);
      case 'j':
        return ReadBounds("column", model_.variables, column_has_bounds_);
      case 'k':
        return ReadConeEntry();
      default:
        return source_.Error(type, "expected a line of type a, o, i, j, k, c ",
                             "or e but found ", Quote(type));
    }
  }

  template <typename Row>
  absl::Status ReadEntry(absl::string_view what, std::vector<Row>& rows,
                         Entries& entries) {
    PARETO_ASSIGN_OR_RETURN(const int row, ReadIndex(what, rows.size()));
    PARETO_ASSIGN_OR_RETURN(const int column,
                            ReadIndex("column", model_.variables.size()));
    PARETO_ASSIGN_OR_RETURN(const double value,
                            source_.Coefficient(TakeWord(line_)));
    rows[row].terms.push_back({column, value});
    ++entries.count;
    return builder_.CountNonzero(line_);
  }

  template <typename Bounded>
  absl::Status ReadBounds(absl::string_view what, std::vector<Bounded>& list,
                          std::vector<bool>& has_bounds) {
    PARETO_ASSIGN_OR_RETURN(const int index, ReadIndex(what, list.size()));
    if (has_bounds[index]) {
      return source_.Error(line_, what, " ", index + 1, " already has bounds");
    }
    has_bounds[index] = true;
    const absl::string_view word = TakeWord(line_);
    const char type = Letter(word);
    if (!absl::StrContains("fluds", type)) {
      return source_.Error(word, "expected the bound type f, l, u, d or s but ",
                           "found ", Quote(word));
    }
    double lower = -kInfinity;
    double upper = kInfinity;
    if (type == 'l' || type == 'd' || type == 's') {
      PARETO_ASSIGN_OR_RETURN(lower, source_.Bound(TakeWord(line_)));
    }
    if (type == 'u' || type == 'd') {
      PARETO_ASSIGN_OR_RETURN(upper, source_.Bound(TakeWord(line_)));
    }
    list[index].lower = lower;
    list[index].upper = type == 's' ? lower : upper;
    return source_.CheckBounds(lower, list[index].upper, word);
  }

  absl::Status ReadConeEntry() {
    PARETO_ASSIGN_OR_RETURN(const int objective,
                            ReadIndex("objective", model_.objectives.size()));
    PARETO_ASSIGN_OR_RETURN(const int64_t generator,
                            ReadWholeNumber("generator"));
    PARETO_ASSIGN_OR_RETURN(const double value,
                            source_.Coefficient(TakeWord(line_)));
    std::vector<std::vector<double>>& generators = model_.cone.generators;
    if (generator > generators.size()) {
      return source_.Error(line_, "the \"p\" line announces ",
                           generators.size(),
                           " generators of an ordering cone");
    }
    // Generator 0 scales Bensolve's dual problem, and leaves the front alone.
    if (generator == 0) return absl::OkStatus();
    if (!cone_entries_.emplace(generator, objective).second) {
      return source_.Error(line_, "this entry was given before");
    }
    generators[generator - 1][objective] = value;
    ++cone_.count;
    return absl::OkStatus();
  }

  // Generators span the ordinary cone, which is its own dual, if none has a
  // negative entry and each axis is among them.
  bool HasOrdinaryCone() const {
    std::set<int> axes;
    for (const std::vector<double>& generator : model_.cone.generators) {
      if (std::ranges::min(generator) < 0) return false;
      if (std::ranges::count(generator, 0) + 1 == generator.size()) {
        axes.insert(std::ranges::max_element(generator) - generator.begin());
      }
    }
    return axes.size() == model_.objectives.size();
  }

  // Refuses repeated entries, on which programs disagree, and drops zeros.
  template <typename Row>
  absl::Status FinishTerms(std::vector<Row>& rows, char type) {
    std::vector<int> last_row(model_.variables.size(), kNotFound);
    for (int i = 0; i < rows.size(); ++i) {
      for (const Term& term : rows[i].terms) {
        if (std::exchange(last_row[term.variable], i) == i) {
          return RepeatedEntryError(type, i + 1, term.variable + 1);
        }
      }
      std::erase_if(rows[i].terms,
                    [](const Term& term) { return term.coefficient == 0; });
    }
    return absl::OkStatus();
  }

  // Reads the file again to find the line, which entries do not remember.
  absl::Status RepeatedEntryError(char type, int row, int column) {
    rest_ = source_.text();
    absl::string_view word;
    for (int found = 0; found < 2 && !(word = NextLine()).empty();) {
      if (Letter(word) == type && ReadWholeNumber("row").value_or(0) == row &&
          ReadWholeNumber("column").value_or(0) == column) {
        ++found;
      }
    }
    return source_.Error(word, "this entry was given before");
  }

  Source& source_;
  const ReadOptions& options_;
  ModelBuilder builder_;
  Model& model_;

  absl::string_view rest_;  // The lines after the current one.
  absl::string_view line_;  // What is left of the current line.
  absl::string_view header_;
  Entries matrix_;
  Entries costs_;
  Entries cone_;
  std::vector<bool> row_has_bounds_;
  std::vector<bool> column_has_bounds_;
  std::set<std::pair<int, int>> cone_entries_;  // Generator and objective.
};

}  // namespace

absl::StatusOr<Model> ReadVlp(Source& source, const ReadOptions& options) {
  return VlpReader(source, options).Read();
}

}  // namespace pareto::io
