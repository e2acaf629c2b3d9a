#include "properties/rocksdb/search/generator.h"

#include <algorithm>

#include "properties/rocksdb/events/arguments.h"
#include "properties/rocksdb/search/sizes.h"
#include "properties/rocksdb/target/knobs.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using Word = std::optional<std::string>;  // none if nothing fits the field now

Word any_of(Choices& choices, const std::vector<std::string>& words) {
  return words.empty() ? Word() : choices.pick(words);
}

Word free_name(const Names& held, char letter, char most) {
  for (std::string name = {letter, '1'}; name[1] <= most; ++name[1]) {
    if (std::ranges::count(held, name) == 0) return name;
  }
  return {};
}

constexpr std::uint32_t kCommon = 8;  // the weight of writes, flushes and the like

// A race already needs two rare things at once.
kit::Percentages percentages(const Config& config) {
  if (config.has_threads()) return {.topic = {50, 50, 33, 25}, .option = {0, 12, 25, 50, 75}};
  return {.topic = {50, 50, 33, 25}, .option = {0, 0, 12, 25, 62}};
}

class RocksGenerator {
 public:
  RocksGenerator(Scene scene, std::span<const kit::Weight> weights, Choices& swarm)
      : scene_(std::move(scene)), swarm_(swarm, percentages(*scene_.config)) {
    swarm_.set(Feature::compaction, !swarm.one_in(4));
    swarm_.set(Feature::faults, swarm.one_in(2));
    swarm_.set(Feature::transactions, scene_.config->transactional());
    swarm_.set(Feature::history, scene_.config->has_timestamps());
    swarm_.set(Feature::corruption, swarm.one_in(8));
    if (scene_.config->has_timestamps()) swarm_.set(Feature::snapshots, true);
    weights_ = swarm_.weigh(weights, swarm);
    // Files that were written under other options matter only after several more opens.
    if (has(Feature::options) && swarm_.option_percent("without") > 25) {
      weights_[operations().index_of("reopen")] = 4 * kCommon;
    }
    favours_errors_ = swarm.one_in(3);
    swarm_.option_percent("family") = 100;
    swarm_.option_percent("transaction") = 62;
    swarm_.option_percent("during") = swarm.one_of({0, 0, 12, 25});

    // Some share a first byte, and so a prefix.
    keys_ =
        kit::some_of<std::string>({"a", "ab", "b", "ba", "bb", "c", "d", "da", "e", "f", "g", "h"},
                                  swarm.one_of({2, 3, 4, 6, 8, 12}), swarm);
    if (swarm.one_in(8)) keys_[0].clear();
    likes_boundaries_ = swarm.one_in(6);
    swarm_.option_percent("byte") = swarm_.option_percent("bit") = 100;
    // A large store is slow to read after every event.
    if (scene_.disk != nullptr && swarm.one_in(scene_.config->is("audit", "rarely") ? 6 : 64))
      plan_large_store(swarm);
  }

