#include "pareto/client/cli/json_record.h"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace pareto::cli {
namespace {

using Json = nlohmann::json;

constexpr int kMaxDepth = 64;

class RecordBuilder final : public nlohmann::json_sax<Json> {
 public:
  explicit RecordBuilder(JsonRecord& record) : record_(record) {}

  bool null() override { return Add(nullptr); }
  bool boolean(bool value) override { return Add(value); }
  bool number_integer(int64_t value) override { return AddNumber(value); }
  bool number_unsigned(uint64_t value) override { return AddNumber(value); }
  bool number_float(double value, const std::string& /*text*/) override {
    return AddNumber(value);
  }
  bool string(std::string& value) override { return Add(value); }
  bool binary(binary_t& /*value*/) override { return false; }

  bool key(std::string& name) override {
    if (IsInVariables()) {
      record_.variables.push_back({name, std::nullopt});
    } else {
      key_ = name;
    }
    return true;
  }

  bool start_object(size_t /*size*/) override {
    const bool is_variables =
        open_.size() == 1 && open_[0]->is_object() && key_ == "variables";
    Open(Json::object());
    if (is_variables) {
      variables_ = open_.back();
      record_.variables.clear();
    }
    return true;
  }
  bool start_array(size_t /*size*/) override { return Open(Json::array()); }
  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;
  }

 private:
  bool IsInVariables() const {
    return !open_.empty() && open_.back() == variables_;
  }

  Json& NextPlace() {
    if (open_.empty()) return record_.fields;
    if (IsInVariables()) return ignored_;
    Json& parent = *open_.back();
    return parent.is_array() ? parent.emplace_back() : parent[key_];
  }

  bool Add(Json value) {
    NextPlace() = std::move(value);
    return true;
  }

  template <typename Number>
  bool AddNumber(Number value) {
    if (!IsInVariables()) return Add(value);
    record_.variables.back().value = static_cast<double>(value);
    return true;
  }

  bool Open(Json empty) {
    if (open_.size() > kMaxDepth) {
      throw std::invalid_argument("it nests too deep");
    }
    open_.push_back(&(NextPlace() = std::move(empty)));
    return true;
  }

  bool Close() {
    if (IsInVariables()) variables_ = nullptr;
    open_.pop_back();
    return true;
  }

  JsonRecord& record_;
  std::vector<Json*> open_;
  const Json* variables_ = nullptr;
  std::string key_;
  Json ignored_;
};

// Takes `"name":123` from the start of the text, if the name has only plain
// letters and the number is small and positive.
bool TakePlainVariable(absl::string_view& text,
                       JsonRecord::Variable& variable) {
  constexpr int kMaxDigits = 15;
  if (!absl::ConsumePrefix(&text, "\"")) return false;
  const size_t length =
      std::ranges::find_if(text,
                           [](unsigned char c) {
                             return c < ' ' || c > '~' || c == '"' || c == '\\';
                           }) -
      text.begin();
  variable.name.assign(text.data(), length);
  text.remove_prefix(length);
  if (!absl::ConsumePrefix(&text, "\":") || absl::StartsWith(text, "0"))
    return false;
  double value = 0;
  for (int i = 0;
       i < kMaxDigits && !text.empty() && absl::ascii_isdigit(text[0]); ++i) {
    value = 10 * value + (text[0] - '0');
    text.remove_prefix(1);
  }
  variable.value = value;
  return value > 0;
}

// A shortcut for the usual point of an integer front, whose variables would
// keep the general parser busy for a tenth of the time that it took to find
// them. Returns how much of the line comes before them, or 0 if it is any other
// line.
size_t ReadPlainVariables(absl::string_view line,
                          std::vector<JsonRecord::Variable>& variables) {
  absl::string_view rest = line;
  if (!absl::ConsumePrefix(&rest, R"({"type":"point","objectives":[)"))
    return 0;
  rest.remove_prefix(std::min(rest.find_first_of("]\""), rest.size()));
  if (!absl::ConsumePrefix(&rest, R"(],"variables":{)")) return 0;
  const size_t start = line.size() - rest.size();
  do {
    if (!TakePlainVariable(rest, variables.emplace_back())) return 0;
  } while (absl::ConsumePrefix(&rest, ","));
  return rest == "}}" ? start : 0;
}

bool ParseAnyRecord(absl::string_view line, JsonRecord& record) {
  record.variables.clear();
  RecordBuilder builder(record);
  return Json::sax_parse(line.begin(), line.end(), &builder);
}

}  // namespace

bool ParseJsonRecord(absl::string_view line, JsonRecord& record) {
  std::vector<JsonRecord::Variable> variables =
      std::exchange(record.variables, {});
  variables.clear();
  const size_t start = ReadPlainVariables(line, variables);
  if (start == 0) return ParseAnyRecord(line, record);
  const bool is_json =
      ParseAnyRecord(absl::StrCat(line.substr(0, start), "}}"), record);
  record.variables = std::move(variables);
  return is_json;
}

}  // namespace pareto::cli
