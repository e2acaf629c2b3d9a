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
  if (rig.model.rules.usage_is_checked_late) check_quota_now(rig);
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

Event draw_create_bucket(Drawer& draw) {
  Event event{"bucket", {draw.choices.pick(draw.names.buckets)}};
  for (const std::string& name : draw.names.buckets) {
    if (draw.rig.model.bucket(name) == nullptr && !draw.careless()) event.arguments[0] = name;
  }
  if (draw.bucket != nullptr && draw.careless()) event.arguments[0] += "/x";
  if (draw.choices.below(4) < draw.names.directory_buckets_in_4) event.options["layout"] = "fso";
  return event;
}

Event draw_delete_bucket(Drawer& draw) { return {"delete-bucket", {draw.bucket_name}}; }

// Close to what is used, where a limit decides something.
Event draw_quota(Drawer& draw) {
  Event event{"quota", {draw.bucket_name}};
  if (draw.rig.model.bucket(draw.bucket_name) == nullptr) return event;
  const model::Usage used =
      model::live_usage(draw.rig.model, draw.bucket_name) + model::kept_usage(*draw.bucket);
  if (draw.choices.one_in(2)) {
    event.options["bytes"] = std::to_string(used.bytes + draw.choices.below(12) * kBlockBytes);
  }
  if (draw.choices.one_in(2))
    event.options["names"] = std::to_string(used.names + draw.choices.below(6));
  return event;
}

Event draw_snapshot(Drawer& draw) {
  constexpr std::size_t kMostUnpurged = 3;
  const std::size_t count = active_snapshots(draw.rig.model);
  if (count >= draw.names.most_snapshots + draw.rig.model.buckets.size() - 1)
    return draw.event("delete-snapshot");
  if (draw.rig.target->unpurged() >= kMostUnpurged && draw.choices.one_in(2)) {
    return {"pass", {"snapshot-gc"}};
  }
  if (draw.careless()) return {"snapshot", {draw.bucket_name, draw.snapshot_name()}};
  return draw.new_snapshot();
}

Event draw_delete_snapshot(Drawer& draw) {
  if (draw.bucket->snapshots.empty() && !draw.careless()) return draw.event("put");
  const bool oldest = !draw.bucket->snapshots.empty() && draw.choices.one_in(4);
  return {"delete-snapshot",
          {draw.bucket_name, oldest ? draw.bucket->snapshots.front().name : draw.snapshot_name()}};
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
       run_bucket,
       {2, Topic::buckets},
       draw_create_bucket,
       [](const Event& made) { return Event{"delete-bucket", made.arguments}; }},
      {{"delete-bucket", {bucket}, {}, kRequest, "delete an empty bucket"},
       run_delete_bucket,
       {2, Topic::buckets},
       draw_delete_bucket},
      {{"quota",
        {bucket},
        {number_field("bytes", 0, kMostBytes), number_field("names", 0, kMostCount)},
        kRequest,
        "set a bucket's limits; one left out is lifted"},
       run_quota,
       {5, Topic::buckets},
       draw_quota},
      {{"snapshot", {bucket, name_field("NAME")}, {}, kRequest, "create a snapshot"},
       run_snapshot,
       {10},
       draw_snapshot,
       [](const Event& made) { return Event{"delete-snapshot", made.arguments}; }},
      {{"delete-snapshot", {bucket, name_field("NAME")}, {}, kRequest, "mark a snapshot deleted"},
       run_delete_snapshot,
       {2},
       draw_delete_snapshot},
  };
}

}  // namespace reclaimsim::om
