#include "properties/log/own/witness.h"

#include <utility>

#include "properties/log/own/terms.h"

namespace reclaimsim::log {

bool is_killed(const Disk& disk) {
  const std::optional<Fault> fault = disk.struck();
  return fault && (fault->kind == Fault::Kind::kill || fault->kind == Fault::Kind::power_loss);
}

Witness::Witness(Reporter& reporter, const model::Store& store, const Disk& disk)
    : reporter_(reporter), store_(store), disk_(disk) {
  reporter.diagnose_with([this](target::Version damaged) {
    return narrator_.evidence().cause_of(Version{raw(damaged)}, reporter_.history());
  });
}

void Witness::inherit(const Witness& other) {
  ledger_ = other.ledger_;
  narrator_ = other.narrator_;
}

void Witness::probe(Probe probe) {
  if (!disk_.struck()) reporter_.recorder().probe(kProbeNames[number(probe)]);
}

void Witness::saw(const Happening& happening) {
  if (disk_.struck()) return;
  if (happening.kind == Happening::Kind::compacted) compacted_.push_back(happening.segment);
  if (happening.kind == Happening::Kind::relocated && happening.entry->has_object()) {
    relocated_.push_back(model_key(*happening.entry));
  }
  if (reporter_.narrating()) narrator_.tell(happening, acting_, ledger_, reporter_);
  reporter_.report(ledger_.saw(happening, store_));
}

std::vector<model::Key> Witness::end_step(const Master& master) {
  acting_.reset();
  std::vector<model::Key> moved = std::exchange(relocated_, {});
  for (const SegmentId segment : std::exchange(compacted_, {})) {
    for (const auto& [entry, offset] : decode_entries(master.segments.at(segment).content.bytes)) {
      if (entry.has_object()) moved.push_back(model_key(entry));
    }
  }
  return moved;
}

void Witness::begin_recovery() {
  ledger_ = {};
  narrator_.begin_recovery();
}

void Witness::announce(const std::string& clause) {
  if (!reporter_.narrating()) return;
  reporter_.note(clause);
  reporter_.tell(clause);
}

}  // namespace reclaimsim::log
