#include "base/text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace firmgrid {

std::string_view trim(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\n'; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  constexpr std::string_view no_break = "\u00A0";
  if (text.empty() || (text.front() != no_break[0] && text.back() != no_break[1])) return text;
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    if (!take_prefix(text, no_break)) take_prefix(text, " ");
    if (text.ends_with(no_break) || text.ends_with(' '))
      text.remove_suffix(text.ends_with(' ') ? 1 : 2);
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string terminal_text(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto byte = [&](std::size_t i) -> unsigned {
      return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
    };
    // Beyond ASCII, all such characters start with one of two bytes in UTF-8.
    const auto follows = [&](std::size_t i) { return (byte(i) & 0xC0U) == 0x80; };
    const std::size_t length = byte(0) == 0xC2 && follows(1)                 ? 2
                               : byte(0) == 0xE2 && follows(1) && follows(2) ? 3
                                                                             : 1;
    const unsigned code =
        length == 3 ? 0x2000U | (byte(1) & 0x3FU) << 6U | (byte(2) & 0x3FU) : byte(length - 1);
    const bool control = (code < ' ' && code != '\n' && code != '\t') || code == 0x7F ||
                         (length == 2 && code < 0xA0);
    const bool hides =
        code == 0x200B || (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    shown += control || hides ? fmt::format("\\u{:04x}", code) : text.substr(0, length);
    text.remove_prefix(length);
  }
  return shown;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace firmgrid
