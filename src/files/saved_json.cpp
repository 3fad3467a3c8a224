#include "files/saved_json.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "files/saved_limits.hpp"
#include "files/text_file.hpp"

namespace firmgrid {
namespace {

constexpr std::size_t most_bytes_checked_whole = std::size_t{4} << 20;
constexpr std::size_t most_json_keys = 1'000'000;
constexpr std::size_t most_json_key_bytes = 1 << 16;
constexpr std::string_view json_blanks = " \t\r\n";

Origin origin_in_saved(const SavedJson& document, std::size_t offset) {
  const std::string_view before = std::string_view(document.text).substr(0, offset);
  return {document.file, 1 + static_cast<int>(std::ranges::count(before, '\n'))};
}

[[noreturn]] void fail_json(const SavedJson& document, std::size_t offset,
                            std::string_view wanted) {
  throw InvalidJson(origin_in_saved(document, offset), offset < document.text.size()
                                                           ? fmt::format("expected {}", wanted)
                                                           : "it ends too soon");
}

/// At the end, the text's closing zero.
std::size_t past_blanks(const SavedJson& document, std::size_t at) {
  return std::min(document.text.find_first_not_of(json_blanks, at), document.text.size());
}

std::size_t end_of_json_string(const SavedJson& document, std::size_t quote) {
  const char* text = document.text.data();
  for (std::size_t at = quote + 1, size = document.text.size(); at < size; ++at) {
    if (text[at] == '"') return at + 1;
    if (text[at] == '\\') ++at;
  }
  throw InvalidJson(origin_in_saved(document, quote), "a quotation mark is not closed");
}

std::size_t end_of_json_value(const SavedJson& document, std::size_t begin) {
  const char* text = document.text.data();
  const std::size_t size = document.text.size();
  if (text[begin] == '"') return end_of_json_string(document, begin);
  if (text[begin] != '{' && text[begin] != '[') {
    if (!is_digit(text[begin]) && !is_letter(text[begin]) && text[begin] != '-')
      fail_json(document, begin, "a value");
    return std::min(document.text.find_first_of(",]} \t\r\n", begin), size);
  }
  int depth = 0;
  for (std::size_t at = begin; at < size; ++at) {
    const char c = text[at];
    if (c == '"') at = end_of_json_string(document, at) - 1;
    if ((c == '}' || c == ']') && --depth == 0) return at + 1;
    if ((c == '{' || c == '[') && ++depth > most_nesting)
      fail(origin_in_saved(document, at), "this nests deeper than the limit of {}", most_nesting);
  }
  fail_json(document, size, "more");
}

nlohmann::json parse_span(const SavedJson& document, std::size_t begin, std::size_t end) {
  try {
    return nlohmann::json::parse(std::string_view(document.text).substr(begin, end - begin));
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view what = error.what();
    throw InvalidJson(origin_in_saved(document, begin + std::max<std::size_t>(error.byte, 1) - 1),
                      std::string(what.substr(what.find(": ") + 2, 200)));
  } catch (const nlohmann::json::out_of_range&) {
    fail({document.file}, "a number is too large");
  }
}

}  // namespace

JsonPart::JsonPart(const SavedJson& document, std::size_t key, std::size_t begin)
    : document_(&document), key_(key), begin_(begin), end_(end_of_json_value(document, begin)) {}

bool JsonPart::is_object() const { return document_->text[begin_] == '{'; }
Origin JsonPart::origin() const { return origin_in_saved(*document_, key_); }

void JsonPart::walk(char closer, const std::function<std::size_t(std::size_t)>& read) const {
  const std::string& text = document_->text;
  std::size_t at = past_blanks(*document_, begin_ + 1);
  if (text[at] == closer) return;
  while (true) {
    at = past_blanks(*document_, read(at));
    if (text[at] == closer) return;
    if (text[at] != ',') fail_json(*document_, at, fmt::format("',' or '{}'", closer));
    at = past_blanks(*document_, at + 1);
  }
}

std::string JsonPart::key_text() const {
  const std::size_t end = end_of_json_string(*document_, key_);
  if (end - key_ > most_json_key_bytes)
    fail(origin(), "this key is longer than the limit of {} bytes", most_json_key_bytes);
  return parse_span(*document_, key_, end).get<std::string>();
}

JsonPart::Members JsonPart::members() const {
  Members members;
  std::set<std::string> keys;
  if (!is_object()) return members;
  walk('}', [&](std::size_t at) {
    if (document_->text[at] != '"') fail_json(*document_, at, "a key in quotes");
    const std::size_t colon = past_blanks(*document_, end_of_json_string(*document_, at));
    if (document_->text[colon] != ':') fail_json(*document_, colon, "':'");
    const JsonPart value(*document_, at, past_blanks(*document_, colon + 1));
    const std::string& key = members.emplace_back(value.key_text(), value).first;
    if (!keys.insert(key).second) fail(value.origin(), "\"{}\" is given twice", key);
    if (members.size() > most_json_keys)
      fail(origin(), "this has more than the limit of {} keys", most_json_keys);
    return value.end_;
  });
  return members;
}

std::optional<JsonPart> JsonPart::find(std::string_view key) const {
  for (const auto& [name, value] : members()) {
    if (name == key) return value;
  }
  return std::nullopt;
}

JsonPart JsonPart::at(std::string_view key) const {
  if (const auto value = find(key)) return *value;
  throw std::out_of_range(fmt::format("\"{}\" is missing", key));
}

void JsonPart::for_each_item(const std::function<void(const JsonPart&)>& visit) const {
  if (document_->text[begin_] != '[') throw std::out_of_range("a list is missing");
  walk(']', [&](std::size_t at) {
    const JsonPart item(*document_, at, at);
    visit(item);
    return item.end_;
  });
}

nlohmann::json JsonPart::parse() const {
  if (const std::size_t most = usable_memory() / 128; end_ - begin_ > most) {
    fail(origin(),
         "this entry is larger than the limit of {} MB, 1/128 of the memory that this run may use",
         most >> 20);
  }
  return parse_span(*document_, begin_, end_);
}

SavedJson SavedJson::read(const std::filesystem::path& file, const Origin& asked_at) {
  check_saved_size(file);
  std::string bytes = read_bytes(file, asked_at, std::min(most_result_bytes, most_saved_bytes()));
  // Decoding takes several copies, and no editor has saved so long a file in another encoding.
  if (bytes.size() <= usable_memory() / 16) bytes = decode_text(std::move(bytes), {file.string()});
  return {file.string(), std::move(bytes)};
}

JsonPart SavedJson::root() const {
  const std::size_t begin = past_blanks(*this, 0);
  const JsonPart whole(*this, begin, begin);
  if (text.size() <= most_bytes_checked_whole) parse_span(*this, 0, text.size());
  if (const std::size_t rest = past_blanks(*this, whole.end_); rest < text.size())
    fail_json(*this, rest, "the end");
  return whole;
}

}  // namespace firmgrid
