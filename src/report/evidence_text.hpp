// The evidence in words, for the terminal and the page alike. Each is empty where there is none.
#pragma once

#include "assess/outcome.hpp"
#include "report/text_table.hpp"

namespace firmgrid {

using Sentences = std::vector<std::string>;

/// "the 365 test days (out of sample)".
std::string judged_on(const Outcome& outcome);

Sentences ac_sentences(const Outcome& outcome);
Sentences tightening_sentences(const Outcome& outcome);
Sentences time_order_sentences(const Outcome& outcome);
Sentences outage_sentences(const Outcome& outcome);
/// A name, a figure and a remark.
std::vector<TextRow> figure_rows(const Outcome& outcome);

/// All of them, and any tuning, as parts of the summary.
std::string evidence_text(const Outcome& outcome);

}  // namespace firmgrid
