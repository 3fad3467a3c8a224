#include "input/tables/titles.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/text.hpp"

namespace firmgrid {
namespace {

/// Where the last bracket that holds a unit opens and closes.
std::optional<std::pair<std::size_t, std::size_t>> unit_bracket(std::string_view title) {
  for (std::size_t open = std::min<std::size_t>(title.size(), 500); open-- > 0;) {
    if (title[open] != '(' && title[open] != '[') continue;
    const std::size_t close = title.find(title[open] == '(' ? ')' : ']', open);
    if (close != std::string_view::npos && is_unit(title.substr(open + 1, close - open - 1)))
      return std::pair(open, close);
  }
  return std::nullopt;
}

std::vector<std::string> words_in(std::string_view title) {
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < title.size(); ++i) {
    const bool capital_follows = i > 0 && title[i] <= 'Z' && title[i - 1] >= 'a';
    if ((!is_letter(title[i]) || capital_follows) && !words.back().empty()) words.emplace_back();
    if (is_letter(title[i])) words.back() += lowercase(title.substr(i, 1));
  }
  return words;
}

}  // namespace

std::string folded(std::string_view title) {
  std::string result;
  while (!title.empty()) {
    if (take_prefix(title, "\u00A0") || take_prefix(title, "°") || take_prefix(title, "º"))
      continue;
    if (take_prefix(title, "²")) {
      result += '2';
    } else if (title.size() > 1 && title[0] == '\xC3' &&
               static_cast<unsigned char>(title[1]) <= 0x9E) {
      result += {title[0], static_cast<char>(title[1] + 0x20)};  // À to Þ
      title.remove_prefix(2);
    } else {
      if (is_letter(title[0]) || is_digit(title[0]) || static_cast<unsigned char>(title[0]) >= 0x80)
        result += title[0];
      title.remove_prefix(1);
    }
  }
  return lowercase(result);
}

bool has_word(std::string_view title, std::string_view words) {
  const std::vector<std::string_view> wanted = split(words, ' ');
  return std::ranges::any_of(words_in(title),
                             [&](auto& word) { return std::ranges::count(wanted, word) > 0; });
}

bool is_one_of(std::string_view title, std::string_view names) {
  return std::ranges::count(split(names, ' '), folded(title)) > 0;
}

std::string_view unbracketed(std::string_view text) {
  const bool bracketed = text.size() > 1 && ((text.front() == '(' && text.back() == ')') ||
                                             (text.front() == '[' && text.back() == ']'));
  return bracketed ? trim(text.substr(1, text.size() - 2)) : text;
}

bool is_unit(std::string_view text) {
  text = unbracketed(text);
  if (text.size() > 20) return false;
  const std::string name = folded(text);
  const bool price = contains(text, "/") && (name.ends_with("kwh") || name.ends_with("mwh"));
  return power_unit_named(text) || price || text == "%" ||
         is_one_of(
             name,
             "wm2 kwm2 whm2 kwhm2 whrm2 kwhrm2 jm2 kjm2 mjm2 jcm2 mjhr mjm2hr mjm2h btuhrft2 "
             "btuft2hr btuft2 mjm2day kwhm2day kwhrm2day ms ms1 kmh kmhr mph kn kt knots c f k "
             "degc degf degreecelsius pu kvar mvar kva mva wkwp kwkwp");
}

std::string unit_in(std::string_view title) {
  if (const auto bracket = unit_bracket(title))
    return std::string(
        trim(title.substr(bracket->first + 1, bracket->second - bracket->first - 1)));
  const std::size_t mark = title.find_last_of(" _-");
  const std::string_view last = title.substr(mark + 1);
  if (contains(last, "/") && is_unit(last)) return std::string(last);
  // "price per kWh" and "eur_mwh" are no energies, and a lone "W" may be the west.
  const bool rate = has_word(title, "per pro price preis rate cost tariff eur usd gbp ct cents");
  if (power_unit_named(last) && rate) return fmt::format("a price/{}", last);
  if (power_unit_named(last) && (last.size() > 1 || mark != std::string_view::npos))
    return std::string(last);
  const std::string_view first = title.substr(0, title.find_first_of(" _-/"));
  return first.size() > 1 && !rate && power_unit_named(first) && !contains(title, "/m")
             ? std::string(first)
             : "";
}

std::string_view bare_title(std::string_view title) {
  const auto bracket = unit_bracket(title);
  return bracket && bracket->first > 0 ? trim(title.substr(0, bracket->first)) : title;
}

std::optional<PowerUnit> power_unit_named(std::string_view unit) {
  std::string name = lowercase(trim(unit));
  const bool per_interval = name.ends_with('h');
  if (per_interval) name.pop_back();
  constexpr std::array names{"w", "kw", "mw", "gw"};
  const auto* found = std::ranges::find(names, name);
  if (found == names.end()) return std::nullopt;
  return PowerUnit{std::pow(1000.0, static_cast<double>(found - names.begin() - 1)), per_interval};
}

}  // namespace firmgrid
