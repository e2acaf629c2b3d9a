#include <fmt/core.h>

#include "sim/cli/causes.h"
#include "sim/cli/files.h"
#include "sim/cli/findings.h"
#include "sim/cli/known.h"
#include "sim/cli/outputs.h"
#include "sim/cli/run_plan.h"
#include "sim/cli/usage_options.h"
#include "sim/search/interrupt.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::vector<std::string> setting_words(const Plan& plan) {
  std::vector<std::string> words;
  for (const auto& [key, value] : plan.generate.settings) {
    words.push_back(fmt::format("{}={}", key, value));
  }
  return words;
}

Report empty_report(const Invocation& invocation, const Subject& subject, const Plan& plan) {
  Report report{.command = "run", .subject = subject.name, .system = subject.system};
  report.options = {
      {"seeds", fmt::format("{}..{}", plan.first_seed,
                            plan.last_seed == kLastSeed ? "" : std::to_string(plan.last_seed))},
      {"events", std::to_string(plan.generate.events.value_or(subject.events_per_seed))},
      {"time", plan.time ? fmt::format("{}s", plan.time->count()) : ""},
      {"focus", plan.generate.focus},
      {"set", shell_command(setting_words(plan))},
      {"store", plan.both_stores ? "both" : ""},
      {"bug", plan.generate.bug},
      {"known", shell_command(invocation.values("--known"))},
      {"hang-after", fmt::format("{}s", plan.hang_limit.count())},
      {"keep-going", plan.keep_going ? "yes" : ""}};
  std::erase_if(report.options, [](const auto& option) { return option.second.empty(); });
  report_usage(invocation, plan.usage, report);
  if (invocation.has("--shard")) report.shard = plan.shard;
  if (!plan.generate.focus.empty()) {
    const Focus& focus = find_focus(subject, plan.generate.focus);
    report.table = {.rows = focus.rows, .columns = focus.columns, .cells = {}};
  }
  report.probes_required = invocation.has("--require-probes");
  return report;
}

std::string seed_command_line(const Invocation& invocation, const Subject& subject,
                              const Plan& plan, std::uint64_t seed) {
  std::vector<std::string> words = {invocation.program, "run",    "--subject",
                                    subject.name,       "--seed", std::to_string(seed)};
  for (std::string& word :
       invocation.repeated({"--events", "--focus", "--bug", "--hang-after", "--against", "--known",
                            "--options-file", "--without"})) {
    words.push_back(std::move(word));
  }
  if (plan.both_stores) words.insert(words.end(), {"--store", "both"});
  for (const std::string& setting : setting_words(plan)) {
    words.insert(words.end(), {"--set", setting});
  }
  return shell_command(words);
}

std::string seed_stem(const Subject& subject, const Plan& plan, std::uint64_t seed) {
  const std::string& bug = plan.generate.bug;
  return fmt::format("{}-seed-{}", bug.empty() ? subject.name : bug, seed);
}

std::string progress_line(const Subject& subject, const Campaign& so_far) {
  std::uint64_t failed = 0;
  std::uint64_t known = 0;
  for (const FailingSeeds& failing : so_far.failures) failed += failing.count;
  for (const auto& finding : so_far.known) known += finding.second.count;
  return fmt::format("{}: {} seeds, {} events, {} failed{}", subject.name, so_far.seeds,
                     so_far.totals.events, failed,
                     known == 0 ? "" : fmt::format(", {} known", known));
}

void add_totals(const Subject& subject, const Campaign& campaign, Report& report) {
  report.add(subject, campaign.totals);
  report.seeds = campaign.seeds;
  report.reruns = campaign.reruns;
  report.partial = campaign.interrupted;
  report.seconds = report.search_seconds = campaign.elapsed.count();
  for (const auto& [path, seeds] : campaign.known) {
    count_of(path, report).count = seeds.count;
    count_of(path, report).seeds = seeds.seeds;
  }
}

void add_errors(const Invocation& invocation, const Subject& subject, const Plan& plan,
                const Campaign& campaign, Report& report) {
  for (const auto& [seed, cause, trace] : campaign.errors) {
    const std::string path = save_trace(invocation, seed_stem(subject, plan, seed), ".full.trace",
                                        saved_text(subject, trace), report);
    report.errors.push_back(fmt::format("seed {}: {}{}(trace: {}; run it again with: {})", seed,
                                        cause, cause.find('\n') == std::string::npos ? " " : "\n  ",
                                        path, seed_command_line(invocation, subject, plan, seed)));
  }
  if (campaign.errors_left_out > 0) {
    report.errors.push_back("not deterministic: " + counted(campaign.errors_left_out, "more seed"));
  }
}

Failed failed_seed(const Invocation& invocation, const Subject& subject, const Plan& plan,
                   const FailingSeeds& failing, Report& report) {
  const std::uint64_t seed = failing.seeds[0];
  const std::string stem = seed_stem(subject, plan, seed);
  return {{.seed = seed,
           .failure = failing.failure,
           .kind = failing.kind,
           .count = failing.count,
           .seeds = failing.seeds,
           .full_trace_path = save_trace(invocation, stem, ".full.trace",
                                         saved_text(subject, failing.trace), report),
           .seed_command = seed_command_line(invocation, subject, plan, seed),
           .seeds_to_find = failing.seeds_to_find,
           .events_to_find = failing.events_to_find,
           .seconds_to_find = failing.time_to_find.count()},
          failing.trace,
          stem};
}

