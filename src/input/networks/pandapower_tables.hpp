// The tables in pandapower's JSON.
#pragma once

#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>

#include "base/basics.hpp"
#include "base/origin.hpp"

namespace firmgrid::pandapower {

/// One row. Its origin names the table and the index, as the file has no useful lines.
class Element {
 public:
  using Columns = std::map<std::string, std::size_t, std::less<>>;

  Element(const Columns& columns, const nlohmann::json& cells, const std::string& file,
          std::string kind, std::string label)
      : table(std::move(kind)),
        index(std::move(label)),
        origin{fmt::format("{}, {}", file, name())},
        file_(&file),
        columns_(&columns),
        cells_(&cells) {}

  /// "load 3"
  [[nodiscard]] std::string name() const { return table + " " + index; }
  [[nodiscard]] const std::string& file() const { return *file_; }
  [[nodiscard]] bool has_column(std::string_view column) const {
    return columns_->contains(column);
  }
  /// Absent if it is null, or there is no such column. True is 1.
  [[nodiscard]] std::optional<double> number(std::string_view column) const;
  /// Whether it is there, and neither 0 nor false.
  [[nodiscard]] bool is_set(std::string_view column) const {
    return number(column).value_or(0) != 0;
  }
  /// Refuses its absence.
  double operator[](std::string_view column) const;
  [[nodiscard]] double positive(std::string_view column) const;
  [[nodiscard]] std::string text(std::string_view column) const;
  [[nodiscard]] std::vector<std::array<double, 3>> triples(std::string_view column) const;
  /// The index of another element.
  [[nodiscard]] std::string reference(std::string_view column) const {
    return fmt::format("{}", (*this)[column]);
  }
  [[nodiscard]] bool in_service() const { return number("in_service") != 0; }

  std::string table;
  std::string index;
  Origin origin;

 private:
  [[nodiscard]] const nlohmann::json* cell(std::string_view column) const;

  const std::string* file_;
  const Columns* columns_;
  const nlohmann::json* cells_;
};

class Tables {
 public:
  Tables(std::string text, std::string file);
  Tables(const Tables&) = delete;
  Tables& operator=(const Tables&) = delete;

  /// In the order of their indices; empty if there is no such table.
  [[nodiscard]] const std::vector<Element>& operator[](const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  /// The row of the transformer's or shunt's characteristic table for the step in that column.
  [[nodiscard]] const Element& characteristic(const Element& element,
                                              std::string_view step_column) const;
  /// `none` if it is out of service or cut off.
  [[nodiscard]] int bus_of(const Element& element, std::string_view column = "bus") const;
  /// Those in service, with their buses.
  [[nodiscard]] std::vector<std::pair<const Element&, int>> placed(const std::string& table) const;

  double hertz = 50;
  nlohmann::json saved_options = nlohmann::json::object();
  std::map<std::string, int> buses;  ///< From pandapower's index to ours, which the reader sets.

 private:
  struct Frame {  // NOLINT(bugprone-exception-escape): a null json throws nothing.
    nlohmann::json content;
    Element::Columns columns;
    std::vector<Element> elements;
  };

  void add(const std::string& name, nlohmann::json content);

  std::string file_;
  std::map<std::string, Frame> frames_;
  /// By the table that it describes, its id and its step.
  std::map<std::tuple<std::string, double, double>, const Element*> characteristics_;
};

}  // namespace firmgrid::pandapower
