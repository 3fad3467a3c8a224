#include "input/case/case_size.hpp"

#include <algorithm>

#include "base/input_limits.hpp"
#include "base/origin.hpp"
#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

/// The length of the TOML string or comment at the front of `text`.
std::size_t inert_length(std::string_view text) {
  if (text[0] == '#') return std::min(text.find('\n'), text.size());
  const bool multiline = text.starts_with(R"(""")") || text.starts_with("'''");
  const std::string_view quote = text.substr(0, multiline ? 3 : 1);
  for (std::size_t i = quote.size(); i < text.size(); ++i) {
    if (text[i] == '\\' && quote[0] == '"') {
      ++i;
    } else if (text[i] == quote[0] && text.substr(i).starts_with(quote)) {
      // A string of several lines may end in quotes of its own.
      return multiline ? std::min(text.find_first_not_of(quote[0], i), text.size()) : i + 1;
    }
  }
  return text.size();
}

}  // namespace

void check_case_size(std::string_view text, const std::string& file) {
  if (std::ranges::count(text, '\n') > most_rows)
    fail({file}, "the case is longer than the limit of {} lines", most_rows);
  int values = 0;
  int parts = 0;
  int dots = 0;  // In a key, each opens a table under a key of its own.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' || c == '\'' || c == '#') i += inert_length(text.substr(i)) - 1;
    if (c == '.') ++dots;
    if (c == ',') ++values;
    if (c == '=' || c == '[' || c == '{') ++parts;
    if (c == '=' || c == ']') parts += dots;
    if (c == '=' || c == ']' || c == ',' || c == '\n') dots = 0;
    if (values <= most_case_values && parts <= most_case_parts) continue;
    const Origin here{file, 1 + static_cast<int>(std::ranges::count(text.substr(0, i), '\n'))};
    if (parts > most_case_parts)
      fail(here, "the case has more than the limit of {} keys, tables and lists", most_case_parts);
    fail(here, "the case has more than the limit of {} values; put long series in a file",
         most_case_values);
  }
}

void check_study_size(const Study& study) {
  const int assets = count(outlines_of(study));
  const int buses = count(study.network.buses);
  const std::int64_t a_day = std::int64_t{std::max(assets, buses)} * study.history.steps;
  const std::string things = fmt::format("{} {} times {} steps", std::max(assets, buses),
                                         assets >= buses ? "assets" : "buses", study.history.steps);
  if (a_day > most_asset_steps_a_day)
    fail({study.file},
         "{} pass the limit of {} for one period; take shorter periods or longer steps", things,
         most_asset_steps_a_day);
  const int days = count(study.train) + count(study.test) + count(study.stress) +
                   count(study.stress_test) + study.days_to_generate;
  if (a_day * days > most_asset_steps)
    fail({study.file}, "{} times {} days pass the limit of {}; take fewer days or longer steps",
         things, days, most_asset_steps);
}

}  // namespace firmgrid
