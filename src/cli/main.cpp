#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {
namespace {

constexpr const char* epilogue =
    "Exit status: 0 done, 2 bad input, 3 no feasible plan, 4 stopped short of the gap\n"
    "(the best plan so far is still written), 1 anything else.";

/// Takes one value each time, so that it does not swallow the case.
CLI::Option* repeatable(CLI::Option* option) {
  return option->expected(1)->allow_extra_args(false)->multi_option_policy(
      CLI::MultiOptionPolicy::TakeAll);
}

CLI::App* add_case_command(CLI::App& app, const char* name, const char* purpose,
                           Arguments& arguments) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->add_option("CASE", arguments.case_file, "The case, a TOML file")
      ->required()
      ->type_name("");
  repeatable(
      command->add_option("--set", arguments.overrides,
                          "Override a key, such as method.name=deterministic; may be repeated"))
      ->type_name("KEY=VALUE");
  command->add_flag("--json", arguments.json,
                    "Print JSON alone and, without --out, write no results");
  return command;
}

int run(int argc, char** argv) {
  CLI::App app(
      "Firmgrid says what to build in a grid, where and how large, so that the plan holds\n"
      "on days that it has never seen.",
      "firmgrid");
  app.footer(epilogue);
  app.set_version_flag("--version", "firmgrid " + version());
  app.require_subcommand(0, 1);
  Arguments arguments;
  CLI::App* check = add_case_command(
      app, "check", "Validate a case and show what it holds, without solving", arguments);
  CLI::App* plan = add_case_command(app, "plan", "Choose what to build, and test it", arguments);
  CLI::App* evaluate = add_case_command(app, "evaluate", "Price and test a given plan", arguments);
  evaluate
      ->add_option("--plan", arguments.plan_file, "A JSON file with a \"plan\", such as a result")
      ->required()
      ->type_name("FILE");
  plan->add_option("--out", arguments.out, "Where to write the results (CASE-result)")
      ->type_name("DIR");
  evaluate->add_option("--out", arguments.out, "Where to write the results (CASE-evaluation)")
      ->type_name("DIR");
  CLI::App* sweep =
      add_case_command(app, "sweep", "Plan at several settings, into one table", arguments);
  repeatable(sweep->add_option("--vary", arguments.variations,
                               "A key and its values; several give every combination"))
      ->required()
      ->type_name("KEY=V1,V2,...");
  sweep->add_option("--out", arguments.out, "Where to write the table (CASE-sweep)")
      ->type_name("DIR");
  for (CLI::App* command : {check, plan}) {
    command->add_option("--write-mps", arguments.mps_file, "Also export the extensive form")
        ->type_name("FILE");
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  }
  if (check->parsed()) return check_command(arguments);
  if (plan->parsed()) return plan_command(arguments);
  if (sweep->parsed()) return sweep_command(arguments);
  if (evaluate->parsed()) return evaluate_command(arguments);
  fmt::print(stderr, "{}", app.help());
  return bad_input;
}

int complain(const char* message, ExitStatus status) {
  std::fflush(stdout);
  std::fprintf(stderr, "error: %s\n", message);
  return status;
}

}  // namespace
}  // namespace firmgrid

int main(int argc, char** argv) {
  using namespace firmgrid;
  try {
    const int status = run(argc, argv);
    return std::fflush(stdout) == 0 ? status : complain("cannot write to standard output", failed);
  } catch (const InputError& error) {
    return complain(error.what(), bad_input);
  } catch (const InfeasibleError& error) {
    return complain(error.what(), no_feasible_plan);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", failed);
  } catch (const std::exception& error) {
    return complain(error.what(), failed);
  }
}
