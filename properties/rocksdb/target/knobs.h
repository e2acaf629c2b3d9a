// The settings of a run. Most are RocksDB's options, under their own names.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "reclaimsim/event.h"

namespace reclaimsim::rocksdb_subject {

struct Knob {
  enum class Place { options, table, own };  // `own` ones are read by name
  enum class Change { never, on_reopen, live };

  struct Choice {
    std::string_view word;
    std::string_view text = {};  // as RocksDB parses it, where that is not the word
    std::uint32_t weight = 4;    // among the choices after the first
  };

  std::string_view name;
  Place place;
  Change change;
  std::vector<Choice> choices;   // the first is the default
  std::string_view option = {};  // RocksDB's name, where that is not `name`
  std::string_view needs = {};   // NAME=WORD of an earlier knob, without which it does nothing
  bool common = false;           // so much depends on it that half of all seeds turn it
  std::string_view help = {};
  bool scales = false;  // a size or an age, whose small choices stand for large data or long times
  bool threaded = false;  // only seeds with several clients turn it

  [[nodiscard]] std::string_view option_name() const { return option.empty() ? name : option; }
  [[nodiscard]] std::string_view text_of(std::string_view word) const;
  // The next choice that is not the default. The default, and a user's own value, have none.
  [[nodiscard]] std::string_view other_than(std::string_view word) const;
};

// A value of write_path that no seed draws.
constexpr std::string_view kUnorderedWithTwoQueues = "unordered+two-queues";

std::span<const Knob> knobs();
const Knob& knob(std::string_view name);
const Knob* find_knob(std::string_view name);  // null for any other of RocksDB's options
std::vector<SettingSpec> setting_specs();

}  // namespace reclaimsim::rocksdb_subject
