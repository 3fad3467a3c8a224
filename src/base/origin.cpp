#include "base/origin.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace firmgrid {
namespace {

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Levenshtein's distance, blind to letter case.
int edit_distance(std::string_view a, std::string_view b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    int diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const int replaced = diagonal + (same_letter(letter, b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string located(const Origin& origin, std::string_view text) {
  return origin.line > 0 ? fmt::format("{}:{}: {}", origin.file, origin.line, text)
                         : fmt::format("{}: {}", origin.file, text);
}

void fail_unknown(const Origin& origin, std::string_view kind, std::string_view name,
                  const std::vector<std::string>& known, std::string_view place) {
  const std::string unknown =
      fmt::format("unknown {} \"{}\"{}{}", kind, name, place.empty() ? "" : " in ", place);
  if (known.empty()) fail(origin, "{}; none is defined", unknown);
  // A name that begins like the other ("load" for "load_kw") is nearer than its length suggests.
  const auto distance = [&](std::string_view other) {
    const bool prefix = std::min(name.size(), other.size()) > 2 &&
                        (other.starts_with(name) || name.starts_with(other));
    return std::min(2 * edit_distance(name, other), prefix ? 3 : 1 << 30);
  };
  fail(origin, "{}; the nearest known is \"{}\"", unknown,
       *std::ranges::min_element(known, {}, distance));
}

}  // namespace firmgrid
