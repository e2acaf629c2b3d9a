// What Ozone's own schema needs of our rows, by field number.
#include <map>

#include "impl/om/tables/compaction_log.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

// A message read without our schema. Numbers are in signed decimal.
std::map<std::uint64_t, Lines> fields_of(std::string_view bytes) {
  const auto varint = [&] {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const auto byte = static_cast<unsigned char>(bytes.at(0));
      bytes.remove_prefix(1);
      value |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return value;
    }
  };
  std::map<std::uint64_t, Lines> fields;
  while (!bytes.empty()) {
    const std::uint64_t tag = varint();
    const std::uint64_t value = varint();
    const bool has_length = tag % 8 == 2;
    fields[tag / 8].push_back(has_length ? std::string(bytes.substr(0, value))
                                         : std::to_string(static_cast<std::int64_t>(value)));
    bytes.remove_prefix(has_length ? value : 0);
  }
  return fields;
}

TEST(OmRecords, ABucketHasTheFieldsThatOzoneRequires) {
  TestRig test;
  const auto row = [&] { return test.node().rows().get(kBucketTable, "/vol/b").value(); };
  test.run("bucket b");
  auto fields = fields_of(row());
  EXPECT_THAT(fields[4], ElementsAre("0")) << "isVersionEnabled";
  EXPECT_THAT(fields[5], ElementsAre("1")) << "storageType";
  EXPECT_EQ(parse<proto::BucketInfo>(row()).quota_in_bytes(), -2);
  test.run("quota b names=7");
  fields = fields_of(row());
  EXPECT_THAT(fields[15], ElementsAre("-1"));
  EXPECT_THAT(fields[16], ElementsAre("7"));
}

TEST(OmRecords, ACompactionNamesItsFilesAsOzoneDoes) {
  const store::Compaction compaction{
      kFileTable, {store::FileNumber{12}, store::FileNumber{13}}, {store::FileNumber{1'000'001}}};
  const std::string row = encode_compaction(compaction, Milliseconds{5});
  auto fields = fields_of(row);
  ASSERT_EQ(fields.size(), 3U);
  EXPECT_THAT(fields[2], ElementsAre("5"));
  EXPECT_THAT(fields_of(fields[3].at(1))[1], ElementsAre("000013"));
  EXPECT_THAT(fields_of(fields[4].at(0))[4], ElementsAre("fileTable"));
  EXPECT_EQ(decode_compaction(row).inputs, compaction.inputs);
  EXPECT_EQ(decode_compaction(row).outputs, compaction.outputs);
}

TEST(OmRecords, ACompactionOfTheFirstReleaseIsStillRead) {
  const store::Compaction old =
      decode_compaction("\xa2\x06\tfileTable\xa8\x06\x0c\xa8\x06\x0d\xb0\x06\x0e");
  EXPECT_EQ(old.column, kFileTable);
  EXPECT_THAT(old.inputs, ElementsAre(store::FileNumber{12}, store::FileNumber{13}));
  EXPECT_THAT(old.outputs, ElementsAre(store::FileNumber{14}));
  EXPECT_THROW(decode_compaction("\xa2\x06\x01?"), store::StoreError);
}

}  // namespace
}  // namespace reclaimsim::om::impl
