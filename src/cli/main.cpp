#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstring>

#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cluster/launch.hpp"
#include "files/file_size_limit.hpp"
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

/// The commands, each with what runs it.
class Commands {
 public:
  using Run = ExitStatus (*)(const Arguments&);

  explicit Commands(CLI::App& app) : app_(app) {
    add_inspect();
    add_init();
    add_mps(add_for_case("check", "Validate a case and show what it holds, without solving",
                         check_command));
    add_plan();
    add_for_case("evaluate", "Price and test a given plan", evaluate_command, "CASE-evaluation")
        ->add_option("--plan", arguments_.plan_file,
                     "A JSON file with a \"plan\", such as a result")
        ->required()
        ->type_name("FILE");
    repeatable(add_for_case("sweep", "Plan at several settings, into one table", sweep_command,
                            "CASE-sweep")
                   ->add_option("--vary", arguments_.variations,
                                "A key and its values; several give every combination"))
        ->required()
        ->type_name("KEY=V1,V2,...");
    CLI::App* frontier = add_for_case("frontier", "Trace capital cost against operating cost",
                                      frontier_command, "CASE-frontier");
    frontier->add_option("--points", arguments_.frontier.points, "How many budgets (20)")
        ->type_name("N");
    frontier->add_flag("--test", arguments_.frontier.tested,
                       "Also run each plan on the test and stress days");
    repeatable(add_for_case("compare", "Judge every method on the same unseen days",
                            compare_command, "CASE-comparison")
                   ->add_option("--methods", arguments_.methods,
                                "Only these, such as deterministic,stochastic"))
        ->delimiter(',')
        ->type_name("A,B,...");
    CLI::App* powerflow =
        add("powerflow", "Solve the AC power flow of a network file", powerflow_command);
    powerflow
        ->add_option("NETWORK", arguments_.input_file,
                     "A MATPOWER case, pandapower JSON, or tables of buses and lines")
        ->required()
        ->type_name("");
    powerflow->add_flag("--json", arguments_.json, "Print JSON alone");
    add("schema", "Print a JSON Schema of case files, for editors and forms", schema_command)
        ->add_flag("--markdown", arguments_.markdown,
                   "Print the manual's reference of the keys instead");
  }

  /// Runs the command that was parsed.
  [[nodiscard]] ExitStatus run() const {
    for (const auto& [command, runner] : runners_) {
      if (command->parsed()) return runner(arguments_);
    }
    fmt::print(stderr, "{}", app_.help());
    return bad_input;
  }

 private:
  CLI::App* add(const char* name, const char* purpose, Run runner) {
    return runners_.emplace_back(app_.add_subcommand(name, purpose), runner).first;
  }

  void add_plan() {
    CLI::App* command =
        add_for_case("plan", "Choose what to build, and test it", plan_command, "CASE-result");
    add_mps(command);
    command
        ->add_option("--checkpoint", arguments_.checkpoint,
                     "Where a long run saves its work (checkpoint.bin among the results)")
        ->type_name("FILE");
    command->add_flag("--resume", arguments_.resume, "Go on from the checkpoint, if there is one");
  }

  void add_inspect() {
    CLI::App* command =
        add("inspect", "Say what is understood of a series or network file", inspect_command);
    command->add_option("FILE", arguments_.input_file, "As it was downloaded")
        ->required()
        ->type_name("");
    command->add_option("--column", arguments_.inspect.column, "Only this column")
        ->type_name("NAME");
    command
        ->add_option("--zone", arguments_.inspect.zone,
                     "Of stamps that name none, such as Europe/Paris")
        ->type_name("ZONE");
    repeatable(command->add_option("--set", arguments_.inspect.settings,
                                   "How to read it, such as date_order=day-first"))
        ->type_name("KEY=VALUE");
    command->add_flag("--json", arguments_.json, "Print JSON alone");
  }

  void add_init() {
    StarterFiles& files = arguments_.starter;
    CLI::App* command =
        add("init", "Write a first case, from your files or from an example", init_command);
    command->add_option("CASE", arguments_.case_file, "The file to write (case.toml)")
        ->type_name("");
    command->add_option("--load", files.load, "Demand")->type_name("FILE[:COLUMN]");
    command->add_option("--solar", files.solar, "Solar output, or weather")
        ->type_name("FILE[:COLUMN]");
    command->add_option("--wind", files.wind, "Wind output, or weather")
        ->type_name("FILE[:COLUMN]");
    command->add_option("--price", files.price, "Prices of the grid")->type_name("FILE[:COLUMN]");
    command->add_option("--network", files.network, "A network file")->type_name("FILE");
    command->add_option("--zone", files.zone, "The local clock, such as Europe/Paris")
        ->type_name("ZONE");
    command->add_flag("--off-grid", files.off_grid, "Diesel in place of a grid");
    repeatable(
        command->add_option("--set", files.settings, "A key of a series, such as load.unit=kWh"))
        ->type_name("KEY=VALUE");
    command
        ->add_option("--example", files.example,
                     "village (the default), feeder, hydrogen, campus, siting, island, windfarm or "
                     "minimum-load")
        ->type_name("NAME");
  }

  /// With the default `folder` of its results, if it writes any.
  CLI::App* add_for_case(const char* name, const char* purpose, Run runner,
                         const char* folder = nullptr) {
    CLI::App* command = add(name, purpose, runner);
    command->add_option("CASE", arguments_.case_file, "The case, a TOML file")
        ->required()
        ->type_name("");
    repeatable(
        command->add_option("--set", arguments_.overrides,
                            "Override a key, such as method.name=deterministic; may be repeated"))
        ->type_name("KEY=VALUE");
    command->add_flag("--json", arguments_.json,
                      "Print JSON alone and, without --out, write no results");
    command->add_flag("--confine", arguments_.confine,
                      "Refuse to run programs, or to write outside the output folder");
    if (folder != nullptr)
      command
          ->add_option("--out", arguments_.out,
                       fmt::format("Where to write the results ({})", folder))
          ->type_name("DIR");
    return command;
  }

  void add_mps(CLI::App* command) {
    command->add_option("--write-mps", arguments_.mps_file, "Also export the extensive form")
        ->type_name("FILE");
  }

  CLI::App& app_;
  Arguments arguments_;
  std::vector<std::pair<CLI::App*, Run>> runners_;
};

int run(int argc, char** argv) {
  CLI::App app(
      "Firmgrid says what to build in a grid, where and how large, so that the plan holds\n"
      "on days that it has never seen.",
      "firmgrid");
  app.footer(epilogue);
  app.set_version_flag("--version", "firmgrid " + version());
  app.require_subcommand(0, 1);
  Commands commands(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  }
  return commands.run();
}

int complain(std::string_view message, ExitStatus status) {
  std::fflush(stdout);
  std::fprintf(stderr, "error: %s\n", terminal_text(message).c_str());
  return status;
}

int run_and_report(int argc, char** argv) {
  try {
    const int status = run(argc, argv);
    if (std::fflush(stdout) == 0) return status;
    const int error = errno;
    return complain(fmt::format("cannot write to standard output{}: {}", file_size_note(error),
                                std::strerror(error)),
                    failed);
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

}  // namespace
}  // namespace firmgrid

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // So that a write fails, and says why.
  std::string command_line;
  for (int i = 1; i < argc; ++i) command_line.append(argv[i]) += '\0';
  return firmgrid::run_on_ranks(command_line, [&] { return firmgrid::run_and_report(argc, argv); });
}
