#include "report/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// Counts characters, not the bytes of UTF-8.
std::size_t width_of(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80; });
}

}  // namespace

std::string figure(double value) {
  const double size = std::abs(value);
  if (!std::isfinite(value)) return "-";
  if (value == 0) return "0";
  if (size < 999.95) return fmt::format("{:.4g}", value);
  std::string digits = fmt::format("{:.0f}", size);
  for (int at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) digits.insert(at, ",");
  return value < 0 ? "-" + digits : digits;
}

std::string percent(double share) {
  if (!std::isfinite(share)) return "-";
  if (share < 1e-9) return "0%";
  return fmt::format("{:.{}f}%", 100 * share,
                     std::max(0, static_cast<int>(-1 - std::floor(std::log10(share)))));
}

std::string counted(int number, std::string_view thing, std::string_view plural) {
  if (number != 1 && !plural.empty()) return fmt::format("{} {}", figure(number), plural);
  return fmt::format("{} {}{}", figure(number), thing, number == 1 ? "" : "s");
}

std::string text_table(const std::vector<TextRow>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const TextRow& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], width_of(row[c]));
  }
  std::string text;
  for (const TextRow& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::string padding(widths[c] - width_of(row[c]), ' ');
      if (widths[c] > 0) line += "  " + (alignment[c] == 'l' ? row[c] + padding : padding + row[c]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string money_in_words(double amount, std::string_view currency) {
  return fmt::format("{}{}{}", figure(amount), currency.empty() ? "" : " ", currency);
}

std::string wrapped(std::string_view sentence) {
  constexpr std::size_t width = 98;
  std::string text;
  while (!sentence.empty()) {
    const std::size_t end = sentence.size() <= width
                                ? sentence.size()
                                : std::min(sentence.rfind(' ', width), sentence.size());
    text += fmt::format("  {}\n", sentence.substr(0, end));
    sentence.remove_prefix(std::min(end + 1, sentence.size()));
  }
  return text;
}

}  // namespace firmgrid
