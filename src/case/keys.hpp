// The keys of a case file. Each is one row of one table, which drives its reading and validation,
// the fingerprints, the JSON Schema and the manual's reference:
//
//   const KeysOf<Storage> keys{"storage", "What it is for.", {
//       {"soc_min", &Storage::soc_min, takes::number(any_share), "", 0, "Of the energy"},
//       {"hours", takes::number(positive), "h", {}, "Ties new energy to new power"}}};
//
//   Storage storage = section.read(keys);  // Every row that names a field.
//   auto hours = section.get<std::optional<double>>("hours");
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "case/assets.hpp"

namespace firmgrid {

/// The values that a number may take, and how to say so.
struct Range {
  double low;
  double high;
  bool low_open;
  bool high_open;
  const char* wording;
};

inline constexpr Range any_number{-infinity, infinity, true, true, "a finite number"};
inline constexpr Range not_negative{0, infinity, false, true, "a finite number, not negative"};
inline constexpr Range limit_or_inf{0, infinity, false, false, "a number, not negative"};
inline constexpr Range positive{0, infinity, true, true, "a positive number"};
inline constexpr Range any_share{0, 1, false, false, "from 0 to 1"};
inline constexpr Range positive_share{0, 1, true, false, "above 0 and at most 1"};
inline constexpr Range share_below_one{0, 1, false, true, "at least 0 and below 1"};

struct KeyTable;

/// One way in which a key's value may be written. `takes` makes them.
struct ValueForm {
  enum class Kind {
    number,
    whole,
    flag,
    off,
    text,
    choice,
    word,
    price,
    profile,
    series,
    file,
    command,
    bus,
    date,
    points,
    build,
    table,
    list,
    map
  };

  Kind kind = Kind::number;
  Range range = any_number;             ///< Of a number; of a list or points, how many.
  std::vector<std::string_view> words;  ///< The choices, or what a point's two numbers are.
  std::vector<ValueForm> items;         ///< Of a list, a map or a point.
  const KeyTable* table = nullptr;
};

/// The forms that a key takes, joined by `|`. A value that fits none is refused as the first.
struct KeyType {
  std::vector<ValueForm> forms;
};

/// The table that a key takes, alone or in a list or map; null if it takes none.
const KeyTable* table_in(const std::vector<ValueForm>& forms);

KeyType operator|(KeyType first, const KeyType& second);

/// After each, what it is read as.
namespace takes {
KeyType number(const Range& range);                                    // double
KeyType whole(int least, int most = std::numeric_limits<int>::max());  // int
KeyType flag();                                                        // bool
KeyType text();                                                        // std::string
/// With or without its hyphens. Read as the enumerator, position or name.
KeyType one_of(std::span<const std::string_view> names);
KeyType one_of(std::initializer_list<std::string_view> names);
/// Exactly this, such as "auto". It reads as if the key were absent; `Section::says` tells.
KeyType word(std::string_view word);
KeyType price(const Range& range = any_number);  // Price
/// A series that scales a power, and so is never negative. Read as its index.
KeyType profile();
/// Likewise, but of something other than power.
KeyType series();
KeyType file();     // std::filesystem::path
KeyType command();  // std::vector<std::string>
KeyType build();    // Build
/// At least `least` pairs of numbers. Read as `Points`.
KeyType points(int least, std::string_view x, const Range& x_range, std::string_view y,
               const Range& y_range);
// These are left to the section's own reader.
KeyType off();  // Only `false`.
KeyType bus();
KeyType date();
KeyType table(const KeyTable& keys);
KeyType list(const KeyType& item, int least = 0);
/// A table whose keys the user chooses.
KeyType map(const KeyType& item);
}  // namespace takes

/// What holds if a key is absent: a value, or with `{}` nothing.
struct KeyDefault {
  using Value = std::variant<std::monostate, double, bool, std::string_view>;

  Value value;
  std::string_view wording;  ///< For the manual; if required, the reason.
  bool is_required = false;
  Value in_format_2;  ///< If that has another.

  KeyDefault() = default;
  KeyDefault(double number) : value(number) {}
  KeyDefault(int number) : value(static_cast<double>(number)) {}
  KeyDefault(bool flag) : value(flag) {}
  KeyDefault(const char* text) : value(std::string_view(text)) {}

  static KeyDefault required(std::string_view why = "");
  /// No value: the field keeps its own, or the reader works one out, as `wording` tells the user.
  static KeyDefault told(std::string_view wording);
  static KeyDefault by_format(KeyDefault first, const KeyDefault& second);

  [[nodiscard]] bool depends_on_format() const { return in_format_2.index() > 0; }
  [[nodiscard]] const Value& in_format(int format) const {
    return format >= 2 && depends_on_format() ? in_format_2 : value;
  }
};

/// `no` is for how hard to search and where files are: a run may resume after those change. It
/// holds for every key of that name.
enum class Fingerprinted { yes, no };

struct Key {
  std::string_view name;
  KeyType type;
  std::string_view unit;
  KeyDefault absent;
  std::string_view meaning;  ///< In the manual's Markdown.
  Fingerprinted fingerprinted = Fingerprinted::yes;
};

struct KeyTable {
  std::string_view title;  ///< Its heading in the manual. Without one, its rows join its owner's.
  std::string_view about;
  std::vector<Key> rows;
  std::vector<const KeyTable*> parts;  ///< Whose keys stand in the same section.

  /// Its own, and then those of its parts. Of several with one name, the first.
  [[nodiscard]] std::vector<const Key*> all() const;
  [[nodiscard]] const Key* find(std::string_view name) const;
  /// Those that its keys take, and theirs, and its parts; each once, and itself first.
  [[nodiscard]] std::vector<const KeyTable*> tables() const;
};

using Points = std::vector<std::array<double, 2>>;

struct NumberRow {
  std::vector<double> numbers;
  Origin origin;
};

template <class Owner>
struct KeysOf;

/// One table of a case file. Naming a key that has no row, or reading it as a type that its row
/// does not give, is a fault of the program and throws.
class Section {
 public:
  virtual ~Section() = default;

