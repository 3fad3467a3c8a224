#include "input/tables/stamp_spelling.hpp"

#include <algorithm>
#include <string>

#include "base/text.hpp"

namespace firmgrid {
namespace {

/// From 1; 0 if the word names no month in English, German, French, Spanish, Italian or Dutch.
int month_named(const std::string& word) {
  constexpr std::array<std::string_view, 12> names{
      "january januar janvier enero gennaio januari jänner",
      "february februar février fevrier febrero febbraio februari",
      "march märz mrz maerz mars marzo maart mrt",
      "april avril abril aprile",
      "may mai mayo maggio mei",
      "june juni juin junio giugno",
      "july juli juillet julio luglio",
      "august août aout agosto augustus",
      "september septembre septiembre settembre",
      "october oktober octobre octubre ottobre",
      "november novembre noviembre",
      "december dezember décembre diciembre dicembre"};
  for (int month = 0; word.size() >= 3 && month < 12; ++month) {
    const std::size_t at = names.at(month).find(" " + word);
    if (names.at(month).starts_with(word) || at != std::string_view::npos) return month + 1;
  }
  return 0;
}

bool is_weekday(const std::string& word) {
  constexpr std::string_view names =
      " monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch"
      " donnerstag freitag samstag sonntag";
  return word.size() >= 2 && names.find(" " + word) != std::string_view::npos;
}

/// In minutes.
std::optional<int> offset_named(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, int>, 24> offsets{
      {{"wet", 0},    {"west", 60},  {"bst", 60},   {"cet", 60},   {"mez", 60},   {"cest", 120},
       {"mesz", 120}, {"eet", 120},  {"eest", 180}, {"est", -300}, {"edt", -240}, {"cst", -360},
       {"cdt", -300}, {"mst", -420}, {"mdt", -360}, {"pst", -480}, {"pdt", -420}, {"hst", -600},
       {"aest", 600}, {"aedt", 660}, {"awst", 480}, {"nzst", 720}, {"nzdt", 780}, {"jst", 540}}};
  const auto* found = std::ranges::find(offsets, word, [](auto& entry) { return entry.first; });
  return found == offsets.end() ? std::nullopt : std::optional(found->second);
}

class StampParser {
 public:
  explicit StampParser(std::string_view text) : text_(text) {}

  std::optional<Spelling> parse() {
    if (!starts_with_time() && !take_date()) return std::nullopt;
    if (text_.empty()) return out_;
    const bool dated = out_.form != DateForm::absent;
    const bool compact = dated && (take("T") || take("t") || take(":") || digit_next());
    if (dated && !compact && !skip(" ,_") && !take("-")) return std::nullopt;
    if (dated && take("- ")) {
      // A range of dates, or a dash between date and time.
      if (!starts_with_time()) return parse_spelling(text_) ? std::optional(out_) : std::nullopt;
    }
    if (dated) take("at ");
    return take_time(compact) && take_suffixes() ? std::optional(out_) : std::nullopt;
  }

 private:
  bool take(std::string_view prefix) { return take_prefix(text_, prefix); }
  [[nodiscard]] bool digit_next() const { return !text_.empty() && is_digit(text_[0]); }
  [[nodiscard]] int digits_next() const {
    return static_cast<int>(std::ranges::find_if_not(text_, is_digit) - text_.begin());
  }

  bool skip(std::string_view marks) {
    const std::size_t before = text_.size();
    while (!text_.empty() && marks.find(text_[0]) != std::string_view::npos) text_.remove_prefix(1);
    return text_.size() < before;
  }

  int take_number(int digits) {
    int value = 0;
    for (; digits > 0 && digit_next(); --digits, text_.remove_prefix(1))
      value = 10 * value + (text_[0] - '0');
    return value;
  }

  std::string take_word() {
    const auto* end = std::ranges::find_if_not(text_, [](unsigned char c) {
      return (c | 0x20) - 'a' + 0U < 26 || (c >= 0x80 && c <= 0xC3);
    });
    const std::string_view word(text_.begin(), end);
    text_.remove_prefix(word.size());
    return lowercase(word);
  }

