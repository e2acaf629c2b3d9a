#include <gtest/gtest.h>

#include <map>
#include <vector>

#include "model/rocksdb/store.h"
#include "reclaimsim/choices.h"
#include "reclaimsim/prefixes.h"

namespace reclaimsim::rocksdb_model {
namespace {

using enum Write::Kind;

TEST(RocksModel, AppliesWritesInOrderAndToTheirOwnFamily) {
  Store store{{{"f", {{"a", "1"}, {"b", "2"}, {"c", "3"}}}, {"g", {{"a", "4"}}}}};
  const std::vector<Write> writes = {{erase_range, "f", "a", "", "c"},
                                     {merge, "f", "b", "5"},
                                     {merge, "f", "c", "6"},
                                     {put, "dropped", "a", "7"}};
  store.apply(writes);
  EXPECT_EQ(store, (Store{{{"f", {{"b", "5"}, {"c", "3+6"}}}, {"g", {{"a", "4"}}}}}));
}

TEST(RocksModel, RowsAndTheirCopiesBehaveAsPlainMaps) {
  using Plain = std::map<std::string, std::string>;
  Prng choices(1);
  std::vector<std::pair<Rows, Plain>> copies(1);
  for (int change = 0; change < 2000; ++change) {
    auto [rows, plain] = copies[copies.size() - 1 - choices.below(std::min(change + 1, 3))];
    const std::string key = std::to_string(choices.below(300));
    const std::string end = key + std::to_string(choices.below(10));
    if (choices.one_in(5)) {
      rows.erase(key, end);
      plain.erase(plain.lower_bound(key), plain.lower_bound(end));
    } else {
      rows.put(key, end);
      plain[key] = end;
    }
    EXPECT_EQ(rows == copies.back().first, plain == copies.back().second);
    copies.emplace_back(rows, plain);
  }
  for (const auto& [rows, plain] : copies) {
    Rows afresh;
    for (const auto& [key, value] : plain) afresh.put(key, value);
    ASSERT_TRUE(rows == afresh);
    ASSERT_EQ(Plain(rows.begin(), rows.end()), plain);
    ASSERT_EQ(rows.size(), plain.size());
  }
}

TEST(RocksModel, CursorStopsAtTheBounds) {
  Cursor cursor(between({{"a", ""}, {"b", ""}, {"d", ""}, {"e", ""}}, "b", "e"));
  cursor.at_or_before("c");
  EXPECT_EQ(cursor.key(), "b");
  cursor.previous();
  EXPECT_EQ(cursor.key(), std::nullopt);
  cursor.at_or_after("c");
  EXPECT_EQ(cursor.key(), "d");
  cursor.next();
  EXPECT_EQ(cursor.key(), std::nullopt);
}

// 1 is synced, 2 acknowledged, and 3 neither.
Prefixes<int> three_writes() {
  Prefixes<int> prefixes;
  const auto count = [](int& state) { ++state; };
  prefixes.write(count);
  prefixes.sync();
  prefixes.write(count);
  prefixes.acknowledge();
  prefixes.write(count);
  return prefixes;
}

std::vector<int> allowed_after(const Prefixes<int>& prefixes, Loss loss) {
  return {prefixes.allowed(loss).begin(), prefixes.allowed(loss).end()};
}

TEST(LogPrefixes, EachLossSparesWhatItShould) {
  EXPECT_EQ(allowed_after(three_writes(), Loss::process), (std::vector{2, 3}));
  EXPECT_EQ(allowed_after(three_writes(), Loss::failed_sync), (std::vector{1, 2, 3}));
  EXPECT_FALSE(three_writes().recover(Loss::process, 1));
  EXPECT_FALSE(three_writes().recover(Loss::power, 0));
}

TEST(LogPrefixes, OnlyWhatSurvivesAPowerLossIsThenDurable) {
  for (const Loss loss : {Loss::process, Loss::failed_sync, Loss::power}) {
    Prefixes<int> prefixes = three_writes();
    ASSERT_TRUE(prefixes.recover(loss, 2));
    EXPECT_EQ(allowed_after(prefixes, Loss::power),
              (loss == Loss::power ? std::vector{2} : std::vector{1, 2}));
  }
}

TEST(LogPrefixes, AnInterruptedBypassMayJoinAnyPrefix) {
  Prefixes<int> prefixes = three_writes();
  prefixes.maybe_bypass([](int& state) { state += 10; });
  EXPECT_EQ(allowed_after(prefixes, Loss::process), (std::vector{2, 12, 3, 13}));
}

}  // namespace
}  // namespace reclaimsim::rocksdb_model
