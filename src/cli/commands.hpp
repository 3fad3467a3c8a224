#pragma once

#include <optional>
#include <string>
#include <vector>

#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

enum ExitStatus { done = 0, failed = 1, bad_input = 2, no_feasible_plan = 3, short_of_gap = 4 };

struct Arguments {
  std::string case_file;
  std::vector<std::string> overrides;
  std::vector<std::string> variations;
  std::vector<std::string> methods;
  std::string plan_file;
  std::string input_file;
  std::optional<std::string> out;
  std::optional<std::string> mps_file;
  std::optional<std::string> checkpoint;
  bool resume = false;
  bool confine = false;
  bool json = false;
  bool markdown = false;
  FrontierOptions frontier;
  InspectOptions inspect;
  StarterFiles starter;
};

ExitStatus check_command(const Arguments& arguments);
ExitStatus plan_command(const Arguments& arguments);
ExitStatus evaluate_command(const Arguments& arguments);
ExitStatus frontier_command(const Arguments& arguments);
ExitStatus compare_command(const Arguments& arguments);
ExitStatus init_command(const Arguments& arguments);
ExitStatus inspect_command(const Arguments& arguments);
ExitStatus powerflow_command(const Arguments& arguments);
ExitStatus schema_command(const Arguments& arguments);
ExitStatus sweep_command(const Arguments& arguments);

}  // namespace firmgrid
