// Typed, located access to the tables of a case file.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>
#include <vector>

#include "case/keys.hpp"

namespace firmgrid {

struct CaseContext;

Origin origin_of(const toml::source_region& source);
// Each refuses a value of another type or range, which it calls by its `path`.
double number_in(const toml::node& node, const Range& range, std::string_view path);
int whole_in(const toml::node& node, int least, int most, std::string_view path);
std::string text_in(const toml::node& node, std::string_view path);

/// A `Section` of a parsed case. The readers here may also look at how a value is written.
class CaseTable : public Section {
 public:
  /// Refuses any key that has no row in `keys`. `path` is how messages name the table, such as
  /// "network". Without a `context`, no value may name a series or a file.
  CaseTable(const toml::node& node, std::string path, const KeyTable& keys, CaseContext* context);

  [[nodiscard]] const toml::table& node() const { return *table_; }
  [[nodiscard]] const KeyTable& keys() const { return *keys_; }
  /// Null if the key is absent.
  [[nodiscard]] const toml::node* find(std::string_view key) const;
  /// An empty table if the key is absent.
  [[nodiscard]] CaseTable table(std::string_view key) const;
  /// The tables written as `[[key]]`.
  [[nodiscard]] std::vector<CaseTable> tables(std::string_view key) const;
  /// A whole number that the case bounds more tightly than its row can.
  [[nodiscard]] int whole_up_to(std::string_view key, int most) const;

  using Section::origin;
  using Section::section;
  [[nodiscard]] bool has(std::string_view key) const override { return find(key) != nullptr; }
  [[nodiscard]] bool says(std::string_view key, std::string_view word) const override;
  [[nodiscard]] bool is_off(std::string_view key) const override;
  [[nodiscard]] bool has_table(std::string_view key) const override;
  [[nodiscard]] bool has_table_with(std::string_view key, std::string_view inner) const override;
  [[nodiscard]] std::vector<std::string> given() const override;
  [[nodiscard]] Origin origin(std::string_view key) const override;
  [[nodiscard]] std::string path(std::string_view key) const override;
  [[nodiscard]] std::unique_ptr<Section> section(std::string_view key,
                                                 const KeyTable& keys) const override;
  [[nodiscard]] std::vector<NumberRow> file_rows(std::string_view key, std::string_view columns,
                                                 std::string_view thing) const override;
  [[nodiscard]] std::filesystem::path folder() const override;

 private:
  [[nodiscard]] CaseTable table(std::string_view key, const KeyTable& keys) const;
  [[nodiscard]] const Key& row(std::string_view key) const override;
  [[nodiscard]] Value value(const Key& key) const override;
  [[nodiscard]] Value by_default(const Key& key) const;
  [[nodiscard]] Value written(std::string_view key, const ValueForm& form) const;

  const toml::table* table_;
  std::string path_;
  Origin origin_;
  const KeyTable* keys_;
  CaseContext* context_;
};

}  // namespace firmgrid
