#include "cli/commands.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>

#include "cli/progress_printer.hpp"
#include "firmgrid/firmgrid.hpp"

namespace firmgrid {
namespace {

namespace fs = std::filesystem;

std::atomic<std::int64_t> interrupted_at_ms = 0;

void on_interrupt(int signal) {
  const std::int64_t now = 1 + std::chrono::duration_cast<std::chrono::milliseconds>(
                                   std::chrono::steady_clock::now().time_since_epoch())
                                   .count();
  if (std::int64_t first = 0; !interrupted_at_ms.compare_exchange_strong(first, now)) {
    // Tools such as timeout send one signal twice: to the process, and to its group.
    if (now - first < 250) return;
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    return;
  }
  constexpr std::string_view note = "\nFinishing with the best plan so far. Ctrl-C again quits.\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, note.data(), note.size());
}

void print_warnings(const std::vector<std::string>& warnings, std::size_t first = 0) {
  for (std::size_t i = first; i < warnings.size(); ++i) {
    fmt::print(stderr, "warning: {}\n", warnings[i]);
  }
}

Case load(const Arguments& arguments) {
  Case study(arguments.case_file, arguments.overrides);
  print_warnings(study.warnings());
  return study;
}

/// Checked before solving, so that a long run is not lost to a slip in the path.
std::optional<fs::path> output_folder(const Arguments& arguments, std::string_view suffix) {
  if (arguments.json && !arguments.out) return std::nullopt;
  const fs::path folder =
      arguments.out.value_or(fs::path(arguments.case_file).stem().string() + std::string(suffix));
  fs::path existing = fs::absolute(folder.empty() ? "." : folder);
  for (std::error_code ignored; !fs::exists(existing, ignored);) existing = existing.parent_path();
  if (!fs::is_directory(existing) || access(existing.c_str(), W_OK) != 0) {
    throw InputError(
        fmt::format("cannot write results to {}: {} is not a folder that can be written",
                    folder.string(), existing.string()));
  }
  return folder;
}

/// Runs a search with its progress shown, and with Ctrl-C as the sign to finish.
template <class Search>
auto watched(const Search& search) {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  ProgressPrinter printer;
  auto result = search(RunOptions{[&](const Progress& progress) { printer.update(progress); },
                                  [] { return interrupted_at_ms != 0; }});
  printer.finish();
  return result;
}

/// `warned` of its warnings have been printed already.
template <class Answer>
ExitStatus deliver(const Answer& result, std::size_t warned, const std::optional<fs::path>& folder,
                   bool json) {
  // The files come first, as a closed pipe would end the program; but a full disk must not hide
  // the answer.
  std::exception_ptr failure;
  try {
    if (folder) result.write(*folder);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  print_warnings(result.warnings(), warned);
  fmt::print("{}", json ? result.json() : result.summary());
  if (failure) std::rethrow_exception(failure);
  if (folder && !json) fmt::print("Results are in {}; open report.html there.\n", folder->string());
  const bool complete = result.status() == Status::optimal ||
                        result.status() == Status::evaluated ||
                        result.status() == Status::heuristic;
  return complete ? done : short_of_gap;
}

}  // namespace

ExitStatus check_command(const Arguments& arguments) {
  const Case study = load(arguments);
  if (arguments.mps_file) study.write_mps(*arguments.mps_file);
  fmt::print("{}", arguments.json ? study.json() : study.summary());
  return done;
}

ExitStatus plan_command(const Arguments& arguments) {
  const Case study = load(arguments);
  const auto folder = output_folder(arguments, "-result");
  if (arguments.mps_file) study.write_mps(*arguments.mps_file);
  const fs::path checkpoint = arguments.checkpoint ? fs::path(*arguments.checkpoint)
                              : folder             ? *folder / "checkpoint.bin"
                                                   : "";
  if (std::error_code ignored; !arguments.resume && fs::exists(checkpoint, ignored))
    fmt::print(stderr, "warning: starting afresh; --resume would go on from {}\n",
               checkpoint.string());
  const Result result = watched([&](RunOptions options) {
    options.checkpoint = checkpoint;
    options.resume = arguments.resume;
    return study.plan(options);
  });
  const ExitStatus status = deliver(result, study.warnings().size(), folder, arguments.json);
  if (std::error_code ignored; status == done) {
    fs::remove(checkpoint, ignored);
  } else if (fs::exists(checkpoint, ignored)) {
    fmt::print(stderr, "--resume goes on from {}\n", checkpoint.string());
  }
  return status;
}

ExitStatus evaluate_command(const Arguments& arguments) {
  const Case study = load(arguments);
  const auto folder = output_folder(arguments, "-evaluation");
  return deliver(study.evaluate(arguments.plan_file), study.warnings().size(), folder,
                 arguments.json);
}

ExitStatus sweep_command(const Arguments& arguments) {
  const auto folder = output_folder(arguments, "-sweep");
  const Sweep sweep = watched([&](const RunOptions& options) {
    return Sweep(arguments.case_file, arguments.variations, arguments.overrides, options);
  });
  return deliver(sweep, 0, folder, arguments.json);
}

ExitStatus frontier_command(const Arguments& arguments) {
  const Case study = load(arguments);
  const auto folder = output_folder(arguments, "-frontier");
  const Sweep frontier = watched(
      [&](const RunOptions& options) { return study.frontier(arguments.frontier, options); });
  return deliver(frontier, study.warnings().size(), folder, arguments.json);
}

ExitStatus compare_command(const Arguments& arguments) {
  const Case study = load(arguments);
  const auto folder = output_folder(arguments, "-comparison");
  const Comparison comparison =
      watched([&](const RunOptions& options) { return study.compare(arguments.methods, options); });
  return deliver(comparison, study.warnings().size(), folder, arguments.json);
}

ExitStatus init_command(const Arguments& arguments) {
  const std::string file = arguments.case_file.empty()
                               ? arguments.starter.example.value_or("case") + ".toml"
                               : arguments.case_file;
  const Case study = write_starter_case(file, arguments.starter);
  print_warnings(study.warnings());
  fmt::print("{1}\nWrote {0}. Read it, put in your own prices, and run: firmgrid plan {0}\n", file,
             study.summary());
  return done;
}

ExitStatus inspect_command(const Arguments& arguments) {
  const Inspection inspection(arguments.input_file, arguments.inspect);
  print_warnings(inspection.warnings());
  fmt::print("{}", arguments.json ? inspection.json() : inspection.summary());
  return done;
}

ExitStatus powerflow_command(const Arguments& arguments) {
  const PowerFlow flow(arguments.input_file);
  print_warnings(flow.warnings());
  fmt::print("{}", arguments.json ? flow.json() : flow.summary());
  return done;
}

}  // namespace firmgrid
