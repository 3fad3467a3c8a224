#pragma once

#include "operation/day_program.hpp"

namespace firmgrid {

/// A stretch of steps as a program that does not wrap around: it starts from what the stretch
/// before it left, and a generator can be held on or off.
///
/// All that is set through inputs, which follow those of the series, so any day solver can run it.
class Window {
 public:
  /// A generator with a minimum load.
  struct Engine {
    int quantity = 0;
    int dump = 0;      ///< The quantity that wastes what it must give but nobody can take.
    double least = 0;  ///< Its output when it runs.
    int first_input = 0;
    bool must_run = false;  ///< Whether a minimum output keeps it on.
  };
  enum class Commitment { free, on, off };
  /// What a store's energy is worth as the stretch ends, below a level and above it.
  struct Aim {
    double level = 0;
    double value_below = 0;
    double value_above = 0;
  };

  /// Without the study's quotas. To shed a load that has no price is the last resort.
  Window(const Study& study, const Scale& scale, const Sizes& sizes, int steps);

  /// The same steps as a day of the plan: with its true prices, and wrapping around.
  [[nodiscard]] const DayProgram& plain() const { return plain_; }
  /// Has the plain program's variables first.
  [[nodiscard]] const DayProgram& program() const { return program_; }
  [[nodiscard]] const std::vector<Engine>& engines() const { return engines_; }

  /// The inputs for these series, after a stretch that ended at `step` of the dispatch `before`.
  [[nodiscard]] Inputs inputs(Inputs series, const std::vector<double>& before, int step) const;
  /// As a load at the slack bus, in the program's units.
  void set_losses(Inputs& inputs, int step, double losses) const {
    inputs[first_loss_ + step] = losses;
  }
  /// For a store that carries over. No value is so high that load is shed for it.
  void set_aim(Inputs& inputs, int store, const Aim& aim) const;
  static void commit(Inputs& inputs, const Engine& engine, int step, Commitment commitment);

 private:
  void unwrap();
  void add_engine(int quantity, double least, const Sizes& sizes);
  void add_aim(const Store& store);
  void break_ties(double last_resort);
  Affine new_input() { return Affine({.input = inputs_++}); }

  DayProgram plain_;
  DayProgram program_;
  int first_loss_ = 0;
  int inputs_ = 0;
  std::vector<std::pair<int, int>>
      carried_;  ///< A quantity, and the input that holds its last value.
  std::vector<Engine> engines_;
  std::vector<int> first_aim_inputs_;  ///< By store.
};

}  // namespace firmgrid
