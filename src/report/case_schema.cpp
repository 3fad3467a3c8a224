#include "report/case_schema.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace firmgrid {
namespace {

using Schema = nlohmann::ordered_json;

Schema schema_of(const std::vector<ValueForm>& forms);

/// A whole number is written without a point.
Schema schema_number(double value) {
  return value == std::trunc(value) ? Schema(static_cast<std::int64_t>(value)) : Schema(value);
}

Schema ranged_schema(const char* type, const Range& range) {
  Schema schema{{"type", type}};
  if (std::isfinite(range.low))
    schema[range.low_open ? "exclusiveMinimum" : "minimum"] = schema_number(range.low);
  if (std::isfinite(range.high))
    schema[range.high_open ? "exclusiveMaximum" : "maximum"] = schema_number(range.high);
  return schema;
}

Schema list_schema(Schema items, double least) {
  Schema schema{{"type", "array"}, {"items", std::move(items)}};
  if (least > 0) schema["minItems"] = schema_number(least);
  return schema;
}

Schema schema_of(const Key& key) {
  Schema schema{{"description", key.meaning}};
  schema.update(schema_of(key.type.forms));
  const auto add_default = [&](const char* name, const KeyDefault::Value& absent) {
    if (const auto* flag = std::get_if<bool>(&absent)) schema[name] = *flag;
    if (const auto* text = std::get_if<std::string_view>(&absent)) schema[name] = *text;
    // JSON has no infinity.
    if (const auto* number = std::get_if<double>(&absent);
        number != nullptr && std::isfinite(*number))
      schema[name] = schema_number(*number);
  };
  add_default("default", key.absent.value);
  add_default("x-default-in-format-2", key.absent.in_format_2);
  if (!key.unit.empty()) schema["x-unit"] = key.unit;
  return schema;
}

Schema schema_of(const KeyTable& table) {
  Schema schema{{"type", "object"}, {"additionalProperties", false}};
  for (const Key* key : table.all()) {
    schema["properties"][std::string(key->name)] = schema_of(*key);
    if (key->absent.is_required) schema["required"].push_back(key->name);
  }
  return schema;
}

Schema schema_of(const ValueForm& form) {
  using Kind = ValueForm::Kind;
  switch (form.kind) {
    case Kind::number:
      return ranged_schema("number", form.range);
    case Kind::whole:
      return ranged_schema("integer", form.range);
    case Kind::flag:
      return {{"type", "boolean"}};
    case Kind::off:
      return {{"const", false}};
    case Kind::choice:
    case Kind::word:
      return {{"type", "string"}, {"enum", form.words}};
    case Kind::price:
      return schema_of((takes::number(form.range) | takes::series()).forms);
    case Kind::text:
    case Kind::profile:
    case Kind::series:
    case Kind::file:
      return {{"type", "string"}};
    case Kind::date:
      return {{"type", "string"}, {"format", "date"}};
    case Kind::bus:
      return {{"type", Schema::array({"integer", "string"})}};
    case Kind::command:
      return list_schema({{"type", "string"}}, 1);
    case Kind::points: {
      Schema pair =
          list_schema(Schema::array({schema_of(form.items[0]), schema_of(form.items[1])}), 2);
      pair["maxItems"] = 2;
      return list_schema(pair, form.range.low);
    }
    case Kind::list:
      return list_schema(schema_of(form.items), form.range.low);
    case Kind::map:
      return {{"type", "object"}, {"additionalProperties", schema_of(form.items)}};
    case Kind::build:
    case Kind::table:
      break;
  }
  return schema_of(*form.table);
}

Schema schema_of(const std::vector<ValueForm>& forms) {
  if (forms.size() == 1) return schema_of(forms[0]);
  Schema schema;
  for (const ValueForm& form : forms) schema["anyOf"].push_back(schema_of(form));
  return schema;
}

}  // namespace

std::string json_schema(const KeyTable& keys) {
  // The draft that editors and form builders know best.
  Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "Firmgrid case"}};
  schema.update(schema_of(keys));
  return schema.dump(2) + "\n";
}

}  // namespace firmgrid
