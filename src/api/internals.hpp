// What the command and the Python module need beyond the public interface.
#pragma once

#include <map>

#include "firmgrid/firmgrid.hpp"
#include "results/result_folder.hpp"

namespace firmgrid {

/// A case that need not be in files.
struct CaseSource {
  std::filesystem::path file;
  std::optional<std::string> text;  ///< In place of the file's.
  std::vector<std::string> overrides;
  std::map<std::string, std::string> attachments;  ///< The contents of files that it names.
  /// In place of the simulator's program: from its input to its output. May throw.
  std::function<std::string(const std::string&)> simulator;
  CaseOptions options;

  [[nodiscard]] std::shared_ptr<const Study> study() const;
};

/// All the files of one command. An empty path is not used.
struct CommandFiles {
  ResultKind kind = ResultKind::plan;
  std::filesystem::path folder;
  std::filesystem::path plan_file;  ///< Given for an evaluation.
  std::filesystem::path checkpoint;
  std::filesystem::path mps_file;
};

struct Internals {
  static Case load(const CaseSource& source);

  /// Refuses now what would be refused once the case is solved.
  static void check_files(const Case& study, const CommandFiles& files);
  /// Checks the `folder`, unless it is empty, before it plans any point.
  static Sweep sweep(const CaseSource& source, const std::vector<std::string>& variations,
                     const RunOptions& options, const std::filesystem::path& folder);

  /// The checkpoint that is this case's, at or beside the `named` one.
  static std::optional<std::filesystem::path> checkpoint_of(const Case& study,
                                                            const std::filesystem::path& named);

  /// The manual's page on the keys of a case.
  static std::string reference();

  /// They refer to the answer.
  static ResultFiles files(const Result& result);
  static ResultFiles files(const Sweep& sweep);
  static ResultFiles files(const Comparison& comparison);
};

}  // namespace firmgrid
