#include "files/text_file.hpp"

#include <iconv.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <memory>
#include <optional>
#include <system_error>

#include "files/file_guard.hpp"

namespace firmgrid {
namespace {

using namespace std::string_view_literals;

/// The length of `bytes` as UTF-8, if they are in this encoding. Appends them to any `text`.
std::optional<std::size_t> convert(std::string_view bytes, const std::string& encoding,
                                   std::string* text) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string piece(1 << 16, '\0');
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  std::size_t length = 0;
  for (std::size_t made = 1; in_left > 0 && made > 0; length += made) {
    char* out = piece.data();
    std::size_t out_left = piece.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    made = piece.size() - out_left;
    if (text != nullptr) text->append(piece, 0, made);
  }
  iconv_close(converter);
  return in_left == 0 ? std::optional(length) : std::nullopt;
}

/// Measures first, as the worst case is three times the bytes.
std::optional<std::string> converted(std::string_view bytes, const std::string& encoding,
                                     const Origin& file) {
  const auto length = convert(bytes, encoding, nullptr);
  if (!length) return std::nullopt;
  if (*length > most_file_bytes)
    fail(file, "as UTF-8, the file is larger than the limit of {} MB", most_file_bytes >> 20);
  std::string text;
  text.reserve(*length);
  convert(bytes, encoding, &text);
  return text;
}

/// By its mark or, without one, by the zero bytes that stand beside ASCII letters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  const std::string_view head = bytes.substr(0, 400);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros.at(i % 2) += head[i] == 0 ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] > head.size() / 3) return "UTF-16LE";
  return zeros[1] == 0 && zeros[0] > head.size() / 3 ? "UTF-16BE" : nullptr;
}

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// Western text has a stray accent or "²", too little to detect anything from. Other scripts come
/// in runs.
std::string from_code_page(std::string_view bytes, const Origin& file) {
  const auto* run = std::search_n(bytes.begin(), bytes.end(), 4, false,
                                  [](char c, bool ascii) { return is_ascii(c) == ascii; });
  if (run != bytes.end()) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), run, std::min<std::size_t>(bytes.end() - run, 1 << 16));
    uchardet_data_end(detector.get());
    const std::string found = uchardet_get_charset(detector.get());
    if (auto text = found.empty() ? std::nullopt : converted(bytes, found, file))
      return std::move(*text);
  }
  if (auto text = converted(bytes, "WINDOWS-1252", file)) return std::move(*text);
  return converted(bytes, "ISO-8859-1", file).value_or("");
}

bool is_utf8(std::string_view bytes) {
  const std::size_t first = std::ranges::find_if_not(bytes, is_ascii) - bytes.begin();
  if (first == bytes.size()) return true;
  const auto last = std::find_if_not(bytes.rbegin(), bytes.rend(), is_ascii).base();
  return convert({bytes.begin() + first, last}, "UTF-8", nullptr).has_value();
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    // Python's csv module, on Windows, doubles the carriage return.
    if (text[i] == '\r' && (text[i + 1] == '\n' || text.compare(i, 3, "\r\r\n") == 0)) continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, const Origin& asked_at,
                       std::size_t most_bytes) {
  const std::string what = asked_at.file == file.string() ? "the file" : file.string();
  std::error_code unknown;
  if (std::filesystem::is_directory(file, unknown)) {
    fail(asked_at, "cannot read {}: it is a folder", what);
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) fail(asked_at, "cannot read {}: {}", what, std::generic_category().message(errno));
  InputLog::note(file);
  const std::size_t size = std::filesystem::file_size(file, unknown);
  const auto check = [&](std::size_t bytes) {
    if (bytes > most_bytes)
      fail({file.string()}, "the file is larger than the limit of {} MB", most_bytes >> 20);
  };
  std::string bytes;
  // A pipe has no size, and is read in pieces.
  for (std::size_t piece = unknown ? 1 << 20 : size + 1; stream; piece = 1 << 20) {
    const std::size_t have = bytes.size();
    check(unknown ? have : std::max(have, size));
    bytes.resize(have + piece);
    stream.read(bytes.data() + have, static_cast<std::streamsize>(piece));
    bytes.resize(have + stream.gcount());
  }
  if (stream.bad()) fail(asked_at, "cannot read {} to its end", what);
  return bytes;
}

std::string decode_text(std::string bytes, const Origin& file, Warnings* warnings) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = converted(bytes, encoding, file);
    if (!text) fail(file, "the file starts as {} but is damaged; save it as UTF-8", encoding);
    bytes = std::move(*text);
  }
  if (bytes.find('\0') != std::string::npos) {
    fail(file, "this is not a plain text file; save it as UTF-8 text");
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (!is_utf8(bytes)) {
    bytes = from_code_page(bytes, file);
    if (warnings != nullptr)
      warnings->push_back(located(
          file, "this is not UTF-8, so its letters beyond ASCII are a guess; save it as UTF-8"));
  }
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end of a DOS file.
  unify_line_ends(bytes);
  return bytes;
}

std::string read_text(const std::filesystem::path& file, const Origin& asked_at,
                      std::size_t most_bytes) {
  return decode_text(read_bytes(file, asked_at, most_bytes), {file.string()});
}

}  // namespace firmgrid
