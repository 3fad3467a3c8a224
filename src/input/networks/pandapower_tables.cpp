#include "input/networks/pandapower_tables.hpp"

#include <algorithm>

#include "files/json_document.hpp"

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

std::vector<std::array<double, 3>> Element::triples(std::string_view column) const {
  const auto is_usable = [](const json& one) {
    return one.is_number() && std::abs(one.get<double>()) <= 1e15;
  };
  const auto is_triple = [&](const json& one) {
    return one.is_array() && one.size() == 3 && std::all_of(one.begin(), one.end(), is_usable);
  };
  const json* list = cell(column);
  if (list == nullptr || !list->is_array() || !std::all_of(list->begin(), list->end(), is_triple))
    fail(origin, "{} must be a list of lists of three numbers", column);
  return list->get<std::vector<std::array<double, 3>>>();
}

Tables::Tables(std::string text, std::string file) : file_(std::move(file)) {
  json document = parse_json(std::move(text), file_);
  json net = document.contains("_object") ? unwrapped(document, file_) : std::move(document);
  if (!net.is_object() || !net.contains("bus"))
    fail({file_}, "this is not a network saved by pandapower.to_json");
  for (const auto& [name, value] : net.items()) {
    if (name == "f_hz" && value.is_number()) hertz = value.get<double>();
    if (name == "user_pf_options" && value.is_object()) saved_options = value;
    if (name.starts_with("res_") || name.starts_with('_') || !value.is_object() ||
        value.value("_class", json()) != "DataFrame")
      continue;
    add(name, unwrapped(value, fmt::format("{}, table {}", file_, name)));
  }
  for (const std::string table : {"trafo", "shunt"}) {
    for (const Element& row : (*this)[table + "_characteristic_table"]) {
      const auto id = row.number("id_characteristic");
      const auto step = row.number("step");
      if (id && step) characteristics_[{table, *id, *step}] = &row;
    }
  }
}

void Tables::add(const std::string& name, json content) {
  const auto damaged = [&] { fail({file_}, "the table \"{}\" is damaged", name); };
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
    frame.elements.emplace_back(frame.columns, data[i], file_, name, fmt::format("{}", key(i)));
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

const Element& Tables::characteristic(const Element& element, std::string_view step_column) const {
  const double id = element["id_characteristic_table"];
  const auto found = characteristics_.find({element.table, id, element[step_column]});
  if (found == characteristics_.end()) {
    fail(element.origin, "{}_characteristic_table has no row for id_characteristic {} at step {}",
         element.table, id, element[step_column]);
  }
  return *found->second;
}

int Tables::bus_of(const Element& element, std::string_view column) const {
  const auto found = buses.find(element.reference(column));
  if (found == buses.end())
    fail(element.origin, "{} is {}, but there is no such bus", column, element.reference(column));
  return found->second;
}

std::vector<std::pair<const Element&, int>> Tables::placed(const std::string& table) const {
  std::vector<std::pair<const Element&, int>> result;
  for (const Element& element : (*this)[table]) {
    if (element.in_service() && bus_of(element) != none)
      result.emplace_back(element, bus_of(element));
  }
  return result;
}

}  // namespace firmgrid::pandapower
