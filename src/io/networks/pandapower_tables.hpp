// The tables in pandapower's JSON.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <optional>

#include "case/origin.hpp"

namespace firmgrid::pandapower {

/// One row. Its origin names the table and the index, as the file has no useful lines.
class Element {
 public:
  using Columns = std::map<std::string, std::size_t, std::less<>>;

  Element(const Columns& columns, const nlohmann::json& cells, std::string name, Origin place)
      : index(std::move(name)), origin(std::move(place)), columns_(&columns), cells_(&cells) {}

  [[nodiscard]] bool has_column(std::string_view column) const {
    return columns_->contains(column);
  }
  /// Absent if it is null, or there is no such column. True is 1.
  [[nodiscard]] std::optional<double> number(std::string_view column) const;
  /// Refuses its absence.
  double operator[](std::string_view column) const;
  [[nodiscard]] double positive(std::string_view column) const;
  [[nodiscard]] std::string text(std::string_view column) const;
  /// The index of another element.
  [[nodiscard]] std::string reference(std::string_view column) const {
    return fmt::format("{}", (*this)[column]);
  }
  [[nodiscard]] bool in_service() const { return number("in_service") != 0; }

  std::string index;
  Origin origin;

 private:
  [[nodiscard]] const nlohmann::json* cell(std::string_view column) const;

  const Columns* columns_;
  const nlohmann::json* cells_;
};

class Tables {
 public:
  Tables(std::string text, const std::string& file);

  /// In the order of their indices; empty if there is no such table.
  [[nodiscard]] const std::vector<Element>& operator[](const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  double hertz = 50;

 private:
  struct Frame {  // NOLINT(bugprone-exception-escape): a null json throws nothing.
    nlohmann::json content;
    Element::Columns columns;
    std::vector<Element> elements;
  };

  void add(const std::string& name, nlohmann::json content, const std::string& file);

  std::map<std::string, Frame> frames_;
};

}  // namespace firmgrid::pandapower
