#include "properties/om/remote/remote_target.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "properties/om/remote/unchecked.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::om {
namespace {

// A trace can use a name that it never gave to anything. An adapter is spared that.
bool names_nothing(const Request& request) {
  return std::visit(
      [](const auto& body) {
        if constexpr (requires { body.writer; }) {
          return body.writer.empty();
        } else if constexpr (requires { body.upload; }) {
          return body.upload.handle.empty();
        } else {
          return false;
        }
      },
      request);
}

}  // namespace

RemoteTarget::RemoteTarget(std::shared_ptr<Adapter> adapter,
                           std::shared_ptr<const Abilities> abilities, const Setup& setup)
    : adapter_(std::move(adapter)), abilities_(std::move(abilities)) {
  tell_unchecked(*adapter_, *abilities_);
  adapter_->open(setup);
  disk_ = adapter_->disk();
}

Answer RemoteTarget::call(const Request& request) {
  if (names_nothing(request)) return {.status = kRefused};
  return disk_ ? ask_on_disk(request) : ask(request);
}

Answer RemoteTarget::ask_on_disk(const Request& request) {
  if (const auto* fault = std::get_if<request::DiskFault>(&request)) {
    disk_->heal();  // of an error that the system has not noticed, or no other could strike
    apply_fault_event(*disk_, fault->event);
    return {};
  }
  if (std::holds_alternative<request::Disarm>(request)) {
    disk_->disarm();
    disk_->heal();
    return {};
  }
  if (is_down_ && !std::holds_alternative<request::Restart>(request)) {
    return {.storage_error = "the system is down", .down = true};
  }
  Answer answer = ask(request);
  const Outage outage = adapter_->outage();
  answer.down = is_down_ = outage.is_dead || (outage.met_error && answer.storage_error);
  // These two change nothing that the model knows of.
  answer.is_unknown = (outage.is_gone || (is_down_ && !outage.is_dead)) &&
                      !std::holds_alternative<request::Restart>(request) &&
                      !std::holds_alternative<request::Flush>(request);
  if (std::holds_alternative<request::Snapshots>(request) && !answer.storage_error)
    snapshot_files_.follow(answer.snapshots);
  return answer;
}

std::optional<Failure> RemoteTarget::inspect(Moment moment, const model::Store& /*model*/,
                                             const WriterIds& /*writers*/) {
  return disk_ && moment == Moment::settled ? snapshot_files_.find_stray(*disk_) : std::nullopt;
}

Answer RemoteTarget::ask(const Request& request) {
  const nlohmann::json json = adapter_->call(write_request(request));
  if (adapter_->outage().is_gone) return {.storage_error = "the system was killed"};
  try {
    WireAnswer wire = read_answer(request, json);
    if (wire.hints) hints_ = std::move(*wire.hints);
    follow(request, wire.answer);
    tell_unchecked(wire.answer.objects);
    return std::move(wire.answer);
  } catch (const Malformed& error) {
    adapter_->malformed(error.what());
  }
}

void RemoteTarget::follow(const Request& request, Answer& answer) {
  if (std::holds_alternative<request::Restart>(request)) last_steps_.clear();
  if (!answer.ok() || answer.storage_error) return;
  if (const auto* step = std::get_if<request::TakeStep>(&request)) {
    if (answer.step.state == Step::State::more) {
      last_steps_[step->service] = answer.step.did;
    } else if (answer.step.state != Step::State::blocked) {
      last_steps_.erase(step->service);
    }
  }
  if (const auto* allocate = std::get_if<request::Allocate>(&request);
      allocate != nullptr && answer.allocated.size() < allocate->blocks) {
    throw Malformed("\"allocated\" has fewer blocks than were asked for");
  }
  std::ranges::sort(answer.changes, {},
                    [](const model::Change& change) { return std::tie(change.kind, change.path); });
}

std::string_view RemoteTarget::waits_after(Service service) const {
  const auto found = last_steps_.find(service);
  return found == last_steps_.end() ? std::string_view() : found->second;
}

bool RemoteTarget::may_have_work(Service service) const {
  return is_midway(service) ||
         std::ranges::find(hints_.idle, word_of(service)) == hints_.idle.end();
}

}  // namespace reclaimsim::om
