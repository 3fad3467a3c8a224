#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace firmgrid {

/// A method's own part of a result, ready for each place in which it is shown.
struct Findings {
  using Json = nlohmann::ordered_json;

  Json measure = Json::object();  ///< Members of `result.json`: on how it weighs the cost,
  Json checks = Json::object();   ///< and on its own tests of the plan.
  Json timings = Json::object();  ///< Members of the result's `solver`.
  std::string appendix;           ///< A long last member, with a closer layout of its own.
  Json page = Json::object();     ///< Data for the page's scripts.

  std::string cost_remark;                    ///< Follows "costs 5 EUR a year".
  std::string premium_name = "risk premium";  ///< Of what its measure adds to the mean.
  std::string text;                           ///< Follows the costs in the summary.
  std::vector<std::string> broken_limits;
  std::string evidence_title;
  std::vector<std::string> evidence;  ///< Sentences, for the summary and the page's answer.
};

}  // namespace firmgrid
