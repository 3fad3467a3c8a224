// Typed, located access to the tables of a case file.
#pragma once

#include <toml++/toml.h>

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/basics.hpp"
#include "base/origin.hpp"

namespace firmgrid {

/// The values that a number may take, and how to say so.
struct Range {
  double low;
  double high;
  bool low_open;
  bool high_open;
  const char* wording;
};

inline constexpr Range any_number{-infinity, infinity, true, true, "a finite number"};
inline constexpr Range not_negative{0, infinity, false, true, "a finite number, not negative"};
inline constexpr Range limit_or_inf{0, infinity, false, false, "a number, not negative"};
inline constexpr Range positive{0, infinity, true, true, "a positive number"};
inline constexpr Range share{0, 1, false, false, "from 0 to 1"};
inline constexpr Range positive_share{0, 1, true, false, "above 0 and at most 1"};
inline constexpr Range share_below_one{0, 1, false, true, "at least 0 and below 1"};

Origin origin_of(const toml::source_region& source);
double number_in(const toml::node& node, const Range& range, std::string_view key);

using Keys = std::initializer_list<std::string_view>;

class CaseTable {
 public:
  /// Refuses any key outside `keys`. `path` is how messages name the table, such as "network".
  CaseTable(const toml::node& node, std::string path, Keys keys);

  /// For a table whose keys the user chooses.
  static CaseTable of_any_keys(const toml::node& node, std::string path) {
    return {*node.as_table(), std::move(path)};
  }

  [[nodiscard]] const toml::node& node() const { return *table_; }
  [[nodiscard]] const toml::node* find(std::string_view key) const { return table_->get(key); }
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  /// Of the key if it is there, else of the table.
  [[nodiscard]] Origin origin(std::string_view key = "") const;
  [[nodiscard]] std::string path(std::string_view key) const;

  [[nodiscard]] std::optional<double> number(std::string_view key, const Range& range) const;
  [[nodiscard]] std::optional<int> integer(std::string_view key, int least, int most) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view key) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
  /// The key's list of at least `least` points, each a list of two. `meaning` names the two.
  [[nodiscard]] const toml::array& points(std::string_view key, std::size_t least,
                                          std::string_view meaning) const;

  /// The enumerator whose name, among `names`, the key holds, with or without its hyphens.
  template <class Enum>
  [[nodiscard]] std::optional<Enum> choice(std::string_view key,
                                           std::span<const std::string_view> names) const {
    return has(key) ? std::optional(static_cast<Enum>(position_in(key, names))) : std::nullopt;
  }

  /// An empty table if the key is absent.
  [[nodiscard]] CaseTable table(std::string_view key, Keys keys) const;
  /// The tables written as `[[key]]`.
  [[nodiscard]] std::vector<CaseTable> tables(std::string_view key, Keys keys) const;

  void require(std::string_view key, std::string_view why = "") const;

 private:
  CaseTable(const toml::table& table, std::string path)
      : table_(&table), path_(std::move(path)), origin_(origin_of(table.source())) {}
  [[nodiscard]] int position_in(std::string_view key,
                                std::span<const std::string_view> names) const;

  const toml::table* table_;
  std::string path_;
  Origin origin_;
};

}  // namespace firmgrid
