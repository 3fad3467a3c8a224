// Warnings about what a network file says and the model does not follow.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/origin.hpp"

namespace firmgrid {

/// The first ten, and how many more.
inline std::string listed(const std::vector<std::string>& names) {
  const auto shown = std::span(names).first(std::min<std::size_t>(names.size(), 10));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     names.size() > 10 ? fmt::format(" and {} more", names.size() - 10) : "");
}

/// Gathers the elements that share a cause, so that a large file gives one warning for each.
class Omissions {
 public:
  void add(const Origin& origin, const std::string& cause, std::string element) {
    auto found = std::ranges::find(causes_, cause, &Cause::text);
    if (found == causes_.end()) found = causes_.insert(found, Cause{origin, cause});
    found->elements.push_back(std::move(element));
  }

  /// Each at the place of its first element.
  void report(Warnings& warnings) const {
    for (const Cause& cause : causes_)
      warnings.push_back(located(cause.origin, cause.text + ": " + listed(cause.elements)));
  }

 private:
  struct Cause {
    Origin origin;
    std::string text;
    std::vector<std::string> elements;
  };
  std::vector<Cause> causes_;
};

}  // namespace firmgrid
