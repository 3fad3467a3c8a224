// Plans, results and journals. Parsed whole, JSON takes some twenty times its size in memory, so
// these are walked as text, and only the parts that are needed are parsed, one at a time.
#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <optional>

#include "base/origin.hpp"

namespace firmgrid {

class InvalidJson : public InputError {
 public:
  InvalidJson(const Origin& origin, const std::string& why)
      : InputError(located(origin, "this is not valid JSON: " + why)), cause(why) {}

  std::string cause;
};

struct SavedJson;

/// One value of a document, which must outlive it.
class JsonPart {
 public:
  using Members = std::vector<std::pair<std::string, JsonPart>>;

  [[nodiscard]] bool is_object() const;
  /// In the file's order; none unless it is an object. Refuses a key that is given twice.
  [[nodiscard]] Members members() const;
  [[nodiscard]] std::optional<JsonPart> find(std::string_view key) const;
  /// Throws `std::out_of_range` if there is none.
  [[nodiscard]] JsonPart at(std::string_view key) const;
  /// Throws `std::out_of_range` unless it is a list.
  void for_each_item(const std::function<void(const JsonPart&)>& visit) const;
  [[nodiscard]] nlohmann::json parse() const;
  /// Of its key, if it has one. It counts lines, so ask only for a message.
  [[nodiscard]] Origin origin() const;

 private:
  friend struct SavedJson;
  JsonPart(const SavedJson& document, std::size_t key, std::size_t begin);

  /// Calls `read` at each entry, and is told where that ends.
  void walk(char closer, const std::function<std::size_t(std::size_t)>& read) const;
  [[nodiscard]] std::string key_text() const;

  const SavedJson* document_;
  std::size_t key_;
  std::size_t begin_;
  std::size_t end_;
};

struct SavedJson {
  std::string file;
  std::string text;

  static SavedJson read(const std::filesystem::path& file, const Origin& asked_at);
  /// In a long document, the parts that are never parsed need only close their brackets.
  [[nodiscard]] JsonPart root() const;
};

}  // namespace firmgrid
