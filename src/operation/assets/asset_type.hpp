// What the rest of the program asks of a kind of asset. Each kind derives from `AssetTypeOf` in a
// file of its own, and has a line in `kinds.hpp`. docs/model.md states their rules.
#pragma once

#include <functional>
#include <span>

#include "base/fingerprint.hpp"
#include "case/keys.hpp"
#include "operation/ceiling.hpp"
#include "operation/day_writer.hpp"

namespace firmgrid {

/// An asset at a glance, in the case's units.
struct AssetOutline {
  double existing = 0;     ///< Its power.
  double buildable = 0;    ///< The most that may be added to that.
  bool is_source = false;  ///< Whether it can meet demand day after day.
  int profile = none;
  double emission_rate = 0;
  std::size_t points = 0;  ///< Of its curves, which a case may have only so many of.
};

class AssetType {
 public:
  /// Gives the names and buses of the assets that one table stands for, once it is read.
  using Placing = std::function<std::vector<Asset>(const AssetOutline&)>;
  using ProfileVisitor = std::function<void(const Asset&, int& profile)>;

  /// `label` heads its row in the overview of a case; without one it has no row. What `own_keys`
  /// are about also describes the kind in the reference and the schema.
  AssetType(AssetKind kind, std::string_view label, const KeyTable& own_keys);
  virtual ~AssetType() = default;

  [[nodiscard]] std::string_view name() const { return name_of(kind); }
  [[nodiscard]] virtual std::vector<const Asset*> assets(const Study& study) const = 0;
  [[nodiscard]] virtual AssetOutline outline_of(const Asset& asset) const = 0;
  virtual void add(const Section& table, Study& study, const Placing& placing) const = 0;

  // Each for all the study's assets of this kind.
  virtual void check_all(Study& study) const = 0;
  virtual void write_all(DayWriter& day) const = 0;
  virtual void survey_all(ScaleSurvey& scale) const = 0;
  virtual void lower_all(Study& study, Ceiling& ceiling) const = 0;
  virtual void fingerprint_all(const Study& study, Fingerprint& print) const = 0;
  /// Visits those that follow a series, and lets each be given another.
  virtual void visit_profiles(Study& study, const ProfileVisitor& visit) const = 0;
  /// Rules that join several assets, once all of every kind are written.
  virtual void write_joint_rules(const Study& /*study*/, DayProgram& /*program*/) const {}

  const AssetKind kind;
  const std::string_view label;
  const KeyTable keys;  ///< `name`, `bus` and its own.
};

/// `Data` derives from `Asset`.
template <class Data>
class AssetTypeOf : public AssetType {
 public:
  /// `list` is the study's member for a kind that other code reads by name.
  AssetTypeOf(AssetKind kind, std::string_view label, const KeysOf<Data>& keys,
              std::vector<Data> Study::*list = nullptr)
      : AssetType(kind, label, keys), own_keys_(keys), list_(list) {}

  /// Its part of the day.
  virtual void write(const Data& asset, DayWriter& day) const = 0;
  [[nodiscard]] virtual AssetOutline outline(const Data& asset) const = 0;
  /// Reads the keys whose rows name no field, and checks one key against another.
  virtual void finish(const Section& /*table*/, Study& /*study*/, Data& /*asset*/) const {}
  /// Once the whole case is read: refuses or warns of what makes no sense in it.
  virtual void check(const Data& /*asset*/, Study& /*study*/) const {}
  /// Tells the sizes and prices that the study's scale should suit.
  virtual void survey(const Data& /*asset*/, ScaleSurvey& /*scale*/) const {}
  /// Lowers each of its prices and build tables.
  virtual void lower(Data& /*asset*/, Ceiling& /*ceiling*/) const {}
  /// Adds what files gave it. Its keys are in the fingerprint anyway.
  virtual void fingerprint(const Data& /*asset*/, Fingerprint& /*print*/) const {}

  [[nodiscard]] std::vector<const Asset*> assets(const Study& study) const final {
    std::vector<const Asset*> all;
    for (const Data& asset : list(study)) all.push_back(&asset);
    return all;
  }
  [[nodiscard]] AssetOutline outline_of(const Asset& asset) const final {
    return outline(static_cast<const Data&>(asset));
  }
  void add(const Section& table, Study& study, const Placing& placing) const final {
    Data asset = table.read(own_keys_);
    finish(table, study, asset);
    for (const Asset& place : placing(outline(asset))) {
      static_cast<Asset&>(asset) = place;
      list(study).push_back(asset);
    }
  }
  void check_all(Study& study) const override {
    for (const Data& asset : list(study)) check(asset, study);
  }
  void write_all(DayWriter& day) const final {
    for (const Data& asset : list(day.study)) {
      day.begin(asset, kind);
      write(asset, day);
    }
  }
  void survey_all(ScaleSurvey& scale) const final {
    for (const Data& asset : list(scale.study)) survey(asset, scale);
  }
  void lower_all(Study& study, Ceiling& ceiling) const final {
    for (Data& asset : list(study)) lower(asset, ceiling);
  }
  void fingerprint_all(const Study& study, Fingerprint& print) const final {
    for (const Data& asset : list(study)) fingerprint(asset, print);
  }
  void visit_profiles(Study& study, const ProfileVisitor& visit) const final {
    for (Data& asset : list(study)) {
      int* profile = nullptr;
      if constexpr (requires { asset.profile; }) profile = &asset.profile;
      if constexpr (requires { asset.inflow_profile; }) profile = &asset.inflow_profile;
      if (profile != nullptr && *profile != none) visit(asset, *profile);
    }
  }

 private:
  /// Of a study that may be const.
  template <class AnyStudy>
  auto& list(AnyStudy& study) const {
    return list_ != nullptr ? study.*list_ : study.other_assets.template of<Data>();
  }

  const KeysOf<Data>& own_keys_;
  std::vector<Data> Study::*list_;
};

#define FIRMGRID_DECLARATION(kind) const AssetType& kind##_type();
FIRMGRID_ASSET_KINDS(FIRMGRID_DECLARATION)
#undef FIRMGRID_DECLARATION

/// In the registry's order.
std::span<const AssetType* const> asset_types();

/// Of every asset in the study.
std::vector<AssetOutline> outlines_of(const Study& study);

/// Adds a warning that starts with the asset's name.
void warn_of(const Asset& asset, std::string_view text, Study& study);

}  // namespace firmgrid
