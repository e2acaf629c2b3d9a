// Whatever bytes its names hold, a printed trace parses to itself.
#include <gtest/gtest.h>

#include "reclaimsim/trace.h"
#include "tests/rapid_check.h"

namespace reclaimsim {
namespace {

Subject subject_with_every_field() {
  return {.name = "any",
          .events = {{"set",
                      {path_field("PATH"), name_field("NAME", Field::Count::many)},
                      {name_field("label"), number_field("size", 0, ~std::uint64_t{0})}}},
          .settings = {{name_field("label"), "none"}},
          .bugs = {{"some-bug", "", ""}},
          .open = {}};
}

// Half of the pieces are those that the syntax gives a meaning.
rc::Gen<std::string> any_text() {
  const auto special = rc::gen::element<std::string>(
      " ", "\t", "\n", "\r", "#", "=", "\"", "'", "\\", "\\x41", "size=", "é", "日本", "\xc2\xa0",
      "\xef\xbb\xbf", "\xff\xfe", "\xed\xa0\x80", "\xf0\x9f\x99\x82", std::string(1, '\0'));
  const auto byte = rc::gen::map(rc::gen::resize(100, rc::gen::inRange(0, 256)),
                                 [](int code) { return std::string(1, static_cast<char>(code)); });
  const auto pieces = rc::gen::container<std::vector<std::string>>(rc::gen::oneOf(special, byte));
  return rc::gen::map(rc::gen::nonEmpty(rc::gen::scale(0.1, pieces)), [](const auto& parts) {
    std::string text;
    for (const std::string& part : parts) text += part;
    return text;
  });
}

TEST(TraceProperty, PrintThenParseGivesTheSameTrace) {
  const Subject subject = subject_with_every_field();
  check_seeded(500, [&] {
    Trace trace{.subject = "any"};
    if (*rc::gen::arbitrary<bool>()) trace.settings["label"] = *any_text();
    if (*rc::gen::arbitrary<bool>()) trace.bug = "some-bug";
    for (int events = *rc::gen::inRange(0, 5); events > 0; --events) {
      Event event{"set", {"b" + *any_text() + "/", *any_text()}};
      if (*rc::gen::arbitrary<bool>()) event.arguments.push_back(*any_text());
      if (*rc::gen::arbitrary<bool>()) event.options["label"] = *any_text();
      event.options["size"] = std::to_string(*rc::gen::arbitrary<std::uint64_t>());
      trace.events.push_back(event);
    }
    RC_LOG() << print_trace(trace);
    RC_ASSERT(parse_trace(print_trace(trace), "printed", {&subject, 1}) == trace);
  });
}

}  // namespace
}  // namespace reclaimsim
