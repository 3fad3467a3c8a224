#include "methods/ambiguity/ambiguity.hpp"

#include <algorithm>
#include <cmath>

#include "history/seasons.hpp"

namespace firmgrid {
namespace {

constexpr std::size_t most_patterns = 20'000;

}  // namespace

double Ball::widening(const Study& study) const {
  return unseen_share ? *unseen_share : firmgrid::unseen_share(study.history, study.real_train());
}

Ambiguity::Ambiguity(const Study& study, const DayProgram& program,
                     const AmbiguitySettings& settings)
    : steps_(program.steps), scales_(study.history.series.size(), 1) {
  const Scenarios days = scenarios_of(study.history, study.train);
  effects_ = series_effects(program, days);
  for (const Series& series : study.history.series) {
    up_.push_back(series.up);
    down_.push_back(series.down);
  }
  if (settings.ball) {
    widen_for_seasons(study, settings.ball->widening(study));
    find_support(study, *settings.ball, days);
  } else {
    budget_ = settings.budget;
  }
  find_movers(study);
  Pattern pattern(effects_.size());
  list_patterns(pattern, 0, budget_, false);
  if (patterns_.size() > most_patterns) patterns_.clear();
}

/// Another season may bring more demand than any seen, and take the sun or the wind away.
void Ambiguity::widen_for_seasons(const Study& study, double unseen) {
  for (int s = 0; s < count(effects_); ++s) {
    if (effects_[s].is_demand) up_[s] = std::max(up_[s], unseen_demand_rise * unseen);
  }
  for (const Renewable& plant : study.renewables)
    down_[plant.profile] = std::max(down_[plant.profile], unseen);
}

void Ambiguity::find_support(const Study& study, const Ball& ball, const Scenarios& days) {
  low_ = high_ = days[0].inputs;
  const bool scaled = ball.distance == Distance::scaled;
  double diameter = 0;
  for (int s = 0; s < count(effects_); ++s) {
    const SeriesEffect& effect = effects_[s];
    // Raw distance counts even a series that nothing uses in the diameter.
    const bool fixed = scaled || effect.is_price || study.history.series[s].only_a_source;
    if (fixed && !effect.rise_may_harm && !effect.fall_may_harm) continue;
    const int first = s * steps_;
    for (int i = first; i < first + steps_; ++i) {
      for (const Scenario& day : days) {
        low_[i] = std::min(low_[i], day.inputs[i]);
        high_[i] = std::max(high_[i], day.inputs[i]);
      }
      low_[i] -= down_[s] * std::abs(low_[i]);
      high_[i] += up_[s] * std::abs(high_[i]);
    }
    if (scaled && peak(s) > 0) scales_[s] = peak(s);
    for (int i = first; i < first + steps_; ++i) diameter += (high_[i] - low_[i]) / scales_[s];
  }
  radius_ = ball.radius.value_or(
      diameter * std::sqrt(-std::log1p(-ball.confidence.value_or(0)) / (2.0 * count(days))));
  // No two days are further apart than the diameter.
  if (diameter > 0) {
    distance_unit_ = std::clamp(*radius_, 1e-4 * diameter, diameter) / study.history.period_hours();
  }
}

void Ambiguity::find_movers(const Study& study) {
  for (int s = 0; s < count(effects_); ++s) {
    const SeriesEffect& effect = effects_[s];
    const auto first = static_cast<std::ptrdiff_t>(s) * steps_;
    const bool spreads = radius_ && !std::equal(low_.begin() + first, low_.begin() + first + steps_,
                                                high_.begin() + first);
    const bool rises = radius_ ? spreads : up_[s] > 0;
    const bool falls = radius_ ? spreads : down_[s] > 0;
    Mover mover{.series = s};
    if (effect.rise_may_harm && rises) mover.directions.push_back(1);
    if (effect.fall_may_harm && falls) mover.directions.push_back(-1);
    if (mover.directions.empty()) continue;
    if (effect.is_price) {
      const Series& series = study.history.series[s];
      fail(series.origin,
           "series \"{}\" is both a price and a profile, but this method moves profiles and keeps "
           "prices; give the price a series of its own",
           series.name);
    }
    if (!effect.is_demand) std::ranges::reverse(mover.directions);
    mover.may_rest =
        radius_ || (effect.rise_may_harm && !rises) || (effect.fall_may_harm && !falls);
    movers_.push_back(mover);
  }
}

std::vector<int> Ambiguity::moving_series() const {
  std::vector<int> series;
  series.reserve(movers_.size());
  for (const Mover& mover : movers_) series.push_back(mover.series);
  return series;
}

double Ambiguity::peak(int series) const {
  double most = 0;
  for (int i = series * steps_; i < (series + 1) * steps_; ++i)
    most = std::max({most, std::abs(low_[i]), std::abs(high_[i])});
  return most;
}

bool Ambiguity::moves_anything() const {
  return !movers_.empty() && budget_ > 0 && radius_.value_or(1) > 0;
}

/// `idles` says that the pattern so far is a vertex only if it goes on to spend the whole budget.
void Ambiguity::list_patterns(Pattern& pattern, std::size_t next, double budget, bool idles) {
  const auto left = static_cast<double>(movers_.size() - next);
  if (patterns_.size() > most_patterns || (idles && budget > left)) return;
  if (left == 0 || budget == 0) return patterns_.push_back(pattern);
  const Mover& mover = movers_[next];
  const double remainder = std::isinf(budget) ? 0 : budget - std::floor(budget);
  for (const double direction : mover.directions) {
    for (const double share : {budget >= 1 ? 1.0 : 0.0, remainder}) {
      if (share == 0) continue;
      pattern[mover.series] = direction * share;
      list_patterns(pattern, next + 1, share < 1 ? std::floor(budget) : budget - 1,
                    idles || share < 1);
    }
  }
  pattern[mover.series] = 0;
  list_patterns(pattern, next + 1, budget, idles || !mover.may_rest);
}

double Ambiguity::change(const Scenario& day, int series, int step, double share) const {
  const int i = series * steps_ + step;
  const double centre = day.inputs[i];
  if (radius_) return std::abs(share) * ((share > 0 ? high_[i] : low_[i]) - centre);
  return share * (share > 0 ? up_[series] : down_[series]) * centre;
}

void Ambiguity::move(Scenario& day, int series, int step, double share) const {
  const double by = change(day, series, step, share);
  day.inputs[series * steps_ + step] += by;
  day.distance += std::abs(by) / scales_[series];
}

Scenario Ambiguity::moved(const Scenario& day, const Pattern& pattern) const {
  Scenario result = day;
  for (int step = 0; step < steps_; ++step) {
    for (const Mover& mover : movers_) move(result, mover.series, step, pattern[mover.series]);
  }
  return result;
}

Scenario Ambiguity::moved(const Scenario& day, const std::vector<int>& choices) const {
  Scenario result = day;
  for (int step = 0; step < steps_; ++step) {
    const Pattern& pattern = patterns_[choices[step]];
    for (const Mover& mover : movers_) move(result, mover.series, step, pattern[mover.series]);
  }
  return result;
}

Scenario Ambiguity::best_response(const Scenario& day, const std::vector<double>& slopes,
                                  double dual) const {
  struct Option {
    double gain;
    int series;
    double direction;
  };
  Scenario result = day;
  std::vector<Option> options;
  for (int step = 0; step < steps_; ++step) {
    options.clear();
    for (const Mover& mover : movers_) {
      Option best{-1e-12, mover.series, 0};
      for (const double direction : mover.directions) {
        const double by = change(day, mover.series, step, direction);
        const double gain =
            slopes[mover.series * steps_ + step] * by - dual * std::abs(by) / scales_[mover.series];
        if (by != 0 && gain > best.gain) best = {gain, mover.series, direction};
      }
      if (best.direction != 0) options.push_back(best);
    }
    std::ranges::stable_sort(options, std::greater(), &Option::gain);
    for (int taken = 0; taken < count(options) && taken < budget_; ++taken) {
      const Option& option = options[taken];
      move(result, option.series, step, option.direction * std::min(1.0, budget_ - taken));
    }
  }
  return result;
}

double Ambiguity::distance(const Scenario& day, const Scenario& other, int step) const {
  double sum = 0;
  for (const Mover& mover : movers_) {
    const int i = mover.series * steps_ + step;
    sum += std::abs(other.inputs[i] - day.inputs[i]) / scales_[mover.series];
  }
  return sum;
}

}  // namespace firmgrid
