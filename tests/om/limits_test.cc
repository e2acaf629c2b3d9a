// What the subject refuses, though it fits the grammar.
#include <fmt/core.h>

#include "properties/om/events/operation.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

using testing::ThrowsMessage;

TEST(OmLimits, AStepThatTheServiceLacksIsRefusedWithItsLine) {
  EXPECT_THAT([] { trace_of("bucket b; step key-gc until=swap"); },
              ThrowsMessage<InputError>(
                  testing::AllOf(HasSubstr("test:3"), HasSubstr("key-gc has no step swap"))));
  EXPECT_EQ(trace_of("step compaction until=swap").events.size(), 1U);
}

TEST(OmLimits, AV1UploadHasAtMostAThousandParts) {
  TestRig test("set store=memory; set mpu=v1; set auto-flush=on");
  test.run("bucket b; mpu-start b/k u");
  for (int part = 1; part <= 1000; ++part) test.run(fmt::format("mpu-part u {}", part));
  EXPECT_EQ(test.run("mpu-part u 1000"), "ok") << "a part may still be replaced";
  EXPECT_THAT([&] { test.run("mpu-part u 1001"); },
              ThrowsMessage<InputError>(HasSubstr("at most 1000 parts")));
}

TEST(OmAbilities, AnEventThatNeedsMoreThanATargetOffersIsImpossible) {
  const Abilities plain{.words = {"bucket", "put", "list", "crash"},
                        .services = {{om::Service::key_gc, {"free"}}}};
  const auto cause = [&](const std::string& line) {
    return why_impossible(plain, trace_of(line).events.at(0));
  };
  for (const char* line : {"bucket b-2", "put b/d/f spare=1", "list b in=s", "crash",
                           "step key-gc until=free", "pass key-gc", "expect blocks 0", "settle"}) {
    EXPECT_EQ(cause(line), "") << line;
  }
  EXPECT_THAT(cause("delete b/k"), HasSubstr("`delete`"));
  EXPECT_THAT(cause("bucket b layout=fso"), HasSubstr("`fso`"));
  EXPECT_THAT(cause("list b max=1"), HasSubstr("`paging`"));
  for (const char* line : {"list b max=0", "list b delimiter=/"})
    EXPECT_THAT(cause(line), HasSubstr("`s3-listing`")) << line;
  EXPECT_THAT(cause("list b cursor=c"), HasSubstr("`next-page`"));
  EXPECT_THAT(cause("crash power-loss"), HasSubstr("`fault`"));
  EXPECT_THAT(cause("pass dir-gc"), HasSubstr("no service dir-gc"));
  EXPECT_THAT(cause("step key-gc until=filter"), HasSubstr("it has free"));
  for (const char* line : {"put b/d//f", "put b/", "put b/é", "bucket a_b", "list b in=s/1"}) {
    EXPECT_THAT(cause(line), HasSubstr("does not take the name")) << line;
  }
}

TEST(OmAbilities, OnlyWellFormedUtf8TravelsAsText) {
  for (const char* text : {"", "k", "é/日本", "\xf4\x8f\xbf\xbf"})
    EXPECT_TRUE(is_utf8(text)) << text;
  for (const char* text :
       {"\xff", "\x80", "\xc3", "\xc3(", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80"}) {
    EXPECT_FALSE(is_utf8(text)) << testing::PrintToString(text);
  }
}

}  // namespace

}  // namespace reclaimsim::om::impl
