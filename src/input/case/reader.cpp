#include "input/case/reader.hpp"

#include <array>

#include "base/fingerprint.hpp"
#include "case/consistency.hpp"
#include "files/file_guard.hpp"
#include "files/text_file.hpp"
#include "input/case/case_size.hpp"
#include "input/case/likely_slips.hpp"
#include "input/case/nesting.hpp"
#include "input/case/overrides.hpp"
#include "input/case/sections.hpp"

namespace firmgrid {
namespace {

constexpr int case_format = 1;

toml::table parse_case(std::string_view text, const std::string& file) {
  check_case_size(text, file);
  check_toml_nesting(text, {file, 1});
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

std::string_view read_power_unit(const CaseTable& root) {
  constexpr std::array<std::string_view, 2> power_units{"kW", "MW"};
  root.require("power_unit", R"(write power_unit = "kW" or "MW" at the top)");
  return power_units.at(root.choice<int>("power_unit", power_units).value_or(0));
}

/// A reading of its own, which only an override that names a bus or a network's asset needs.
NetworkNames network_names(const toml::table& document, CaseContext context) {
  check_format(document);
  const CaseTable root = CaseTable::of_any_keys(document, "");
  Study& study = context.study;
  study.power_unit = read_power_unit(root);
  read_history(root, context);
  context.discount_rate = 0;
  read_network(root, context);
  NetworkNames names;
  for (int bus = 0; bus < count(study.network.buses); ++bus) {
    if (bus != study.network.slack) names.buses.push_back(study.network.buses[bus].name);
  }
  const auto add = [&](const auto& assets) {
    for (const Asset& asset : assets) names.assets.push_back(asset.name);
  };
  add(study.loads);
  add(study.generators);
  add(study.renewables);
  return names;
}

}  // namespace

Study read_case(const MethodSection& methods, const std::filesystem::path& file,
                const std::vector<std::string>& overrides) {
  const Origin origin{file.string()};
  Warnings warnings;
  Study study = read_case_text(
      methods, decode_text(read_bytes(file, origin, most_document_bytes), origin, &warnings), file,
      overrides);
  study.warnings.insert(study.warnings.begin(), warnings.begin(), warnings.end());
  keep(study.files, file, "the case");
  return study;
}

Study read_case_text(const MethodSection& methods, std::string_view text,
                     const std::filesystem::path& file, const std::vector<std::string>& overrides,
                     const std::map<std::string, std::string>& attachments) {
  toml::table document = parse_case(text, file.string());
  const InputLog inputs;
  CaseContext context{.folder = file.parent_path(), .attachments = attachments};
  Study& study = context.study;
  study.file = file.string();
  std::optional<NetworkNames> names;
  apply_overrides(document, overrides, [&] {
    if (!names) names = network_names(document, context);
    return *names;
  });
  check_format(document);
  CaseTable root(document, "", {"format",    "name",    "currency", "power_unit",
                                "economics", "time",    "series",   "days",
                                "network",   "line",    "load",     "generator",
                                "renewable", "storage", "grid",     "demand_response",
                                "objective", "limits",  "method",   "solver",
                                "checks"});

  root.set_context(context);
  Fingerprint keys;
  add_keys(document, keys);
  study.keys_fingerprint = keys.text();
  study.name = root.text("name").value_or(file.stem().string());
  study.currency = root.text("currency").value_or("");
  study.power_unit = read_power_unit(root);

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
  methods.read(root.table("method", methods.keys), study);
  read_settings(root, context);
  read_limits(root, study);
  methods.check(root, study);
  check_consistency(study);
  warn_of_likely_slips(study);
  study.files = inputs.scope();
  return std::move(study);
}

}  // namespace firmgrid
