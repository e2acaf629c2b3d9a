#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

std::string refusal_of(std::string_view text) {
  try {
    parsed(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

TEST(Trace, ReadsFilesAsPeopleSaveThem) {
  const Trace clean{"toy", {{"grace", "1"}}, "leaks", {{"put", {"b/é🙂"}}, {"step", {"gc"}}}};
  const std::u16string wide = u"bug leaks\r\nset grace=1\r\nput b/é🙂\r\nstep gc\r\n";
  for (const std::string& text :
       Words{"format 1\nsubject toy\nset grace=1\nbug leaks\nput b/é🙂\nstep gc\n",
             "\xef\xbb\xbfset grace=1\r\nbug leaks\r\nsubject toy\r\nput b/é🙂\r\nstep gc",
             "set grace=1\rbug leaks\rput b/é🙂\rstep gc\r",
             "\n\tset\tgrace=01  \n\nbug leaks # caf\xe9\n  put\u00a0b/é🙂\t\nstep gc #\n\n",
             "SUBJECT Toy\nSet GRACE=1\nBug LEAKS\nPUT b/é🙂\nStep GC\n", utf16(wide, false),
             utf16(wide, true), utf16(u"\ufeff" + wide, false), utf16(u"\ufeff" + wide, true)}) {
    EXPECT_EQ(print_trace(parsed(text)), print_trace(clean));
  }
}

TEST(Trace, QuotesOnlyWhereItMust) {
  for (const auto& [name, written] :
       std::map<std::string, std::string>{{"é/日本", "é/日本"},
                                          {"$(x)", "$(x)"},
                                          {"a b", "\"a b\""},
                                          {"size=3", "\"size=3\""},
                                          {"#", "\"#\""},
                                          {R"(<b>&"x")", R"('<b>&"x"')"},
                                          {R"(it's "\")", R"("it's \"\\\"")"},
                                          {std::string("\n\xff\0", 3), R"("\x0a\xff\x00")"}}) {
    EXPECT_EQ(print_event({"pin", {name}}), "pin " + written);
    EXPECT_EQ(parsed("pin " + written).events[0].arguments[0], name);
  }
}

TEST(Trace, KeepsABareNameAsItWasTyped) {
  EXPECT_EQ(parsed(R"(put b/<b>&"x"#1=\n)").events[0].arguments[0], R"(b/<b>&"x"#1=\n)");
}

TEST(Trace, LetsASubjectHaveAnEventCalledSet) {
  const Trace trace = parsed("set grace=1\nset k v\nset k\n");
  EXPECT_EQ(trace.settings.size(), 1U);
  EXPECT_EQ(trace.events, (std::vector<Event>{{"set", {"k", "v"}}, {"set", {"k"}}}));
}

TEST(Trace, NamesTheLineAndTheCause) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"pass\r\n\r\nptu b/k", "t.trace:3: unknown toy event 'ptu'; did you mean 'put'?"},
           {"# only a comment\n", ":1: the trace is empty"},
           {"subjcet toy", "did you mean 'subject'?"},
           {"subject tyo", ":1: unknown subject 'tyo'; did you mean 'toy'?"},
           {"set grase=1\n\npass", ":1: unknown toy setting 'grase'; did you mean 'grace'?"},
           {"bug leeks", "did you mean 'leaks'?"},
           {"step idel", "did you mean 'idle'?"},
           {"step compaction", "choose from gc, idle"},
           {"put b/k sise=1", "did you mean 'size'?"},
           {"put b/k size=0", "size must be a whole number from 1 to 100000, not '0'"},
           {"put b/k size=99999999999999999999", "from 1 to 100000"},
           {"put b/k size=1 size=1", "given twice"},
           {"list 1,,2", "not ''"},
           {"put", "B/KEY is missing; the event is: put B/KEY [size=N]"},
           {"put k", "joined by '/'"},
           {"put b/a b", "unexpected argument 'b'"},
           {"pin \"\"", "must not be empty"},
           {"pin \"a", "closing \" is missing"},
           {"pin \"a\"b", "follows a closing quote"},
           {R"(pin "\q")", "unknown escape"},
           {"pin caf\xe9", "is not UTF-8"},
           {"grace=1", "set KEY=VALUE"},
           {"set grace=1\nset grace=2", ":2: grace is set twice"},
           {"pass\nsubject toy", ":2: 'subject' must come before the first event"},
           {"format 2\nnew-word", ":1: the trace has format 2"},
           {std::string("pass\n\0", 6), ":2: a zero byte"},
           {std::string("\xff\xfep\0a", 5), "broken UTF-16"}}) {
    EXPECT_THAT(refusal_of(text), HasSubstr(cause));
  }
}

TEST(Trace, RefusesInputPastItsLimits) {
  EXPECT_EQ(refusal_of("pin " + std::string(65536, 'x')), "accepted");
  EXPECT_THAT(refusal_of("pin " + std::string(65537, 'x')), HasSubstr("the limit is 65536"));
  EXPECT_THAT(refusal_of(std::string((1U << 20U) + 1, 'x')), HasSubstr("line is over the limit"));
  EXPECT_THAT(refusal_of(std::string((64U << 20U) + 1, '\n')), HasSubstr("limit of 64 MiB"));
  std::string events;
  for (int count = 0; count <= 1'000'000; ++count) events += "pass\n";
  EXPECT_THAT(refusal_of(events), HasSubstr(":1000001: the trace is over the limit"));
  std::string settings;
  for (int count = 0; count <= 100'000; ++count)
    settings += "set k" + std::to_string(count) + "=1\n";
  EXPECT_THAT(refusal_of(settings), HasSubstr(":100001: the trace is over the limit"));
}

}  // namespace
}  // namespace reclaimsim
