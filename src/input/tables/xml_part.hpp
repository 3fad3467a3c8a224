// Streams one XML part of a workbook.
#pragma once

#include "input/tables/archive.hpp"

namespace firmgrid {

/// A count from 0, or `none` if the text is not one.
int index_in(std::string_view text);

/// Its names come without their prefix.
struct XmlElement {
  std::string_view name;
  const char** attributes;

  std::string_view operator[](std::string_view key) const;
  [[nodiscard]] int index(std::string_view key) const { return index_in((*this)[key]); }
};

struct XmlVisitor {
  std::function<void(const XmlElement&)> on_open;
  std::function<void(std::string_view name, std::string_view text)> on_close = [](auto, auto) {};
};

/// Passes over extensions, drawings' anchors and phonetic guides. Their elements reuse names such
/// as `workbookPr`, `row` and `t` for other things.
void walk_xml(const Archive& archive, const std::string& part, const XmlVisitor& visitor);

}  // namespace firmgrid