void save_seed_trace(const std::string& path, const Subject& subject, const Trace& trace) {
  if (write_unless_different(path, saved_text(subject, trace))) return;
  // Another build may have saved the same trace, under its own name.
  const std::string saved = std::filesystem::is_regular_file(path) ? read_file(path) : "";
  if (saved.substr(saved.starts_with('#') ? saved.find('\n') + 1 : 0) != print_trace(trace)) {
    throw InputError("--save-trace: " + printable(path) + " exists and holds something else");
  }
}

int run_seeds(const Invocation& invocation) {
  const Subject& subject = invocation.subject();
  Plan plan = read_plan(invocation, subject);
  ShrinkPlan shrinking = shrink_plan(invocation, subject);
  std::ranges::copy(plan.usage.fixed_settings(), std::back_inserter(shrinking.fixed_settings));
  if (invocation.has("--out")) output_directory(invocation);
  const std::vector<KnownBug> listed = load_known(invocation);
  if (invocation.has("--check")) return kExitHeld;

  Report report = empty_report(invocation, subject, plan);
  const InterruptScope interruptible;
  const Clock::time_point start = Clock::now();
  const std::vector<KnownBug> known =
      still_failing(invocation, subject, listed, report, Trials::dear_ones_when_needed);
  plan.known = shrinking.known = known;
  invocation.show_progress(progress_line(subject, {}));
  const Campaign campaign = run_campaign(subject, plan, [&](const Campaign& so_far) {
    invocation.show_progress(progress_line(subject, so_far));
  });
  add_late_trials(subject, known, report);
  add_totals(subject, campaign, report);
  add_errors(invocation, subject, plan, campaign, report);
  if (plan.keep_last_trace && campaign.seeds == 1) {
    try_output(invocation, report, [&] {
      save_seed_trace(*invocation.value("--save-trace"), subject, campaign.last_trace);
    });
  }
  std::vector<Failed> failures;
  failures.reserve(campaign.failures.size());
  for (const FailingSeeds& failing : campaign.failures) {
    failures.push_back(failed_seed(invocation, subject, plan, failing, report));
  }
  // How many seeds fail each way is known only once the samples are sorted.
  const bool has_samples = !campaign.samples.empty();
  report_failures(invocation, subject, std::move(failures), shrinking, report,
                  has_samples ? Explain::not_yet : Explain::each_at_once);
  if (plan.keep_going) {
    const auto save = [&](const FailingSeeds& failing) {
      return failed_seed(invocation, subject, plan, failing, report);
    };
    report_other_causes(invocation, subject, campaign, shrinking, save, report);
  }
  for (const Finding& finding : report.findings) {
    if (has_samples) invocation.print(explanation(finding, invocation.style) + "\n");
  }
  // A run that a failure cut short says nothing about what the generator can reach.
  if (report.findings.empty() || plan.keep_going) {
    invocation.print(coverage(report));
  } else {
    report.probes_required = false;
  }
  report.seconds = Seconds(Clock::now() - start).count();
  return finish(invocation, report);
}

}  // namespace

Command run_seeds_command() {
  return {
      .name = "run",
      .summary = "Simulate seeds; shrink and explain the first failure",
      .options =
          {{"--subject", "NAME", "The system under test"},
           against_option(),
           {"--seed", "N", "One seed"},
           {"--seeds", "A..B", "A range of seeds, both ends included; A.. has no end"},
           {"--seeds-from", "TEXT", "Move the seeds by a hash of TEXT, such as a commit id"},
           {"--time", "TIME", "Start no seed after this long (10s if the seeds have no end)"},
           {"--events", "N", "Events in each seed"},
           {"--jobs", "N", "Worker processes (one for each processor, up to 8; 1 with --against)"},
           {"--focus", "NAME", "Use a mix of events that crowds one area; `subjects` lists them"},
           {"--set", "KEY=VALUE", "Fix a setting that each seed would choose; may repeat", true},
           options_file_option(),
           {"--without", "WORD", "Never draw this event; may repeat", true},
           {"--store", "NAME", "Short for --set store=NAME; or both, for most seeds in memory"},
           {"--bug", "NAME", "Switch on a planted bug"},
           {"--shard", "I/N", "Run every Nth seed, from the Ith; I counts from 0"},
           {"--keep-going", "", "Go on after a failure, and shrink one of each cause"},
           known_option(),
           shrink_time_option(),
           require_probes_option(),
           {"--rerun-every", "N", "Check that every Nth seed repeats itself (100; 0 for none)"},
           hang_option(),
           {"--save-trace", "FILE", "With --seed: save its trace, whether it passes or fails"},
           {"--check", "", "Check the options, and run nothing"},
           out_option(),
           junit_option()},
      .examples = {"run", "run --seeds 1..5000",
                   "run --seeds-from \"$GIT_COMMIT\" --time 5m --junit report.xml",
                   "run --seed 7 --save-trace seed-7.trace",
                   "run --options-file db/OPTIONS-000007 --without secondary --known rocksdb"},
      .run = run_seeds};
}

}  // namespace reclaimsim