  [[nodiscard]] bool starts_with_time() const {
    const int digits = digits_next();
    if (digits < 1 || digits > 2) return false;
    const std::string_view rest = text_.substr(digits);
    if (rest.starts_with(':') || (rest.starts_with('h') && rest.size() == 3)) return true;
    const std::string word = rest.size() <= 3 ? lowercase(trim(rest)) : "";
    return word == "am" || word == "pm";
  }

  bool take_date() {
    if (digit_next()) return take_date_from_number();
    std::string word = take_word();
    if (month_named(word) == 0 && is_weekday(word) && skip(" ,.")) {
      if (digit_next()) return take_date_from_number();
      word = take_word();
    }
    const int month = month_named(word);
    skip(" ./-");
    if (month == 0 || digits_next() < 1 || digits_next() > 2) return false;
    const int day = take_number(2);
    take("st") || take("nd") || take("rd") || take("th");
    return finish_named_date(month, day);
  }

  bool finish_named_date(int month, int day) {
    out_.form = DateForm::settled;
    out_.date = {0, month, day};
    const std::string_view before = text_;
    skip(" ,./-");
    const int digits = digits_next();
    if (starts_with_time() && before.starts_with(' ')) {
      text_ = before;
      return true;
    }
    if (digits != 2 && digits != 4) return false;
    out_.date[0] = digits == 2 ? full_year(take_number(2)) : take_number(4);
    return true;
  }

  /// The separator, or 0.
  char take_date_mark() {
    if (take("年") || take("月")) return '-';
    const char mark = text_.empty() ? '\0' : text_[0];
    if (mark != '-' && mark != '/' && mark != '.') return 0;
    text_.remove_prefix(1);
    if (mark == '.') take(" ");
    return mark;
  }

  bool take_date_from_number() {
    const int length = digits_next();
    if (length >= 8) {
      out_.form = DateForm::settled;
      out_.date = {take_number(4), take_number(2), take_number(2)};
      return length % 2 == 0 && out_.date[0] >= 1900 && out_.date[1] <= 12 && out_.date[2] <= 31;
    }
    if (length == 3 || length > 4) return false;
    const int first = take_number(4);
    const char mark = take_date_mark();
    if (mark == 0) take(" ");
    if (!digit_next()) return take_date_from_month(first, length == 4);
    if (mark == 0 || digits_next() > 2) return false;
    const int second = take_number(2);
    out_.dotted = mark == '.';
    const bool third = take_date_mark() == mark && !starts_with_time();
    if (!third) {
      out_.form = DateForm::year_last;
      out_.date = {first, second, 0};
      if (out_.dotted && digit_next()) text_ = {text_.data() - 1, text_.size() + 1};
      return length <= 2 && text_.starts_with(' ');
    }
    const int digits = digits_next();
    out_.date = {first, second, take_number(4)};
    take("日") || (out_.dotted && take("."));
    out_.form = length == 4   ? DateForm::settled
                : digits == 4 ? DateForm::year_last
                              : DateForm::short_year;
    return length == 4 ? digits == 1 || digits == 2 : digits == 2 || digits == 4;
  }

  bool take_date_from_month(int first, bool first_is_year) {
    const int month = month_named(take_word());
    if (month == 0) return false;
    if (!first_is_year) return finish_named_date(month, first);
    skip(" ./-");
    out_.form = DateForm::settled;
    out_.date = {first, month, take_number(2)};
    return out_.date[2] > 0;
  }

