#include "input/case/nesting.hpp"

#include <algorithm>

#include "base/input_limits.hpp"

namespace firmgrid {
namespace {

/// The position of the last character of the string that starts at `start`.
std::size_t end_of_toml_string(std::string_view text, std::size_t start) {
  const char quote = text[start];
  const std::string triple(3, quote);
  const bool multiline = text.substr(start).starts_with(triple);
  for (std::size_t at = start + (multiline ? 3 : 1); at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (!multiline && (text[at] == quote || text[at] == '\n')) {
      return at;
    } else if (multiline && text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(quote, at), text.size()) - 1;
    }
  }
  return text.size();
}

}  // namespace

void check_toml_nesting(std::string_view text, Origin origin, int depth) {
  std::vector<int> open{depth};  // The depth just inside each open bracket.
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"' || c == '\'') at = end_of_toml_string(text, at);
    if (c == '#') at = std::min(text.find('\n', at), text.size()) - 1;
    if (c == '.') ++depth;
    if (c == '[' || c == '{') open.push_back(++depth);
    if ((c == ']' || c == '}') && open.size() > 1) open.pop_back();
    if (c == ']' || c == '}' || c == ',' || c == '\n') depth = open.back();
    if (depth <= most_nesting) continue;
    if (origin.line > 0) origin.line += std::ranges::count(text.substr(0, at), '\n');
    fail(origin, "this {} nests deeper than the limit of {}", c == '.' ? "key" : "value",
         most_nesting);
  }
}

Origin argument_origin(std::string_view option, std::string_view argument) {
  std::size_t shown = 200;
  if (argument.size() <= shown) return {fmt::format("{} {}", option, argument)};
  while (shown > 0 && (static_cast<unsigned char>(argument[shown]) & 0xC0U) == 0x80) --shown;
  return {fmt::format("{} {}...", option, argument.substr(0, shown))};
}

void check_argument_nesting(std::string_view option, std::string_view argument) {
  const Origin origin = argument_origin(option, argument);
  const std::string_view key = argument.substr(0, argument.find('='));
  // An argument's key is not TOML: only double quotes hide its dots.
  int depth = 0;
  bool quoted = false;
  for (const char c : key) {
    quoted ^= c == '"';
    if (c == '.' && !quoted && ++depth > most_nesting)
      fail(origin, "this key nests deeper than the limit of {}", most_nesting);
  }
  check_toml_nesting(argument.substr(key.size()), origin, depth);
}

}  // namespace firmgrid