  [[nodiscard]] virtual bool has(std::string_view key) const = 0;
  /// Whether the key holds exactly this text.
  [[nodiscard]] virtual bool says(std::string_view key, std::string_view word) const = 0;
  /// Whether it holds `false`.
  [[nodiscard]] virtual bool is_off(std::string_view key) const = 0;
  [[nodiscard]] virtual bool has_table(std::string_view key) const = 0;
  [[nodiscard]] virtual bool has_table_with(std::string_view key, std::string_view inner) const = 0;
  /// The keys that the case gives, in alphabetical order.
  [[nodiscard]] virtual std::vector<std::string> given() const = 0;
  /// Of the key if it is there, else of the table.
  [[nodiscard]] virtual Origin origin(std::string_view key) const = 0;
  [[nodiscard]] Origin origin() const { return origin(""); }
  /// As messages name the key, such as "network.file".
  [[nodiscard]] virtual std::string path(std::string_view key) const = 0;
  /// Empty if the key is absent.
  [[nodiscard]] std::unique_ptr<Section> section(std::string_view key) const;
  /// For a key that takes one of several tables.
  [[nodiscard]] virtual std::unique_ptr<Section> section(std::string_view key,
                                                         const KeyTable& keys) const = 0;
  /// The rows of the file that the key names, as the numbers in these columns. Each is one `thing`.
  [[nodiscard]] virtual std::vector<NumberRow> file_rows(std::string_view key,
                                                         std::string_view columns,
                                                         std::string_view thing) const = 0;
  /// The case file's, which its paths are relative to.
  [[nodiscard]] virtual std::filesystem::path folder() const = 0;

  void require(std::string_view key, std::string_view why = "") const;

  /// The key's value, or else its row's default, or else `T{}`. `T` may be a `std::optional`.
  template <class T>
  [[nodiscard]] T get(std::string_view key) const {
    T result{};
    assign(result, row(key));
    return result;
  }

  /// Sets the fields that the rows name, in their order.
  template <class Owner>
  void read(const KeysOf<Owner>& keys, Owner& owner) const {
    for (int i = 0; i < count(keys.setters); ++i) {
      if (keys.setters[i]) keys.setters[i](owner, *this, keys.rows[i]);
    }
  }
  template <class Owner>
  [[nodiscard]] Owner read(const KeysOf<Owner>& keys) const {
    Owner owner{};
    read(keys, owner);
    return owner;
  }

  /// Leaves the field as it is if the key has neither value nor default.
  template <class T>
  void assign(T& field, const Key& key) const {
    Value found = value(key);
    if (found.index() > 0) store(field, found);
  }

 protected:
  struct Chosen {
    int position = 0;
    std::string_view name;
  };
  using Value = std::variant<std::monostate, double, int, bool, std::string, Chosen, Price, Build,
                             std::filesystem::path, std::vector<std::string>, Points>;

  [[nodiscard]] virtual const Key& row(std::string_view key) const = 0;
  [[nodiscard]] virtual Value value(const Key& key) const = 0;

 private:
  template <class T>
  static void store(std::optional<T>& field, Value& value) {
    T plain{};
    store(plain, value);
    field = std::move(plain);
  }
  template <class T>
  static void store(T& field, Value& value) {
    const Chosen* chosen = std::get_if<Chosen>(&value);
    if constexpr (std::is_enum_v<T> || std::is_same_v<T, int>) {
      field = static_cast<T>(chosen != nullptr ? chosen->position : std::get<int>(value));
    } else if constexpr (std::is_same_v<T, std::string>) {
      field = chosen != nullptr ? T(chosen->name) : std::get<T>(value);
    } else {
      field = std::move(std::get<T>(value));
    }
  }
};

/// A table whose rows may name the fields of an `Owner` that they set.
template <class Owner>
struct KeysOf : KeyTable {
  using Setter = std::function<void(Owner&, const Section&, const Key&)>;

  struct Row {
    Row(std::string_view name, KeyType type, std::string_view unit, KeyDefault absent,
        std::string_view meaning, Fingerprinted fingerprinted = Fingerprinted::yes)
        : key{name, std::move(type), unit, absent, meaning, fingerprinted} {}
    template <class T, class Base>
    Row(std::string_view name, T Base::*field, KeyType type, std::string_view unit,
        KeyDefault absent, std::string_view meaning,
        Fingerprinted fingerprinted = Fingerprinted::yes)
        : key{name, std::move(type), unit, absent, meaning, fingerprinted},
          setter([field](Owner& owner, const Section& section, const Key& row) {
            section.assign(owner.*field, row);
          }) {}

    Key key;
    Setter setter;
  };

  KeysOf(std::string_view title, std::string_view about, std::initializer_list<Row> list,
         std::vector<const KeyTable*> parts = {})
      : KeyTable{title, about, {}, std::move(parts)} {
    for (const Row& row : list) {
      rows.push_back(row.key);
      setters.push_back(row.setter);
    }
  }

  std::vector<Setter> setters;  ///< By row; empty for one that the section's reader reads.
};

struct Study;

/// `[method]`. The methods stand above the reader, so they hand it this.
struct MethodSection {
  KeyTable keys;  ///< `name`, with each method's table as a part.
  /// Once the history, the assets and the days are read.
  std::function<void(const Section& method, Study& study)> read;
  /// Once all is read. `root` is the whole case, for the places of other keys.
  std::function<void(const Section& root, Study& study)> check;
};

}  // namespace firmgrid
