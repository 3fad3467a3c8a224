#include "io/networks/pandapower_tables.hpp"

#include <algorithm>

#include "io/json_document.hpp"

namespace firmgrid::pandapower {
namespace {

using nlohmann::json;

/// pandapower wraps each object with its class, and stores many as JSON within a string.
json unwrapped(json& wrapper, const std::string& file) {
  if (!wrapper.is_object() || !wrapper.contains("_object")) return {};
  json& content = wrapper["_object"];
  return content.is_string() ? parse_json(content.get<std::string>(), file) : std::move(content);
}

}  // namespace

const json* Element::cell(std::string_view column) const {
  const auto found = columns_->find(column);
  return found == columns_->end() ? nullptr : &(*cells_)[found->second];
}

std::optional<double> Element::number(std::string_view column) const {
  const json* value = cell(column);
  if (value == nullptr || value->is_null()) return std::nullopt;
  if (value->is_boolean()) return value->get<bool>() ? 1 : 0;
  if (!value->is_number() || std::abs(value->get<double>()) > 1e15)
    fail(origin, "{} is not a usable number", column);
  return value->get<double>();
}

double Element::operator[](std::string_view column) const {
  const auto value = number(column);
  if (!value)
    fail(origin, "{} is missing{}", column,
         has_column("p_kw") ? "; save the network with pandapower 2 or later" : "");
  return *value;
}

double Element::positive(std::string_view column) const {
  const double value = (*this)[column];
  if (value < 1e-12) fail(origin, "{} must be positive", column);
  return value;
}

std::string Element::text(std::string_view column) const {
  const json* value = cell(column);
  return value != nullptr && value->is_string() ? value->get<std::string>() : "";
}

Tables::Tables(std::string text, const std::string& file) {
  json document = parse_json(std::move(text), file);
  json net = document.contains("_object") ? unwrapped(document, file) : std::move(document);
  if (!net.is_object() || !net.contains("bus"))
    fail({file}, "this is not a network saved by pandapower.to_json");
  for (const auto& [name, value] : net.items()) {
    if (name == "f_hz" && value.is_number()) hertz = value.get<double>();
    if (name.starts_with("res_") || name.starts_with('_') || !value.is_object() ||
        value.value("_class", json()) != "DataFrame")
      continue;
    add(name, unwrapped(value, fmt::format("{}, table {}", file, name)), file);
  }
}

void Tables::add(const std::string& name, json content, const std::string& file) {
  const auto damaged = [&] { fail({file}, "the table \"{}\" is damaged", name); };
  Frame& frame = frames_[name] = {std::move(content)};
  if (!frame.content.is_object()) damaged();
  const json& columns = frame.content["columns"];
  const json& index = frame.content["index"];
  const json& data = frame.content["data"];
  // Tables with several levels of index, such as profiles, are laid out otherwise.
  if (data.is_null() && name != "bus") return;
  if (!columns.is_array() || !index.is_array() || !data.is_array() || index.size() != data.size())
    damaged();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].is_string()) frame.columns.emplace(columns[i].get<std::string>(), i);
  }
  std::vector<std::size_t> order(data.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
  const auto key = [&](std::size_t i) {
    return index[i].is_number() ? index[i].get<double>() : -1.0;
  };
  std::ranges::stable_sort(order, {}, key);
  for (const std::size_t i : order) {
    if (!data[i].is_array() || data[i].size() != columns.size()) damaged();
    const std::string label = fmt::format("{}", key(i));
    frame.elements.emplace_back(frame.columns, data[i], label,
                                Origin{fmt::format("{}, {} {}", file, name, label)});
  }
}

const std::vector<Element>& Tables::operator[](const std::string& name) const {
  static const std::vector<Element> nothing;
  const auto found = frames_.find(name);
  return found == frames_.end() ? nothing : found->second.elements;
}

std::vector<std::string> Tables::names() const {
  std::vector<std::string> all;
  all.reserve(frames_.size());
  for (const auto& frame : frames_) all.push_back(frame.first);
  return all;
}

}  // namespace firmgrid::pandapower
