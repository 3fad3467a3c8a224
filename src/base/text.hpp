// The small pieces that every reader needs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace firmgrid {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}
inline bool take_prefix(std::string_view& text, std::string_view prefix) {
  // The first letter settles most cases, without a call to compare the rest.
  if (text.empty() || text[0] != prefix[0] || (prefix.size() > 1 && !text.starts_with(prefix)))
    return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

/// With an escape such as \u001b for each character that a terminal would obey, or that hides or
/// reorders text. Line ends and tabs stay.
std::string terminal_text(std::string_view text);

/// The finite number that is the whole of `text`.
std::optional<double> parse_number(std::string_view text);

}  // namespace firmgrid
