#include "sim/cli/causes.h"

#include <algorithm>
#include <map>

#include "sim/cli/outputs.h"
#include "sim/search/cause.h"
#include "sim/search/interrupt.h"

namespace reclaimsim {
namespace {

void take_seeds_from(Finding& lowest, const FailingSeeds& sample) {
  lowest.count -= sample.count;
  std::erase_if(lowest.seeds,
                [&](std::uint64_t seed) { return std::ranges::binary_search(sample.seeds, seed); });
}

void give_seeds_to(Finding& finding, const FailingSeeds& sample) {
  finding.count += sample.count;
  finding.seeds.insert(finding.seeds.end(), sample.seeds.begin(), sample.seeds.end());
  std::ranges::sort(finding.seeds);
  finding.seeds.resize(std::min(finding.seeds.size(), kListedSeeds));
}

// Sorts the samples of one kind among the report's failures.
class CauseSorter {
 public:
  CauseSorter(const Invocation& invocation, const Subject& subject, ShrinkPlan plan,
              const std::function<Failed(const FailingSeeds&)>& save, Report& report)
      : invocation_(invocation),
        subject_(subject),
        plan_(std::move(plan)),
        save_(save),
        report_(report) {}

  void sort(std::size_t lowest, const FailingSeeds& group, std::span<const FailingSeeds> samples) {
    Finding& finding = report_.findings[lowest];
    finding.cause =
        finding.minimal
            ? cause_of(subject_, finding.failure,
                       parse_trace(finding.trace_text, "a shrunk trace", {&subject_, 1}))
            : group.wording + ":";
    by_cause_ = {{finding.cause, lowest}};
    by_wording_ = {{group.wording, lowest}};
    // Unshrunk traces differ by chance, so then only messages are compared.
    if (!finding.minimal) plan_.time = Seconds(0);
    for (const FailingSeeds& sample : samples) {
      if (sample.kind == group.kind && interruption() == 0) place(lowest, sample);
    }
  }

 private:
  void place(std::size_t lowest, const FailingSeeds& sample) {
    if (plan_.time <= Seconds(0) && by_wording_.contains(sample.wording))
      return move_seeds(lowest, by_wording_[sample.wording], sample);
    Finding trial{.failure = sample.failure};
    const Shrunk shrunk = shrink_finding(invocation_, subject_, sample.trace, plan_, trial);
    const Seconds allowed = plan_.time;
    report_.shrink_seconds += trial.shrink_seconds;
    plan_.time = std::max(Seconds(0), plan_.time - Seconds(trial.shrink_seconds));
    if (!trial.minimal && by_wording_.contains(sample.wording))
      return move_seeds(lowest, by_wording_[sample.wording], sample);
    const std::string cause =
        trial.minimal ? cause_of(subject_, shrunk.failure, shrunk.trace) : sample.wording + ":";
    const auto [home, is_new] = by_cause_.try_emplace(cause, report_.findings.size());
    by_wording_.try_emplace(sample.wording, home->second);
    if (!is_new) {
      ++report_.findings[home->second].compared;
      return move_seeds(lowest, home->second, sample);
    }
    take_seeds_from(report_.findings[lowest], sample);
    const Failed failed = save_(sample);
    Finding& finding = report_.findings.emplace_back(failed.finding);
    finding.cause = cause;
    finding.full_events = sample.trace.events.size();
    finding.shrink_seconds = trial.shrink_seconds;
    describe_shrunk(subject_, shrunk, allowed, finding);
    if (!finding.remark.empty()) finding.remark = "Its kind's time to shrink ran out.";
    save_shrunk(invocation_, subject_, shrunk, failed.stem, finding, report_);
    write_early_reports(invocation_, report_);
  }

  void move_seeds(std::size_t from, std::size_t to, const FailingSeeds& sample) {
    if (from == to) return;
    take_seeds_from(report_.findings[from], sample);
    give_seeds_to(report_.findings[to], sample);
  }

  const Invocation& invocation_;
  const Subject& subject_;
  ShrinkPlan plan_;  // with the time that is left
  const std::function<Failed(const FailingSeeds&)>& save_;
  Report& report_;
  // Indexes into the report's failures.
  std::map<std::string, std::size_t> by_cause_;
  std::map<std::string, std::size_t> by_wording_;
};

}  // namespace

void report_other_causes(const Invocation& invocation, const Subject& subject,
                         const Campaign& campaign, const ShrinkPlan& plan,
                         const std::function<Failed(const FailingSeeds&)>& save, Report& report) {
  for (std::size_t index = 0; index < campaign.failures.size(); ++index) {
    const FailingSeeds& group = campaign.failures[index];
    if (!may_have_other_causes(group.failure, group.trace)) continue;
    CauseSorter(invocation, subject, plan, save, report).sort(index, group, campaign.samples);
  }
  report.partial = report.partial || interruption() != 0;
  std::ranges::sort(report.findings, {}, &Finding::seed);
}

}  // namespace reclaimsim
