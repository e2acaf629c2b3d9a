#include "properties/log/own/terms.h"

#include "properties/log/state/settings.h"

namespace reclaimsim::log {

Options options_from(const Setup& setup) {
  const auto small = [&](const char* name) {
    return static_cast<std::uint32_t>(setup.number(name));
  };
  Options options{.scheme = named<Scheme>(kSchemeNames, setup.text("tombstones")),
                  .segment_bytes = small("segment-bytes"),
                  .backups = small("backups"),
                  .replicas = std::min(small("replicas"), small("backups")),
                  .partitions = small("partitions"),
                  .cleaner_segments = small("cleaner-segments"),
                  .cleaner_entries = small("cleaner-entries"),
                  .defer_overwrite_marks = setup.text("overwrite-marks") == "deferred"};
  if (setup.text("segment-versions") == "outside-log") {
    options.segment_versions = SegmentVersions::outside_log;
  }
  for (const BugDescription& bug : kBugs) {
    if (bug.name == setup.bug) options.bug = bug.bug;
  }
  return options;
}

Service own_service(target::Service service) {
  switch (service) {
    case target::Service::cleaner:
      return Service::cleaner;
    case target::Service::compactor:
      return Service::compactor;
    case target::Service::marker:
      return Service::marker;
    case target::Service::repair:
      return Service::repair;
    case target::Service::sweeper:
      break;
  }
  return Service::sweeper;
}

target::CleanerStep cleaner_step(Cleaning::Phase phase) {
  switch (phase) {
    case Cleaning::Phase::choose:
      return target::CleanerStep::choose;
    case Cleaning::Phase::relocate:
      return target::CleanerStep::relocate;
    case Cleaning::Phase::replicate:
      return target::CleanerStep::replicate;
    case Cleaning::Phase::commit:
      return target::CleanerStep::commit;
    case Cleaning::Phase::free:
      break;
  }
  return target::CleanerStep::free;
}

target::Answer answer_of(const Status& status) {
  target::Answer answer{std::nullopt, status.ToString()};
  if (status.ok()) answer.reply = model::Reply::ok;
  if (status.IsInvalidArgument()) answer.reply = model::Reply::too_large;
  if (status.IsTryAgain()) answer.reply = model::Reply::unavailable;
  if (status.IsNotFound()) answer.reply = model::Reply::not_found;
  return answer;
}

}  // namespace reclaimsim::log
