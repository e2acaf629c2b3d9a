#include "properties/rocksdb/search/generator.h"

#include <algorithm>
#include <bitset>

#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/target/knobs.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using Word = std::optional<std::string>;  // none if nothing fits the field now

Word any_of(Choices& choices, const std::vector<std::string>& words) {
  return words.empty() ? Word() : choices.pick(words);
}

Word held_name(Choices& choices, const auto& held) {
  return held.empty() ? Word() : choices.pick(held).first;
}

Word free_name(const auto& held, char letter, char most) {
  for (std::string name = {letter, '1'}; name[1] <= most; ++name[1]) {
    if (!held.contains(name)) return name;
  }
  return {};
}

constexpr std::uint32_t kCommon = 8;  // the weight of writes, flushes and the like

class Swarm {
 public:
  Swarm(const Rig& rig, Choices& swarm) : rig_(rig) {
    const auto odds = swarm.one_of<std::uint64_t>({2, 2, 3, 4});
    for (std::size_t feature = 0; feature < kFeatures; ++feature) {
      features_[feature] = swarm.one_in(odds);
    }
    set(Feature::core, true);
    set(Feature::compaction, !swarm.one_in(4));
    set(Feature::faults, swarm.one_in(2));
    set(Feature::transactions, rig.config.transactional());
    for (const Operation& operation : operations()) {
      const bool vital = operation.feature == Feature::core || operation.spec.word == "begin";
      const auto factor = swarm.one_of<std::uint32_t>({vital ? 1U : 0U, 1, 2, 2, 2, 2, 6});
      weights_.push_back(has(operation.feature) ? operation.weight * factor : 0);
      for (const Field& option : operation.spec.options) {
        eighths_.try_emplace(option.name, swarm.one_of<std::uint64_t>({0, 0, 1, 2, 5}));
      }
    }
    // Files that were written under other options matter only after several more opens.
    if (has(Feature::options) && eighths_.at("without") > 2) make_common("reopen");
    harsh_quarters_ = swarm.one_of<std::uint64_t>({0, 1, 3});
    favours_errors_ = swarm.one_in(3);
    eighths_["family"] = 8;
    eighths_["transaction"] = 5;
    eighths_["during"] = swarm.one_of<std::uint64_t>({0, 0, 1, 2});

    // Some share a first byte, and so a prefix.
    std::vector<std::string> pool = {"a", "ab", "b", "ba", "bb", "c",
                                     "d", "da", "e", "f",  "g",  "h"};
    const auto count = swarm.one_of<std::size_t>({2, 3, 4, 6, 8, 12});
    while (pool.size() > count) {
      pool.erase(pool.begin() + static_cast<std::ptrdiff_t>(swarm.below(pool.size())));
    }
    keys_ = std::move(pool);
  }

  Event operator()(Choices& choices) {
    constexpr int kMostTries = 20;  // a fuzzer's choices may be the same for ever
    // Most file operations belong to a few rare events, which an armed fault would seldom reach.
    const bool aims = std::exchange(just_armed_, false) && choices.one_in(2);
    for (int tries = 0; tries < kMostTries; ++tries) {
      const Operation& operation = operations()[choices.weighted(weights_)];
      if (aims && operation.weight >= kCommon) continue;
      if (operation.feature == Feature::faults) return draw_fault(choices);
      if (std::optional<Event> event = fill(operation.spec, choices)) return *event;
    }
    return {"background"};
  }

  // For the library's generator, which knows neither what exists nor what is slow.
  Word hint(const EventSpec& spec, const Field& field, Choices& choices) const {
    const bool knows = field.kind == Field::Kind::name || field.name == "size";
    return knows ? draw(spec, field, choices) : Word();
  }

 private:
  Event draw_fault(Choices& choices) {
    const auto any = [&] {
      const bool harsh = choices.below(4) < harsh_quarters_;
      return harsh ? draw_harsh_fault_event(choices) : draw_fault_event(choices);
    };
    Event event = any();
    for (int tries = 0; favours_errors_ && tries < 8 && !is_error(event); ++tries) event = any();
    just_armed_ = event.word == "fault";
    return event;
  }

  void make_common(std::string_view word) {
    std::uint32_t& weight = weights_[&operation_of(word) - operations().data()];
    weight = std::max(weight, 4 * kCommon);
  }

  void set(Feature feature, bool on) { features_[static_cast<std::size_t>(feature)] = on; }
  [[nodiscard]] bool has(Feature feature) const {
    return features_[static_cast<std::size_t>(feature)];
  }

  std::optional<Event> fill(const EventSpec& spec, Choices& choices) const {
    Event event{spec.word};
    for (const Field& field : spec.arguments) {
      std::uint64_t count = field.count == Field::Count::many ? choices.between(1, 4) : 1;
      if (field.count == Field::Count::optional && choices.one_in(3)) count = 0;
      for (; count > 0; --count) {
        const Word word = draw(spec, field, choices);
        if (!word) return std::nullopt;
        event.arguments.push_back(*word);
      }
    }
    for (const Field& field : spec.options) {
      if (choices.below(8) >= eighths_.at(field.name)) continue;
      const Word word = draw(spec, field, choices);
      if (word && word != "default") event.options[field.name] = *word;
    }
    if (spec.arguments.size() == 2 && spec.arguments[0].name == "from") {
      std::ranges::sort(event.arguments);
    } else if (event.options.contains("to") && event.option("to") < event.option("from")) {
      std::swap(event.options["from"], event.options["to"]);
    }
    return event;
  }

