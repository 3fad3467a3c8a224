#include "input/case/reader.hpp"

#include <set>

#include "base/fingerprint.hpp"
#include "files/file_guard.hpp"
#include "files/text_file.hpp"
#include "input/case/case_size.hpp"
#include "input/case/likely_slips.hpp"
#include "input/case/nesting.hpp"
#include "input/case/overrides.hpp"
#include "input/case/sections.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

constexpr int newest_format = 2;
constexpr Range yearly_rate{0, 1, false, true, "a share from 0 to below 1, such as 0.06 for 6%"};

const KeysOf<Study> top_keys{
    "",
    "",
    {{"format", &Study::format, takes::whole(1, newest_format), "", 1,
      "The version of this format. 2 has better defaults, which this page gives beside those of "
      "1."},
     {"name", &Study::name, takes::text(), "", KeyDefault::told("the file's name"), "A label"},
     {"currency", &Study::currency, takes::text(), "", {}, "A label for money"},
     {"power_unit", &Study::power_unit, takes::one_of({"kW", "MW"}), "",
      KeyDefault::required(R"(write power_unit = "kW" or "MW" at the top)"),
      "Of every power in the case and its results"}}};

const KeysOf<Study> economics_keys{
    "`[economics]`",
    "",
    {{"discount_rate", &Study::discount_rate, takes::number(yearly_rate), "1/year",
      KeyDefault::told("required with any `capex`"), "A share, such as 0.06"},
     {"value_of_lost_load", &Study::value_of_lost_load, takes::price(not_negative), "money/energy",
      KeyDefault::told("no shedding on training days"),
      "The price of shed energy, for the loads that have none of their own"},
     {"emission_price", &Study::emission_price, takes::number(not_negative), "money/mass", 0,
      "Paid on each unit of emissions"},
     {"project_years", &Study::project_years, takes::number(positive), "years",
      KeyDefault::told("the longest lifetime"), "For the [net present cost](evidence.md#money)"}}};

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
  if (format == nullptr) return;
  if (const double version = number_in(*format, any_number, "format");
      version != 1 && version != newest_format)
    fail(origin_of(format->source()), "this version of Firmgrid reads only format = 1 or 2");
}

void add_keys(const toml::node& node, const std::set<std::string_view>& ignored,
              Fingerprint& print) {
  if (const toml::table* table = node.as_table()) {
    for (const auto& [key, value] : *table) {
      if (ignored.contains(key.str()) && !value.is_table()) continue;
      if (key != "solver") print.add_text(key.str());
      add_keys(value, ignored, print);
    }
  } else if (const toml::array* list = node.as_array()) {
    print.add(list->size());
    for (const toml::node& item : *list) add_keys(item, ignored, print);
  } else if (const auto date = node.value<toml::date>()) {
    print.add(date->year, date->month, date->day);
  } else if (node.is_string()) {
    print.add_text(node.value_or(std::string()));
  } else {
    print.add(node.is_boolean() ? (node.value_or(false) ? 1.0 : 0.0) : node.value_or(0.0));
  }
}

std::string fingerprint_of_keys(const CaseTable& root) {
  std::set<std::string_view> ignored;
  for (const KeyTable* table : root.keys().tables()) {
    for (const Key& key : table->rows) {
      if (key.fingerprinted == Fingerprinted::no) ignored.insert(key.name);
    }
  }
  Fingerprint print;
  add_keys(root.node(), ignored, print);
  return print.text();
}

/// A reading of its own, which only an override that names a bus or a network's asset needs.
NetworkNames network_names(const toml::table& document, const KeyTable& keys, CaseContext context) {
  check_format(document);
  const CaseTable root(document, "", keys, &context);
  Study& study = context.study;
  root.read(top_keys, study);
  read_history(root, context);
  context.discount_rate = 0;
  read_network(root, context);
  NetworkNames names;
  for (int bus = 0; bus < count(study.network.buses); ++bus) {
    if (bus != study.network.slack) names.buses.push_back(study.network.buses[bus].name);
  }
  for (const AssetType* type : asset_types()) {
    for (const Asset* asset : type->assets(study)) names.assets.push_back(asset->name);
  }
  return names;
}

}  // namespace

KeyTable case_keys(const MethodSection& methods) {
  KeyTable keys{"The top of a case", "", top_keys.rows};
  const auto add = [&](std::string_view name, KeyType type, std::string_view meaning) {
    keys.rows.push_back({.name = name, .type = std::move(type), .meaning = meaning});
  };
  add("economics", takes::table(economics_keys),
      "The cost of capital, of lost load and of emissions");
  add("time", takes::table(time_keys), "Steps, periods and the clock");
  add("series", takes::map(takes::table(series_keys)), "Demand, weather and prices, by name");
  add("days", takes::table(days_keys), "Which days to plan and test on");
  add("network", takes::table(network_keys), "The buses and their physics");
  add("line", takes::list(takes::table(line_keys)), "Lines, or changes to a file's");
  for (const AssetType* type : asset_types())
    add(type->name(), takes::list(takes::table(type->keys)), type->keys.parts.back()->about);
  add("objective", takes::table(objective_keys), "What the plan minimises");
  add("limits", takes::table(limits_keys), "What the plan must keep to");
  add("method", takes::table(methods.keys), "How the days are weighed");
  add("solver", takes::table(solver_keys), "How hard to search");
  add("checks", takes::table(checks_keys), "How the plan is tested");
  return keys;
}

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
  study.name = file.stem().string();
  const KeyTable keys = case_keys(methods);
  std::optional<NetworkNames> names;
  apply_overrides(document, overrides, [&] {
    if (!names) names = network_names(document, keys, context);
    return *names;
  });
  check_format(document);
  const CaseTable root(document, "", keys, &context);
  study.keys_fingerprint = fingerprint_of_keys(root);
  root.read(top_keys, study);
  read_history(root, context);
  read_day_weights(root, context);
  const CaseTable economics = root.table("economics");
  economics.read(economics_keys, study);
  if (economics.has("discount_rate")) context.discount_rate = study.discount_rate;
  read_network(root, context);
  read_assets(root, context);
  settle_network_supply(study);
  read_days(root, study);
  methods.read(root.table("method"), study);
  read_settings(root, study);
  read_limits(root, study);
  methods.check(root, study);
  for (const AssetType* type : asset_types()) type->check_all(study);
  warn_of_likely_slips(study);
  copy_series_to_buses(study);
  study.files = inputs.scope();
  return std::move(study);
}

}  // namespace firmgrid
