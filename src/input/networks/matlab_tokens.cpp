#include "input/networks/matlab_tokens.hpp"

#include <algorithm>
#include <cctype>

#include "base/origin.hpp"
#include "base/text.hpp"

namespace firmgrid::matlab {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }
char at(std::string_view text, std::size_t i) { return i < text.size() ? text[i] : '\0'; }

std::size_t number_length(std::string_view text) {
  std::size_t n = 0;
  while (is_digit(at(text, n))) ++n;
  if (at(text, n) == '.' && !text.substr(n).starts_with("...")) ++n;
  while (is_digit(at(text, n))) ++n;
  if (at(text, n) == 'e' || at(text, n) == 'E') {
    n += at(text, n + 1) == '+' || at(text, n + 1) == '-' ? 2 : 1;
  }
  while (is_word(at(text, n))) ++n;  // Whatever clings to a number makes it a bad one.
  return n;
}

class Splitter {
 public:
  explicit Splitter(const std::string& file) : origin_{file} {}

  void read_line(std::string_view text) {
    ++origin_.line;
    if (trim(text) == "%{") ++comment_depth_;
    if (comment_depth_ > 0) {
      if (trim(text) == "%}") --comment_depth_;
      return;
    }
    for (bool after_space = true; !text.empty() && text[0] != '%' && text[0] != '#';) {
      if (text.starts_with("...")) return;
      if (text[0] == ' ' || text[0] == '\t') {
        text.remove_prefix(1);
        after_space = true;
        continue;
      }
      const Token token = first_token(text, after_space);
      text.remove_prefix(token.spelling.size());
      add(token);
      after_space = false;
    }
    add({.spelling = ";", .line = origin_.line});
  }

  std::vector<Statement> finish() {
    if (!open_lines_.empty()) {
      fail({origin_.file, open_lines_.back()}, "a bracket opens here and is never closed");
    }
    add({.spelling = ";", .line = origin_.line});
    return std::move(statements_);
  }

 private:
  [[nodiscard]] Token first_token(std::string_view text, bool after_space) const {
    Token token{.line = origin_.line, .after_space = after_space};
    std::size_t length = 1;
    if (is_digit(text[0]) || (text[0] == '.' && is_digit(at(text, 1)))) {
      token.kind = Token::Kind::number;
      length = number_length(text);
    } else if (is_word(text[0])) {
      token.kind = Token::Kind::name;
      while (is_word(at(text, length))) ++length;
    } else if (text[0] == '"' || (text[0] == '\'' && (after_space || !follows_value()))) {
      token.kind = Token::Kind::text;
      length = text_length(text);
    } else if (text.starts_with(".*") || text.starts_with("./") || text.starts_with(".^")) {
      length = 2;
    }
    if (token.kind != Token::Kind::text && length > longest_name)
      fail(origin_, "a name or a number is longer than the limit of {} characters", longest_name);
    token.spelling = text.substr(0, length);
    return token;
  }

  /// Straight after a value, a quote transposes it.
  [[nodiscard]] bool follows_value() const {
    if (current_.empty()) return false;
    const Token& last = current_.back();
    return last.kind != Token::Kind::symbol || last.is(")") || last.is("]") || last.is("'");
  }

  [[nodiscard]] std::size_t text_length(std::string_view text) const {
    std::size_t end = 0;
    while (at(text, end) == text[0]) {  // A doubled quote stands for itself.
      end = text.find(text[0], end + 1);
      if (end == std::string_view::npos) fail(origin_, "a quote opens here and is never closed");
      ++end;
    }
    return end;
  }

  void add(const Token& token) {
    if (token.is("(") || token.is("[") || token.is("{")) open_lines_.push_back(token.line);
    if (open_lines_.size() > 64) fail(origin_, "brackets are nested more than 64 deep");
    if (token.is(")") || token.is("]") || token.is("}")) {
      if (open_lines_.empty()) fail(origin_, "\"{}\" closes no bracket", token.spelling);
      open_lines_.pop_back();
    }
    if (!open_lines_.empty() || (!token.is(";") && !token.is(","))) {
      if (++tokens_ > most_tokens)
        fail(origin_, "the script has more than the limit of {} numbers, names and signs",
             most_tokens);
      current_.push_back(token);
    } else if (!current_.empty()) {
      if (statements_.size() == most_statements)
        fail(origin_, "the script has more than the limit of {} statements", most_statements);
      statements_.push_back(std::exchange(current_, {}));
    }
  }

  Origin origin_;
  int comment_depth_ = 0;
  int tokens_ = 0;
  std::vector<int> open_lines_;
  Statement current_;
  std::vector<Statement> statements_;
};

}  // namespace

std::vector<Statement> split_statements(std::string_view source, const std::string& file) {
  Splitter splitter(file);
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = source.find('\n', start);
    splitter.read_line(source.substr(start, end - start));
  }
  return splitter.finish();
}

}  // namespace firmgrid::matlab
