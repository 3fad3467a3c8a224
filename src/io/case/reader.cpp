#include "io/case/reader.hpp"

#include <array>

#include "case/consistency.hpp"
#include "case/fingerprint.hpp"
#include "io/case/likely_slips.hpp"
#include "io/case/overrides.hpp"
#include "io/case/sections.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace firmgrid {
namespace {

constexpr int case_format = 1;

/// The TOML reader limits the nesting of values, but follows dotted keys to any depth.
void check_key_depth(std::string_view text, const std::string& file) {
  int line = 0;
  for (std::string_view row : split(text, '\n')) {
    ++line;
    int dots = 0;
    for (char quote = 0; !row.empty() && (quote != 0 || row[0] != '#'); row.remove_prefix(1)) {
      const char c = row[0];
      if (c == '"' || c == '\'') quote = quote == 0 ? c : quote == c ? '\0' : quote;
      if (quote == 0 && (c == ',' || c == '=')) dots = 0;
      if (quote == 0 && c == '.' && ++dots > most_nesting)
        fail({file, line}, "this key nests deeper than the limit of {}", most_nesting);
    }
  }
}

toml::table parse_case(std::string_view text, const std::string& file) {
  check_key_depth(text, file);
  try {
    return toml::parse(text, std::string_view(file));
  } catch (const toml::parse_error& error) {
    fail({file, static_cast<int>(error.source().begin.line)}, "this is not valid TOML: {}",
         error.description());
  }
}

/// Comes before the check of keys, since a later format may have keys that this one lacks.
void check_format(const toml::table& document) {
  const toml::node* format = document.get("format");
  if (format != nullptr && number_in(*format, any_number, "format") != case_format) {
    fail(origin_of(format->source()), "this version of Firmgrid reads only format = {}",
         case_format);
  }
}

/// Leaves out how hard to search, and where the files are.
void add_keys(const toml::node& node, Fingerprint& print) {
  constexpr std::array ignored{"gap",    "time_limit", "threads", "checkpoint_seconds", "strategy",
                               "file",   "facets",     "command", "command_time_limit", "journal",
                               "resume", "evaluations"};
  if (const toml::table* table = node.as_table()) {
    for (const auto& [key, value] : *table) {
      if (std::ranges::count(ignored, key.str()) > 0 && !value.is_table()) continue;
      if (key != "solver") print.add_text(key.str());
      add_keys(value, print);
    }
  } else if (const toml::array* list = node.as_array()) {
    print.add(list->size());
    for (const toml::node& item : *list) add_keys(item, print);
  } else if (const auto date = node.value<toml::date>()) {
    print.add(date->year, date->month, date->day);
  } else if (node.is_string()) {
    print.add_text(node.value_or(std::string()));
  } else {
    print.add(node.is_boolean() ? (node.value_or(false) ? 1.0 : 0.0) : node.value_or(0.0));
  }
}

}  // namespace

Study read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const Origin origin{file.string()};
  Warnings warnings;
  Study study =
      read_case_text(decode_text(read_bytes(file, origin, most_document_bytes), origin, &warnings),
                     file, overrides);
  study.warnings.insert(study.warnings.begin(), warnings.begin(), warnings.end());
  return study;
}

Study read_case_text(std::string_view text, const std::filesystem::path& file,
                     const std::vector<std::string>& overrides,
                     const std::map<std::string, std::string>& attachments) {
  toml::table document = parse_case(text, file.string());
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  check_format(document);
  const CaseTable root(document, "", {"format",    "name",    "currency", "power_unit",
                                      "economics", "time",    "series",   "days",
                                      "network",   "line",    "load",     "generator",
                                      "renewable", "storage", "grid",     "demand_response",
                                      "objective", "limits",  "method",   "solver",
                                      "checks"});

  CaseContext context{.folder = file.parent_path(), .attachments = attachments};
  Study& study = context.study;
  study.file = file.string();
  Fingerprint keys;
  add_keys(document, keys);
  study.keys_fingerprint = keys.text();
  study.name = root.text("name").value_or(file.stem().string());
  study.currency = root.text("currency").value_or("");
  constexpr std::array<std::string_view, 2> power_units{"kW", "MW"};
  root.require("power_unit", R"(write power_unit = "kW" or "MW" at the top)");
  study.power_unit = power_units.at(root.choice<int>("power_unit", power_units).value_or(0));

  read_history(root, context);
  const CaseTable economics = root.table(
      "economics", {"discount_rate", "value_of_lost_load", "emission_price", "project_years"});
  constexpr Range rate{0, 1, false, true, "a share from 0 to below 1, such as 0.06 for 6%"};
  context.discount_rate = economics.number("discount_rate", rate);
  if (economics.has("value_of_lost_load")) {
    study.value_of_lost_load = context.price(economics, "value_of_lost_load", not_negative);
  }
  study.discount_rate = context.discount_rate.value_or(0);
  study.project_years = economics.number("project_years", positive);
  study.emission_price = economics.number("emission_price", not_negative).value_or(0);
  read_network(root, context);
  read_assets(root, context);
  settle_network_supply(study);
  read_days(root, study);
  read_settings(root, context);
  read_limits(root, study);
  check_consistency(study);
  warn_of_likely_slips(study);
  return std::move(study);
}

}  // namespace firmgrid