  Word draw(const EventSpec& spec, const Field& field, Choices& choices) const {
    const std::string& name = field.name;
    if (name == "key")
      return key(choices, spec.word == "single-delete",
                 spec.word != "merge" && spec.word != "delete");
    if (name == "from" || name == "to") return bound(choices);
    if (name == "item") return item(choices);
    if (name == "family") return held_name(choices, rig_.latest().families);
    if (name == "new-family" || name == "old-family") {
      return any_of(choices, those(field, [&](const std::string& family) {
                      return rig_.latest().families.contains(family) == (name == "old-family");
                    }));
    }
    if (name == "option" || name == "without") {
      if (name == "without" && choices.one_in(3)) return "all";
      return any_of(choices, those(field, [&](const std::string& option) {
                      return option != "all" && rig_.config.turned(option);
                    }));
    }
    if (name == "size" || name == "readahead") {
      if (choices.one_in(10)) return choices.one_of({"40000", "100000"});
      return choices.one_of({"0", "10", "10", "100", "100", "100", "1000", "5000"});
    }
    if (field.kind == Field::Kind::name) return handle_name(name, choices);
    if (field.kind == Field::Kind::number) {
      const std::uint64_t most = choices.one_in(4) ? 6 : 2;
      return std::to_string(choices.between(field.least, std::min(most, field.most)));
    }
    // Of yes and no, the first is what leaving the option out means.
    const bool is_flag = field.choices[0] == "no" || field.choices[0] == "yes";
    return is_flag ? field.choices[1] : choices.pick(field.choices);
  }

  Word handle_name(const std::string& kind, Choices& choices) const {
    if (kind == "snapshot") return held_name(choices, rig_.snapshots);
    if (kind == "iterator") return held_name(choices, rig_.iterators);
    if (kind == "transaction") return held_name(choices, rig_.transactions);
    if (kind == "checkpoint") return held_name(choices, rig_.checkpoints);
    if (kind == "export") return held_name(choices, rig_.exports);
    if (kind == "new-snapshot") return free_name(rig_.snapshots, 's', '4');
    if (kind == "new-iterator") return free_name(rig_.iterators, 'i', '2');
    if (kind == "new-transaction") return free_name(rig_.transactions, 't', '2');
    if (kind == "new-checkpoint") return free_name(rig_.checkpoints, 'c', '2');
    return free_name(rig_.exports, 'x', '3');
  }

  static std::vector<std::string> those(const Field& field, const auto& fits) {
    std::vector<std::string> words;
    std::ranges::copy_if(field.choices, std::back_inserter(words), fits);
    return words;
  }

  std::string key(Choices& choices, bool must_be_once, bool may_be_once) const {
    if (must_be_once || (may_be_once && has(Feature::write_once) && choices.one_in(3))) {
      return keys_[choices.below(2) * (keys_.size() / 2)] + "!";
    }
    return choices.pick(keys_);
  }

  // Mostly a key, since ends that meet a key are the hard case.
  std::string bound(Choices& choices) const {
    if (!choices.one_in(4)) return choices.pick(keys_);
    return choices.one_in(2) ? choices.pick(keys_) + "z" : choices.one_of({"0", "z"});
  }

  std::string item(Choices& choices) const {
    const std::string& family = choices.pick(rig_.latest().families).first;
    const std::string prefix = family != "default" && choices.one_in(2) ? family + "/" : "";
    const std::uint32_t weights[] = {3, has(Feature::deletes), has(Feature::merges),
                                     has(Feature::ranges)};
    const std::size_t kind = choices.weighted(weights);
    if (kind == 0) return prefix + key(choices, false, true);
    if (kind == 1) return prefix + "-" + key(choices, false, true);
    if (kind == 2) return prefix + "+" + key(choices, false, false);
    const std::string one = bound(choices);
    const std::string other = bound(choices);
    return prefix + std::min(one, other) + ".." + std::max(one, other);
  }

  const Rig& rig_;
  std::bitset<kFeatures> features_;
  std::vector<std::uint32_t> weights_;  // of operations()
  ByName<std::uint64_t> eighths_;       // the chance of each option
  std::uint64_t harsh_quarters_ = 0;    // the share of faults that only a harsh disk has
  bool favours_errors_ = false;         // over crashes
  bool just_armed_ = false;
  std::vector<std::string> keys_;
};

}  // namespace

Generator make_generator(const Rig& rig, Choices& swarm) {
  Swarm own(rig, swarm);
  if (!swarm.one_in(8)) return own;
  std::vector<EventSpec> grammar;
  for (const Operation& operation : operations()) grammar.push_back(operation.spec);
  return swarm_generator(std::move(grammar), swarm,
                         {.weights = {{"put", 32}, {"flush", 16}},
                          .value = std::bind_front(&Swarm::hint, std::move(own))});
}

}  // namespace reclaimsim::rocksdb_subject
