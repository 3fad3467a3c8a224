// What the plan tells an operator about the stores that carry over. Seeing only a day or two ahead,
// an operator would otherwise empty a seasonal store at the first chance.
#pragma once

#include "assess/replay.hpp"
#include "operation/window.hpp"

namespace firmgrid {

/// By store of the program, and then by step of one day after another. A store that does not carry
/// over has no entries.
using StoreGuide = std::vector<std::vector<Window::Aim>>;

/// `trained` are the training days' runs, with their stores' values. A day that is among them gets
/// its own levels and values. Any other gets the mean of those in its season, and nothing of its
/// own future.
StoreGuide guide_for(const History& history, const DayProgram& program,
                     const std::vector<DayRun>& trained, const Scenarios& days);

}  // namespace firmgrid