  bool take_time(bool compact) {
    const int digits = digits_next();
    if (digits == 0 || (digits > 2 && (digits % 2 != 0 || digits > 6))) return false;
    const bool bare_hour = compact || starts_with_time();
    int hours = take_number(2);
    int minutes = 0;
    int seconds = 0;
    if (digits > 2 || take(":") || take(".") || take("h")) {
      if (digits_next() < 2 || (digits > 2 && !compact)) return false;
      minutes = take_number(2);
      if (take(":") || digit_next() || take(".")) seconds = take_number(2);
      // To the nearest second: a spreadsheet's 00:59:59.997 is one o'clock.
      if (seconds > 59) return false;
      if ((take(".") || take(",")) && take_number(1) >= 5) ++seconds;
      skip("0123456789");
    } else if (!bare_hour) {
      return false;
    }
    if (!take_half_of_day(hours) || minutes > 59) return false;
    out_.seconds = 3600 * hours + 60 * minutes + seconds;
    return *out_.seconds <= 86400;
  }

  bool take_half_of_day(int& hours) {
    if (text_.size() < 2) return true;
    const std::string_view before = text_;
    take(" ") || take("\u202F");
    std::string word = take_word();
    if ((word == "a" || word == "p") && (take(".m.") || take(". m."))) word += 'm';
    if (word != "am" && word != "pm") {
      text_ = before;
      return true;
    }
    const bool valid = hours <= 12;
    hours = hours % 12 + (word == "pm" ? 12 : 0);
    return valid;
  }

  bool take_offset() {
    const int sign = take("-") ? -1 : take("+") ? 1 : 0;
    if (sign == 0 || !digit_next()) return false;
    const int hours = take_number(2);
    take(":");
    const int minutes = take_number(2);
    out_.utc_offset = sign * (3600 * hours + 60 * minutes);
    out_.named_offset = false;
    return hours <= 14 && minutes <= 59;
  }

  bool take_range_end() {
    // Each part is parsed afresh, so a cell of many would recurse.
    const auto end = text_.size() < 60 ? parse_spelling(trim(text_)) : std::nullopt;
    if (!end) return false;
    out_.until = end->seconds;
    if (out_.zone.empty()) out_.zone = end->zone;
    if (!out_.utc_offset && !end->named_offset) out_.utc_offset = end->utc_offset;
    return true;
  }

  bool take_suffixes() {
    while (skip(" ()*"), !text_.empty()) {
      const bool dated = out_.form != DateForm::absent;
      if (take("- ") || take("–") || take("to ") || take("/") || (!dated && take("-")))
        return take_range_end();
      if (text_[0] == '+' || text_[0] == '-') {
        if (!take_offset()) return false;
      } else if (take("[")) {
        return out_.utc_offset && text_.ends_with(']');
      } else if (!take_zone_word()) {
        return false;
      }
    }
    return true;
  }

  bool take_zone_word() {
    std::string word = take_word();
    if (const auto minutes = offset_named(word)) {
      if (take("/")) return !(out_.zone = zone_of_clock_pair(word + "/" + take_word())).empty();
      out_.named_offset |= !out_.utc_offset;
      out_.utc_offset = out_.utc_offset.value_or(60 * *minutes);
    } else if (word == "z" || word == "utc" || word == "gmt") {
      out_.utc_offset = out_.utc_offset.value_or(0);
    } else {
      // The order of the rows already tells the two passes of a repeated hour apart.
      return word == "uhr" || word == "h" || word == "dst" || word == "a" || word == "b";
    }
    return true;
  }

  std::string_view text_;
  Spelling out_;
};

}  // namespace

std::optional<Spelling> parse_spelling(std::string_view text) {
  return text.size() <= 100 ? StampParser(text).parse() : std::nullopt;
}

std::string_view zone_of_clock_pair(std::string_view lowercase_text) {
  const auto names = [&](std::string_view winter, std::string_view summer) {
    return contains(lowercase_text, winter) && contains(lowercase_text, summer);
  };
  if (names("cet", "cest") || names("mez", "mesz")) return "Europe/Berlin";
  if (names("eet", "eest")) return "Europe/Athens";
  if (names("wet", "west")) return "Europe/Lisbon";
  return names("gmt", "bst") ? "Europe/London" : "";
}

}  // namespace firmgrid
