#include "case/keys.hpp"

#include <algorithm>

#include "case/build_keys.hpp"

namespace firmgrid {

const KeyTable* table_in(const std::vector<ValueForm>& forms) {
  for (const ValueForm& form : forms) {
    if (const KeyTable* table = form.table != nullptr ? form.table : table_in(form.items))
      return table;
  }
  return nullptr;
}

KeyType operator|(KeyType first, const KeyType& second) {
  first.forms.insert(first.forms.end(), second.forms.begin(), second.forms.end());
  return first;
}

namespace takes {
namespace {

using Kind = ValueForm::Kind;

KeyType only(ValueForm form) { return {{std::move(form)}}; }
Range between(double least, double most) { return {least, most, false, false, ""}; }

}  // namespace

KeyType number(const Range& range) { return only({Kind::number, range}); }
KeyType whole(int least, int most) { return only({Kind::whole, between(least, most)}); }
KeyType flag() { return only({Kind::flag}); }
KeyType text() { return only({Kind::text}); }
KeyType one_of(std::span<const std::string_view> names) {
  return only({.kind = Kind::choice, .words = {names.begin(), names.end()}});
}
KeyType one_of(std::initializer_list<std::string_view> names) {
  return only({.kind = Kind::choice, .words = names});
}
KeyType word(std::string_view word) { return only({.kind = Kind::word, .words = {word}}); }
KeyType price(const Range& range) { return only({Kind::price, range}); }
KeyType profile() { return only({Kind::profile}); }
KeyType series() { return only({Kind::series}); }
KeyType file() { return only({Kind::file}); }
KeyType command() { return only({Kind::command}); }
KeyType build() { return only({.kind = Kind::build, .table = &build_keys}); }
KeyType points(int least, std::string_view x, const Range& x_range, std::string_view y,
               const Range& y_range) {
  return only(
      {Kind::points, between(least, infinity), {x, y}, (number(x_range) | number(y_range)).forms});
}
KeyType off() { return only({Kind::off}); }
KeyType bus() { return only({Kind::bus}); }
KeyType date() { return only({Kind::date}); }
KeyType table(const KeyTable& keys) { return only({.kind = Kind::table, .table = &keys}); }
KeyType list(const KeyType& item, int least) {
  return only({.kind = Kind::list, .range = between(least, infinity), .items = item.forms});
}
KeyType map(const KeyType& item) { return only({.kind = Kind::map, .items = item.forms}); }

}  // namespace takes

KeyDefault KeyDefault::required(std::string_view why) {
  KeyDefault absent = told(why);
  absent.is_required = true;
  return absent;
}

KeyDefault KeyDefault::told(std::string_view wording) {
  KeyDefault absent;
  absent.wording = wording;
  return absent;
}

KeyDefault KeyDefault::by_format(KeyDefault first, const KeyDefault& second) {
  first.in_format_2 = second.value;
  return first;
}

std::vector<const Key*> KeyTable::all() const {
  std::vector<const Key*> keys;
  keys.reserve(rows.size());
  for (const Key& key : rows) keys.push_back(&key);
  for (const KeyTable* part : parts) {
    for (const Key* key : part->all()) {
      if (find(key->name) == key) keys.push_back(key);
    }
  }
  return keys;
}

const Key* KeyTable::find(std::string_view name) const {
  if (const auto own = std::ranges::find(rows, name, &Key::name); own != rows.end()) return &*own;
  for (const KeyTable* part : parts) {
    if (const Key* key = part->find(name)) return key;
  }
  return nullptr;
}

std::vector<const KeyTable*> KeyTable::tables() const {
  std::vector<const KeyTable*> found{this};
  const auto add = [&](const KeyTable* table) {
    if (table == nullptr) return;
    for (const KeyTable* inner : table->tables()) {
      if (std::ranges::count(found, inner) == 0) found.push_back(inner);
    }
  };
  for (const KeyTable* part : parts) add(part);
  for (const Key& key : rows) {
    for (const ValueForm& form : key.type.forms) add(table_in({form}));
  }
  return found;
}

std::unique_ptr<Section> Section::section(std::string_view key) const {
  return section(key, *table_in(row(key).type.forms));
}

void Section::require(std::string_view key, std::string_view why) const {
  if (!has(key)) fail(origin(), "{} is missing{}{}", path(key), why.empty() ? "" : ": ", why);
}

}  // namespace firmgrid