  Event operator()(Choices& choices) {
    if (planned_) return *std::exchange(planned_, std::nullopt);
    if (std::optional<Event> put = approach_wal_boundary(choices)) return *put;
    constexpr int kMostTries = 20;  // a fuzzer's choices may be the same for ever
    // Most file operations belong to a few rare events, which an armed fault would seldom reach.
    const bool aims = std::exchange(just_armed_, false) && choices.one_in(2);
    for (int tries = 0; tries < kMostTries; ++tries) {
      const Operation& operation = operations().all()[choices.weighted(weights_)];
      if (aims && operation.weight.usual >= kCommon) continue;
      if (operation.spec.word == "fault" || operation.spec.word == "crash")
        return draw_fault(choices);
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
  void plan_large_store(Choices& swarm) {
    filled_keys_ = swarm.one_of({40, 100, 300});
    planned_ = Event{"fill",
                     {std::to_string(filled_keys_)},
                     {{"tables", swarm.one_of({"1", "4", "16", "40", "100"})},
                      {"size", swarm.one_of({"10", "100", "300"})}}};
    if (swarm.one_in(2)) planned_->options["spread"] = "yes";
    for (std::string& key : keys_) key = numbered_key(swarm.below(filled_keys_));
    swarm_.option_percent("family") = 25;
    for (const char* read : {"multi-get", "scan"}) weights_[operations().index_of(read)] += kCommon;
  }

  std::optional<Event> approach_wal_boundary(Choices& choices) {
    if (!approach_ && likes_boundaries_ && scene_.disk != nullptr && choices.one_in(40))
      approach_.emplace();
    if (!approach_) return std::nullopt;
    std::uint64_t wal_bytes = 0;
    for (const auto& [path, bytes] : scene_.disk->file_sizes()) {
      const bool is_primary = path.starts_with("/db/0") || path.starts_with("/wal/0");
      if (is_primary && path.ends_with(".log")) wal_bytes = bytes;
    }
    const std::optional<std::uint64_t> size = approach_->next(wal_bytes, choices);
    if (size) return Event{"put", {choices.pick(keys_)}, {{"size", std::to_string(*size)}}};
    approach_.reset();
    return std::nullopt;
  }

  Event draw_fault(Choices& choices) {
    Event event = draw_one_fault(choices, favours_errors_);
    just_armed_ = event.word == "fault";
    if (!just_armed_ || scene_.disk == nullptr || !choices.one_in(4)) return event;
    if (Event second = draw_one_fault(choices, false); second.word == "fault") {
      second.options["next"] = "yes";
      planned_ = std::move(second);
    }
    return event;
  }

  Event draw_one_fault(Choices& choices, bool favours_errors) const {
    Event event = swarm_.draw_fault(choices);
    for (int tries = 0; favours_errors && tries < 8 && !is_error(event); ++tries) {
      event = swarm_.draw_fault(choices);
    }
    if (!is_error(event) || !choices.one_in(3)) return event;
    if (event.argument(0) == "io-error" || event.argument(0) == "disk-full") {
      event.options["half"] = "yes";
    } else {
      event.arguments = {choices.one_of({"open-error", "open-error", "list-error", "close-error"})};
      event.options = {{"after", std::to_string(choices.below(choices.one_of({2, 8})))},
                       {"times", choices.one_of({"0", "1", "1", "2"})}};
    }
    return event;
  }

  [[nodiscard]] bool has(Feature feature) const { return swarm_.has(feature); }

  std::optional<Event> fill(const EventSpec& spec, Choices& choices) {
    std::optional<Event> event =
        swarm_.fill(spec, choices, [&](const Field& field) { return draw(spec, field, choices); });
    if (!event) return event;
    std::erase_if(event->options, [](const auto& option) { return option.second == "default"; });
    // RocksDB reads keys in batches of 32.
    if (spec.word == "multi-get" && filled_keys_ > 0) {
      for (std::uint64_t count = choices.below(48); count > 0; --count)
        event->arguments.push_back(numbered_key(choices.below(filled_keys_)));
    }
    if (spec.arguments.size() == 2 && spec.arguments[0].name == "from") {
      std::ranges::sort(event->arguments);
    } else if (event->options.contains("to") && event->option("to") < event->option("from")) {
      std::swap(event->options["from"], event->options["to"]);
    }
    return event;
  }

  Word draw(const EventSpec& spec, const Field& field, Choices& choices) const {
    const std::string& name = field.name;
    if (name == "key" && spec.role == EventSpec::Role::check && choices.one_in(6))
      return bound(choices);
    if (name == "key")
      return key(choices, spec.word == "single-delete",
                 spec.word != "merge" && spec.word != "delete");
    if (name == "from" || name == "to") return bound(choices);
    if (name == "item") return item(choices);
    if (name == "family") return any_of(choices, scene_.held("family"));
    if (name == "new-family" || name == "old-family") {
      return any_of(choices, those(field, [&](const std::string& family) {
                      return (std::ranges::count(scene_.held("family"), family) > 0) ==
                             (name == "old-family");
                    }));
    }
    if (name == "option" || name == "without") {
      if (name == "without" && choices.one_in(3)) return "all";
      return any_of(choices, those(field, [&](const std::string& option) {
                      return option != "all" && scene_.config->turned(option);
                    }));
    }
    if (name == "size" || name == "readahead")
      return std::to_string(std::min(draw_size(choices, likes_boundaries_), field.most));
    // A file's structure lies at its ends.
    if (name == "byte") return std::to_string(choices.below(choices.one_of({64, 1024, 100'000})));
    if (name == "bit") return std::to_string(choices.below(8));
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
    if (!kind.starts_with("new-")) return any_of(choices, scene_.held(kind));
    const Names held = scene_.held(kind.substr(4));
    if (kind == "new-snapshot") return free_name(held, 's', '4');
    if (kind == "new-iterator") return free_name(held, 'i', '2');
    if (kind == "new-transaction") return free_name(held, 't', '2');
    if (kind == "new-checkpoint") return free_name(held, 'c', '2');
    return free_name(held, 'x', '3');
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
    const Names families = scene_.held("family");
    const std::string& family = choices.pick(families);
    const std::string prefix = family != "default" && choices.one_in(2) ? family + "/" : "";
    const std::uint32_t weights[] = {3, has(Feature::deletes), has(Feature::merges),
                                     has(Feature::ranges)};
    const std::size_t kind = choices.weighted(weights);
    if (kind == 0) return prefix + key(choices, false, true);
    if (kind == 1) return prefix + "-" + key(choices, false, true);
    if (kind == 2) return prefix + "+" + key(choices, false, false);
    const std::string one = bound(choices);
    const std::string other = bound(choices);
    if (one.empty() || other.empty())
      return prefix + "0.." + std::max({one, other, std::string("0")});
    return prefix + std::min(one, other) + ".." + std::max(one, other);
  }

  Scene scene_;
  kit::Swarm swarm_;
  std::vector<std::uint32_t> weights_;  // of operations()
  bool favours_errors_ = false;         // over crashes
  bool just_armed_ = false;
  std::vector<std::string> keys_;
  bool likes_boundaries_ = false;
  std::uint64_t filled_keys_ = 0;
  std::optional<Event> planned_;
  std::optional<WalApproach> approach_;
};

}  // namespace

Generator make_generator(Scene scene, std::span<const kit::Weight> weights, Choices& swarm) {
  return RocksGenerator(std::move(scene), weights, swarm);
}

Generator make_generator(const Rig& rig, Choices& swarm) {
  const auto held = [&rig](std::string_view kind) {
    if (kind == "family") return names_of(rig.latest().families);
    if (kind == "snapshot") return names_of(rig.snapshots);
    if (kind == "iterator") return names_of(rig.iterators);
    if (kind == "transaction") return names_of(rig.transactions);
    return names_of(kind == "checkpoint" ? rig.checkpoints : rig.exports);
  };
  RocksGenerator own({&rig.config, held, &rig.disk}, operations().weights(), swarm);
  if (!swarm.one_in(8)) return own;
  return swarm_generator(operations().specs(), swarm,
                         {.weights = {{"put", 32}, {"flush", 16}, {"fill", 0}},
                          .value = std::bind_front(&RocksGenerator::hint, std::move(own))});
}

}  // namespace reclaimsim::rocksdb_subject
