// The readers of a case file's sections, in the order in which they run.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "case/study.hpp"
#include "input/case/table.hpp"

namespace firmgrid {

/// The study being read, and the values that refer to what was read before them.
struct CaseContext {
  Study study;
  std::filesystem::path folder;
  std::optional<double> discount_rate;
  const std::map<std::string, std::string>& attachments;  ///< The contents of files, by name.

  /// A path, relative to the case file.
  [[nodiscard]] std::filesystem::path file(const CaseTable& table, std::string_view key) const;
  [[nodiscard]] int series(const CaseTable& table, std::string_view key) const;
  /// A series that scales a power, and so is never negative.
  [[nodiscard]] int profile(const CaseTable& table, std::string_view key) const;
  [[nodiscard]] Price price(const CaseTable& table, std::string_view key,
                            const Range& range = any_number) const;
  [[nodiscard]] std::optional<Build> build(const CaseTable& table, std::string_view key) const;
  [[nodiscard]] int bus(const toml::node& node) const;
};

/// A bus as the case spells it: a number or a name.
std::string bus_name(const toml::node& node);

void read_history(const CaseTable& root, CaseContext& context);
void read_network(const CaseTable& root, CaseContext& context);
void read_assets(const CaseTable& root, CaseContext& context);
/// After the assets.
void settle_network_supply(Study& study);
/// Also sets the plant's profile and the range of its sizes, if the wake describes a farm.
void read_wake(const CaseTable& owner, CaseContext& context, Renewable& plant);
void read_days(const CaseTable& root, Study& study);
void read_limits(const CaseTable& root, Study& study);
void read_settings(const CaseTable& root, CaseContext& context);

}  // namespace firmgrid
