#include "report/page.hpp"

#include <fmt/format.h>

#include "files/json_text.hpp"
#include "report/page_assets.hpp"
#include "report/page_data.hpp"

namespace firmgrid {
namespace {

constexpr const char* skeleton = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>Firmgrid report</title>
<style>{}</style>
</head>
<body>
<main><noscript>This report draws itself with JavaScript. The files beside it hold the same figures.</noscript></main>
<script type="application/json" id="data">{}</script>
<script>{}</script>
<script>{}</script>
</body>
</html>
)";

/// The user's text reaches the page only as JSON, without any "<" that could end its element, and
/// the scripts put it into text nodes alone.
std::string page_of(nlohmann::ordered_json data, std::string_view kind, const Study& study) {
  data.update({{"kind", kind},
               {"name", study.name},
               {"currency", study.currency},
               {"unit", study.power_unit},
               {"version", version()}});
  std::string escaped;
  for (const char c : json_text(data, -1)) {
    if (c == '<') {
      escaped += "\\u003c";
    } else {
      escaped += c;
    }
  }
  return fmt::format(fmt::runtime(skeleton), page_style, escaped, chart_library, page_script);
}

}  // namespace

std::string result_page(const Outcome& outcome) {
  return page_of(page_data(outcome), "result", *outcome.study);
}

std::string table_page(std::string_view kind, const Study& study, const std::string& document,
                       const std::string& text) {
  return page_of({{"table", nlohmann::ordered_json::parse(document)}, {"summary", text}}, kind,
                 study);
}

}  // namespace firmgrid
