#include "methods/method_section.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "methods/method_type.hpp"

namespace firmgrid {
namespace {

Warnings ignored_keys(std::string_view method, const MethodReading& reading) {
  std::vector<std::string> ignored = reading.section.given();
  std::erase_if(ignored, [&](const std::string& key) {
    return key == "name" || std::ranges::count(reading.keys_used, key) > 0;
  });
  if (ignored.empty()) return reading.doubts;
  const std::string setting =
      reading.dropped_with.empty() ? "" : fmt::format(", with {},", reading.dropped_with);
  return {located(reading.section.origin(ignored[0]),
                  fmt::format("the {} method{} ignores method.{}", method, setting,
                              fmt::join(ignored, ", method.")))};
}

void read_methods(const Section& section, Study& study) {
  MethodChoice& choice = study.method;
  const auto name = section.get<std::string>("name");
  choice.origin = section.origin("name");
  for (const MethodType& type : method_types()) {
    MethodReading reading{section, type.name == name};
    for (const KeyTable* table : type.keys) {
      for (const Key& key : table->rows) reading.keys_used.push_back(key.name);
    }
    choice.all.push_back(type.read(reading));
    if (!reading.chosen) continue;
    choice.chosen = choice.all.back();
    choice.ignored = ignored_keys(name, reading);
  }
  study.warnings.insert(study.warnings.end(), choice.ignored.begin(), choice.ignored.end());
  study.limits.each_day = choice->traits().limits_worst_day;  // Unless the case says.
  if (choice->dial().is_auto && count(study.train) < 2)
    fail(choice.origin, "\"auto\" cross-validates, so it needs at least two training days");
}

void check_method(const Section& root, Study& study) {
  const MethodTraits traits = study.method->traits();
  if (traits.total_cost_only && study.objective != Objective::total)
    fail(root.section("objective")->origin("minimize"),
         "the {} method minimises only the total cost", traits.name);
  study.method->check(study);
}

KeyTable method_keys() {
  KeyTable keys{
      "`[method]`",
      "The keys of other methods may stand beside those of the chosen one. `compare` uses them."};
  std::vector<std::string_view> names;
  for (const MethodType& type : method_types()) {
    names.push_back(type.name);
    for (const KeyTable* table : type.keys) {
      if (std::ranges::count(keys.parts, table) == 0) keys.parts.push_back(table);
    }
  }
  keys.rows = {
      {"name", takes::one_of(names), "", "stochastic", "See [choosing a method](methods.md)"}};
  return keys;
}

}  // namespace

const MethodSection& method_section() {
  static const MethodSection section{method_keys(), read_methods, check_method};
  return section;
}

}  // namespace firmgrid
