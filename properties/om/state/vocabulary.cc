#include "properties/om/state/vocabulary.h"

#include "reclaimsim/kit/swarm.h"

namespace reclaimsim::om {
namespace {

std::string nested_path(std::size_t depth) {
  std::string path;
  while (--depth > 0) path += "d/";
  return path + "f";
}

}  // namespace

Vocabulary draw_vocabulary(const Abilities& abilities, Choices& swarm, bool directories) {
  using Names = std::vector<std::string>;
  // Some are prefixes of others, or sort on either side of '/'.
  static const Names kBuckets = {"b", "b2", "b-", "a", "c", "é b"};
  static const Names kPlain = {"a", "b", "c", "k", "m", "x", "y", "z"};
  static const Names kNested = {"d/f", "d/g",   "d/h", "d/e/f", "d/e/g",
                                "e/f", "e/d/f", "d",   "e",     "f"};
  static const Names kAwkward = {"a b",
                                 "<b>&\"x\"",
                                 "é/日本",
                                 "$(x)",
                                 "#k",
                                 "k=v",
                                 "d-1",
                                 "d/",
                                 "d//f",
                                 "d/../f",
                                 "./f",
                                 "a/1",
                                 "a/0/a",
                                 "\xff",
                                 std::string("a\0b", 3),
                                 std::string(1000, 'k'),
                                 nested_path(12),
                                 nested_path(257)};

  Vocabulary names;
  Names buckets = kBuckets;
  std::erase_if(buckets, [&](const std::string& name) { return !abilities.takes_name(name); });
  names.buckets = kit::some_of(buckets, swarm.one_of({1, 1, 1, 1, 2, 3}), swarm);
  const auto key_count = swarm.one_of<std::size_t>({2, 1, 2, 3, 3, 4, 8});
  names.keys =
      kit::some_of(directories ? kNested : kPlain, key_count + (directories ? 1 : 0), swarm);
  if (swarm.one_in(4)) {
    for (std::string& key : kit::some_of(kAwkward, 2, swarm)) {
      if (abilities.takes_key(key)) names.keys.push_back(std::move(key));
    }
  }
  if (swarm.one_in(2)) {
    names.part_numbers =
        kit::some_of<std::uint32_t>({1, 2, 3, 47, 255, 256, 257, 9999, 10'000}, 3, swarm);
  }
  names.directory_buckets_in_4 =
      directories && abilities.can("fso") ? swarm.one_of<std::uint64_t>({4, 4, 2}) : 0;
  names.most_snapshots = swarm.one_of<std::size_t>({2, 2, 3, 3, 3, 4, 6});
  names.careless_in_100 = swarm.one_of<std::uint64_t>({0, 2, 5, 15});
  names.keeps_names = abilities.is_on_adapter_disk && swarm.one_in(2);
  return names;
}

}  // namespace reclaimsim::om
