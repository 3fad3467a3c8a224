#include "cli/commands.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>

#include "api/internals.hpp"
#include "api/starter.hpp"
#include "base/text.hpp"
#include "cli/progress_printer.hpp"
#include "files/file_guard.hpp"
#include "files/file_size_limit.hpp"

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
    fmt::print(stderr, "warning: {}\n", terminal_text(warnings[i]));
  }
}

void print_answer(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size()) return;
  const int error = errno;
  throw std::system_error(error, std::generic_category(),
                          "cannot write to standard output" + file_size_note(error));
}

template <class Answer>
void print_answer(const Answer& answer, bool json) {
  print_answer(json ? answer.json() : terminal_text(answer.summary()));
}

/// Checked before solving, so that a long run is not lost to a slip in the path. Empty if no
/// results are to be written.
fs::path output_folder(const Arguments& arguments, std::string_view suffix) {
  if (arguments.json && !arguments.out) return {};
  const fs::path named =
      arguments.out.value_or(fs::path(arguments.case_file).stem().string() + std::string(suffix));
  fs::path folder = without_detour(named.empty() ? "." : named);
  std::error_code ignored;
  // Such a link may have come with the case.
  if (arguments.confine && !arguments.out && fs::is_symlink(folder, ignored)) {
    throw InputError(fmt::format(
        "{}: this run is confined, and its folder is a link to elsewhere; name one with --out",
        folder.string()));
  }
  fs::path existing = fs::absolute(folder);
  while (!fs::exists(fs::symlink_status(existing, ignored))) existing = existing.parent_path();
  if (!fs::is_directory(existing, ignored) || access(existing.c_str(), W_OK) != 0) {
    throw InputError(
        fmt::format("cannot write results to {}: {} is not a folder that can be written",
                    folder.string(), existing.string()));
  }
  return folder;
}

CaseSource source_of(const Arguments& arguments, const fs::path& folder) {
  return {.file = arguments.case_file,
          .overrides = arguments.overrides,
          .options = {arguments.confine ? std::optional(folder) : std::nullopt}};
}

Case load(const Arguments& arguments, const fs::path& folder) {
  Case study = Internals::load(source_of(arguments, folder));
  print_warnings(study.warnings());
  return study;
}

Case load_for(const Arguments& arguments, const CommandFiles& files) {
  Case study = load(arguments, files.folder);
  Internals::check_files(study, files);
  return study;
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
ExitStatus deliver(const Answer& result, std::size_t warned, const fs::path& folder, bool json) {
  // The files come first, as a closed pipe would end the program; but a full disk must not hide
  // the answer.
  std::exception_ptr failure;
  try {
    if (!folder.empty()) result.write(folder);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  print_warnings(result.warnings(), warned);
  print_answer(result, json);
  if (failure) std::rethrow_exception(failure);
  if (!folder.empty() && !json)
    fmt::print("Results are in {}; open report.html there.\n", terminal_text(folder.string()));
  const bool complete = result.status() == Status::optimal ||
                        result.status() == Status::evaluated ||
                        result.status() == Status::heuristic;
  return complete ? done : short_of_gap;
}

}  // namespace

ExitStatus check_command(const Arguments& arguments) {
  const Case study = load(arguments, {});
  if (arguments.mps_file) study.write_mps(*arguments.mps_file);
  print_answer(study, arguments.json);
  return done;
}

ExitStatus plan_command(const Arguments& arguments) {
  const fs::path folder = output_folder(arguments, "-result");
  const fs::path checkpoint = arguments.checkpoint ? fs::path(*arguments.checkpoint)
                              : folder.empty()     ? ""
                                                   : folder / "checkpoint.bin";
  const Case study = load_for(
      arguments,
      {.folder = folder, .checkpoint = checkpoint, .mps_file = arguments.mps_file.value_or("")});
  if (arguments.mps_file) study.write_mps(*arguments.mps_file);
  if (const auto saved = Internals::checkpoint_of(study, checkpoint); saved && !arguments.resume)
    print_warnings({"starting afresh; --resume would go on from " + saved->string()});
  const Result result = watched([&](RunOptions options) {
    options.checkpoint = checkpoint;
    options.resume = arguments.resume;
    return study.plan(options);
  });
  const ExitStatus status = deliver(result, study.warnings().size(), folder, arguments.json);
  const auto saved = Internals::checkpoint_of(study, checkpoint);
  if (std::error_code ignored; saved && status == done) {
    fs::remove(*saved, ignored);
  } else if (saved) {
    fmt::print(stderr, "--resume goes on from {}\n", terminal_text(saved->string()));
  }
  return status;
}

ExitStatus evaluate_command(const Arguments& arguments) {
  const fs::path folder = output_folder(arguments, "-evaluation");
  const Case study = load_for(arguments, {.folder = folder, .plan_file = arguments.plan_file});
  return deliver(study.evaluate(arguments.plan_file), study.warnings().size(), folder,
                 arguments.json);
}

ExitStatus sweep_command(const Arguments& arguments) {
  const fs::path folder = output_folder(arguments, "-sweep");
  const Sweep sweep = watched([&](const RunOptions& options) {
    return Internals::sweep(source_of(arguments, folder), arguments.variations, options, folder);
  });
  return deliver(sweep, 0, folder, arguments.json);
}

ExitStatus frontier_command(const Arguments& arguments) {
  const fs::path folder = output_folder(arguments, "-frontier");
  const Case study = load_for(arguments, {ResultKind::frontier, folder});
  const Sweep frontier = watched(
      [&](const RunOptions& options) { return study.frontier(arguments.frontier, options); });
  return deliver(frontier, study.warnings().size(), folder, arguments.json);
}

ExitStatus compare_command(const Arguments& arguments) {
  const fs::path folder = output_folder(arguments, "-comparison");
  const Case study = load_for(arguments, {ResultKind::comparison, folder});
  const Comparison comparison =
      watched([&](const RunOptions& options) { return study.compare(arguments.methods, options); });
  return deliver(comparison, study.warnings().size(), folder, arguments.json);
}

ExitStatus init_command(const Arguments& arguments) {
  const std::string file = arguments.case_file.empty()
                               ? arguments.starter.example.value_or("case") + ".toml"
                               : arguments.case_file;
  const auto [study, advice] = write_starter(file, arguments.starter);
  print_warnings(study.warnings());
  fmt::print("{1}\nWrote {0}. Read it, put in your own prices, and run: firmgrid plan {0}\n", file,
             study.summary() + advice);
  return done;
}

ExitStatus inspect_command(const Arguments& arguments) {
  const Inspection inspection(arguments.input_file, arguments.inspect);
  print_warnings(inspection.warnings());
  print_answer(inspection, arguments.json);
  return done;
}

ExitStatus powerflow_command(const Arguments& arguments) {
  const PowerFlow flow(arguments.input_file);
  print_warnings(flow.warnings());
  print_answer(flow, arguments.json);
  return done;
}

ExitStatus schema_command(const Arguments& arguments) {
  print_answer(arguments.markdown ? Internals::reference() : schema());
  return done;
}

}  // namespace firmgrid
