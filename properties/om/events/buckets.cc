// Requests about whole buckets: their lives, their quotas and their snapshots.
#include "model/om/usage.h"
#include "properties/om/checks/checks.h"
#include "properties/om/checks/doubt.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {
namespace {

std::string run_bucket(Rig& rig, const Event& event) {
  const std::string& name = event.arguments[0];
  const bool directories = event.option("layout") == "fso";
  return reply_of(rig.submit(request::CreateBucket{name, directories}, {}, [&](const Answer&) {
    return rig.model.create_bucket(name, directories);
  }));
}

std::string run_delete_bucket(Rig& rig, const Event& event) {
  const std::string& name = event.arguments[0];
  const model::Heard shown{.unpurged = unpurged_in(rig, name)};
  return reply_of(rig.submit(request::DeleteBucket{name}, {name}, [&](const Answer& answer) {
    return rig.model.delete_bucket(name, heard(answer, "bucket-has-snapshots", shown));
  }));
}

std::string run_quota(Rig& rig, const Event& event) {
  const request::SetQuota quota{event.arguments[0],
                                {limit_of(event, "bytes"), limit_of(event, "names")}};
  if (rig.model.ozone_rules) check_quota_now(rig);
  return reply_of(rig.submit(quota, {}, [&](const Answer& answer) {
    return rig.model.set_limits(quota.bucket, quota.limits, heard(answer, model::kOverQuota));
  }));
}

std::string run_snapshot(Rig& rig, const Event& event) {
  ++rig.spent.snapshots;
  const request::CreateSnapshot create{event.arguments[0], event.arguments[1]};
  const model::Heard shown{.unpurged = unpurged_near_limit(rig)};
  const Answer answer = rig.submit(create, {}, [&](const Answer& given) {
    return rig.model.create_snapshot(create.bucket, create.snapshot,
                                     heard(given, "too-many-snapshots", shown));
  });
  if (rig.chronicle && answer.ok() && !rig.failed()) {
    rig.chronicle->record_snapshot(rig.model.bucket(create.bucket)->snapshots.back(), rig.index);
  }
  check_chain(rig);
  return reply_of(answer);
}

std::string run_delete_snapshot(Rig& rig, const Event& event) {
  const request::DeleteSnapshot erase{event.arguments[0], event.arguments[1]};
  const Answer answer = rig.submit(erase, {}, [&](const Answer&) {
    return rig.model.delete_snapshot(erase.bucket, erase.snapshot);
  });
  check_chain(rig);
  return reply_of(answer);
}

}  // namespace

std::vector<Operation> bucket_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  const Field bucket = name_field("B");
  return {
      {{"bucket",
        {bucket},
        {choice_field("layout", {"obs", "fso"})},
        kRequest,
        "create a bucket: flat, or with fso one of directories"},
       run_bucket},
      {{"delete-bucket", {bucket}, {}, kRequest, "delete an empty bucket"}, run_delete_bucket},
      {{"quota",
        {bucket},
        {number_field("bytes", 0, kMostBytes), number_field("names", 0, kMostCount)},
        kRequest,
        "set a bucket's limits; one left out is lifted"},
       run_quota},
      {{"snapshot", {bucket, name_field("NAME")}, {}, kRequest, "create a snapshot"}, run_snapshot},
      {{"delete-snapshot", {bucket, name_field("NAME")}, {}, kRequest, "mark a snapshot deleted"},
       run_delete_snapshot},
  };
}

}  // namespace reclaimsim::om
