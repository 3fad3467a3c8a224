// Typed, located access to the tables of a case file.
#pragma once

#include <toml++/toml.h>

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "case/keys.hpp"

namespace firmgrid {

struct CaseContext;

Origin origin_of(const toml::source_region& source);
double number_in(const toml::node& node, const Range& range, std::string_view key);

using Keys = std::initializer_list<std::string_view>;

class CaseTable : public Section {
 public:
  /// Refuses any key that has no row in `keys`.
  CaseTable(const toml::node& node, std::string path, const KeyTable& keys, CaseContext* context);
  [[nodiscard]] CaseTable table(std::string_view key, const KeyTable& keys) const;
  [[nodiscard]] CaseTable with_keys(Keys keys) const;
  [[nodiscard]] CaseContext& context() const { return *context_; }
  void set_context(CaseContext& context) { context_ = &context; }

  [[nodiscard]] bool says(std::string_view key, std::string_view word) const override;
  [[nodiscard]] bool has_table(std::string_view key) const override;
  [[nodiscard]] std::vector<std::string> given() const override;
  [[nodiscard]] std::unique_ptr<Section> section(std::string_view key) const override;
  [[nodiscard]] std::filesystem::path folder() const override;
  using Section::origin;

  /// Refuses any key outside `keys`. `path` is how messages name the table, such as "network".
  CaseTable(const toml::node& node, std::string path, Keys keys);

  /// For a table whose keys the user chooses.
  static CaseTable of_any_keys(const toml::node& node, std::string path) {
    return {*node.as_table(), std::move(path)};
  }

  [[nodiscard]] const toml::node& node() const { return *table_; }
  [[nodiscard]] const toml::node* find(std::string_view key) const { return table_->get(key); }
  [[nodiscard]] bool has(std::string_view key) const override { return find(key) != nullptr; }
  /// Of the key if it is there, else of the table.
  [[nodiscard]] Origin origin(std::string_view key) const override;
  [[nodiscard]] std::string path(std::string_view key) const override;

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

 private:
  [[nodiscard]] const Key& row(std::string_view key) const override;
  [[nodiscard]] Value value(const Key& key) const override;
  [[nodiscard]] Value written(std::string_view key, const ValueForm& form) const;
  [[nodiscard]] Value by_default(const Key& key) const;
  CaseTable(const toml::table& table, std::string path)
      : table_(&table), path_(std::move(path)), origin_(origin_of(table.source())) {}
  [[nodiscard]] int position_in(std::string_view key,
                                std::span<const std::string_view> names) const;

  const toml::table* table_;
  std::string path_;
  Origin origin_;
  const KeyTable* keys_ = nullptr;
  CaseContext* context_ = nullptr;
};

}  // namespace firmgrid
