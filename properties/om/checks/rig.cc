#include "properties/om/checks/rig.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/om/usage.h"
#include "properties/om/explain/words.h"
#include "properties/om/state/probes.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::om {

Rig::Rig(const Setup& setup, std::unique_ptr<Target> opened, Recorder& reports)
    : config(std::make_shared<const Config>(setup)),
      recorder(reports),
      target(std::move(opened)),
      chronicle(reports.narrating() ? std::make_unique<Chronicle>(reports) : nullptr) {
  old_server = setup.text("server") == "old";
  fallback = setup.text("reclaim") == "fallback";
  if (can("ozone-rules")) model.rules = model::kOzoneRules;
  model.empty_hsync = can("empty-hsync");
  model.most_snapshots = setup.number("snapshot-limit");
  if (chronicle && can("explain")) ask(request::Narrate{});
}

Rig::Rig(const Rig& other, std::unique_ptr<Target> copy, Recorder& reports)
    : State(other), config(other.config), recorder(reports), target(std::move(copy)) {}

void Rig::begin(const Event& event) {
  stepping.reset();
  if (!chronicle) return;
  chronicle->begin(recorder, event);
  if (can("history")) ask(request::Narrate{chronicle->current_event()});
}

Answer Rig::send(const Request& request) {
  Answer answer = target->call(request);
  down = answer.down;
  if (answer.is_unknown) {
    is_adrift = true;
    Recorder::unchecked(std::string(kRecovers),
                        "a fault ended a request whose outcome the model needs, so the rest of "
                        "that run was left out");
  }
  if (answer.index) index = answer.index;
  for (const model::Block block : answer.allocated) {
    const std::size_t before = held_blocks.size();
    held_blocks.insert(held_blocks.end(), block);
    if (held_blocks.size() == before) {
      throw HarnessError(fmt::format("the adapter gave out block {} twice", ordinal(block)));
    }
    ever_allocated = true;
  }
  if (chronicle) {
    for (const std::string& note : answer.notes) recorder.note(note);
    if (target->abilities().is_on_adapter_disk &&
        std::holds_alternative<request::Restart>(request)) {
      for (const std::string& note : answer.notes)
        losses.push_back(fmt::format("In {}, the fault {}.", chronicle->current_event(), note));
    }
    if (const auto* step = std::get_if<request::TakeStep>(&request);
        step != nullptr && !answer.storage_error) {
      chronicle->record_step(step->service, answer.step);
    }
  }
  if (!answer.storage_error) return answer;
  account_for(answer);
  throw StorageError(*answer.storage_error);
}

Answer Rig::ask(const Request& request) {
  Answer answer = send(request);
  account_for(answer);
  return answer;
}

void Rig::account_for(const Answer& answer) {
  follow_expiry(answer);
  if (answer.freed.empty()) return;
  check_unreferenced(answer.freed);
  for (const Freed& group : answer.freed) {
    if (!group.blocks.empty() && !held_blocks.contains(group.blocks.front()))
      probe(seen::kFreedAgain);
    if (group.refused) continue;
    for (const model::Block block : group.blocks) held_blocks.erase(block);
  }
}

// When to expire is the target's choice. The model follows, for whatever is old enough.
void Rig::follow_expiry(const Answer& answer) {
  const auto too_young = [&](const auto& ended) {
    fail(kReadMatchesModel,
         fmt::format("what was begun on {} was ended for its age, and has not expired",
                     path_text(ended.bucket, ended.key)));
  };
  for (const std::string& handle : answer.expired_writers) {
    const auto open = clients.open_writers.find(handle);
    if (open == clients.open_writers.end()) continue;
    const model::WriterId id = open->second;
    if (!model.may_expire(model.writers.at(id))) return too_young(model.writers.at(id));
    model.expire(id);
    clients.open_writers.erase(open);
    if (chronicle) chronicle->record(model, {.writer = id}, index);
  }
  for (const std::string& handle : answer.expired_uploads) {
    const model::Upload* upload = model.upload(handle);
    if (upload == nullptr) continue;
    if (!model.has_expired(*upload)) return too_young(*upload);
    model.abort_upload(handle);
    if (chronicle) chronicle->record(model, {.upload = handle}, index);
  }
}

bool Rig::agrees(Answer& answer, model::Answer expected) const {
  if (answer.status == kRefused && expected != model::kOk) answer.status = expected;
  if (answer.status != expected) return false;
  if (!answer.ok()) probe(seen::refusal(expected));
  return true;
}

void Rig::disagree(const Answer& answer, model::Answer expected, const Touched& touched) {
  Story story;
  if (!answer.detail.empty()) story.push_back("The server says: " + answer.detail);
  if (const auto writer = model.writers.find(touched.writer);
      writer != model.writers.end() && writer->second.revoked) {
    story.emplace_back(
        "The key that this writer had published was deleted or overwritten, which must shut it "
        "out.");
  }
  const auto either_is = [&](model::Answer word) {
    return answer.status == word || expected == word;
  };
  if (expected == "under-recovery")
    story.emplace_back("The recovery of this writer's lease has begun, which must shut it out.");
  if (const model::Bucket* bucket = model.bucket(touched.bucket);
      bucket != nullptr && either_is(model::kOverQuota)) {
    const auto limit = [](request::Limit most) { return most ? std::to_string(*most) : "none"; };
    story.push_back(fmt::format(
        "The quota of bucket {} is {} for bytes and {} for names. A dead key counts from its "
        "deletion to its purge.",
        shown(touched.bucket), limit(bucket->limits.bytes), limit(bucket->limits.names)));
    add_history(story, About::usage, touched.bucket);
  }
  if (either_is("bucket-has-snapshots") || either_is("too-many-snapshots")) {
    story.emplace_back("A deleted snapshot counts until it is purged, and no longer.");
    add_history(story, About::chain, {});
  }
  if (!touched.keys.empty()) add_history(story, About::key, touched.bucket, touched.keys.front());
  fail(kReadMatchesModel,
       fmt::format("the server answers {}, and the model {}", answer.status, expected),
       std::move(story));
}

void Rig::fail(std::string_view property, std::string message, Story story) {
  story.insert(story.end(), losses.begin(), losses.end());
  if (chronicle && stepping) story.push_back(chronicle->pass_of(*stepping));
  recorder.fail({std::string(property), std::move(message), std::move(story)});
}

void Rig::add_history(Story& story, About about, std::string_view bucket,
                      std::string_view name) const {
  if (!chronicle || failed() || !can("history")) return;
  for (std::string& line :
       target->call(request::History{about, std::string(bucket), std::string(name)}).story) {
    story.push_back(std::move(line));
  }
}

void Rig::inspect(Target::Moment moment) {
  if (failed()) return;
  std::optional<Failure> found = target->inspect(moment, model, clients.open_writers);
  if (found) fail(found->property, std::move(found->message), std::move(found->story));
}

void Rig::tally_interleaving(std::string_view column) const {
  for (const Service service : {Service::key_gc, Service::deep_clean}) {
    const std::string_view last = target->waits_after(service);
    if (last.empty()) continue;
    const auto steps = steps_of(service);
    const auto window = static_cast<std::size_t>(std::ranges::find(steps, last) - steps.begin());
    if (window < kWindows.size()) recorder.tally(kWindows.at(window), column);
  }
  if (target->is_midway(Service::dir_gc)) recorder.tally("dir-gc", column);
}

}  // namespace reclaimsim::om
