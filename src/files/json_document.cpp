#include "files/json_document.hpp"

#include <algorithm>

#include "base/input_limits.hpp"

namespace firmgrid {
namespace {

Origin origin_in_json(std::string_view text, std::size_t byte, const std::string& file) {
  return {file, 1 + static_cast<int>(std::ranges::count(text.substr(0, byte), '\n'))};
}

/// Visits each byte outside strings. The visitor returns how many more to skip.
template <class Visitor>
void scan_json(std::string_view text, const Visitor& visit) {
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') quoted = !quoted;
    if (quoted && text[i] == '\\') ++i;
    if (!quoted) i += visit(i);
  }
}

}  // namespace

void check_json_nesting(std::string_view text, const std::string& file) {
  int depth = 0;
  scan_json(text, [&](std::size_t i) {
    if (text[i] == ']' || text[i] == '}') --depth;
    if ((text[i] == '[' || text[i] == '{') && ++depth > most_nesting)
      fail(origin_in_json(text, i, file), "this nests deeper than the limit of {}", most_nesting);
    return 0;
  });
}

nlohmann::json parse_json(std::string text, const std::string& file) {
  if (text.size() > most_document_bytes)
    fail({file}, "the file is larger than the limit of {} MB for JSON", most_document_bytes >> 20);
  check_json_nesting(text, file);
  std::string strict;
  std::size_t copied = 0;
  scan_json(text, [&](std::size_t i) -> std::size_t {
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (text[i] != word[0] || text.compare(i, word.size(), word) != 0) continue;
      strict.append(text, copied, i - copied).append("null");
      copied = i + word.size();
      return word.size() - 1;
    }
    return 0;
  });
  if (copied > 0) text = strict.append(text, copied);
  try {
    return nlohmann::json::parse(text, nullptr, true, true);
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view cause = error.what();
    fail(origin_in_json(text, error.byte - 1, file), "this is not valid JSON: {:.200}",
         cause.substr(cause.find(": ") + 2));
  } catch (const nlohmann::json::exception&) {
    fail({file}, "this JSON holds a number too large to read");
  }
}

}  // namespace firmgrid
