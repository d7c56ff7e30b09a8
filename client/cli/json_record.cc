#include "pareto/client/cli/json_record.h"

#include <cstdint>
#include <stdexcept>
#include <utility>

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

}  // namespace

bool ParseJsonRecord(absl::string_view line, JsonRecord& record) {
  record.variables.clear();
  RecordBuilder builder(record);
  return Json::sax_parse(line.begin(), line.end(), &builder);
}

}  // namespace pareto::cli
