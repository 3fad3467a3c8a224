// The method of a first case, by the study in docs/robust-planning.md.
#pragma once

#include "case/study.hpp"

namespace firmgrid {

class StarterMethod {
 public:
  /// `study` is the case without its method.
  StarterMethod(const Study& study, bool off_grid);

  /// Its tables, below the reason as a comment.
  [[nodiscard]] std::string toml() const;
  /// For the terminal.
  [[nodiscard]] std::string advice() const;

 private:
  bool hedges_ = false;
  std::string reason_;
};

}  // namespace firmgrid
