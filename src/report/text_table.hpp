// Figures and tables for the terminal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace firmgrid {

/// With thousands separators, and at least four significant digits: "1,214,885", "0.2558".
std::string figure(double value);
/// "0.0012%", "3.4%".
std::string percent(double share);
/// "1 day", "730 days".
std::string counted(int number, std::string_view thing, std::string_view plural = "");

/// "1,214,885 EUR".
std::string money_in_words(double amount, std::string_view currency);
/// As indented lines of at most 100 characters.
std::string wrapped(std::string_view sentence);

using TextRow = std::vector<std::string>;

/// Indented rows in columns. `alignment` has an 'l' or an 'r' for each column.
std::string text_table(const std::vector<TextRow>& rows, std::string_view alignment);

}  // namespace firmgrid
