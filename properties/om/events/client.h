// The requests of one event that writes blocks or takes up quota. After a refusal the rest are not
// sent.
#pragma once

#include <string>

#include "properties/om/events/operation.h"

namespace reclaimsim::om {

class Client {
 public:
  Client(Rig& rig, const Event& event) : rig_(rig), event_(event) { ++rig.spent.writes; }

  [[nodiscard]] std::uint64_t blocks() const { return event_.number("blocks", 1); }
  [[nodiscard]] std::uint64_t spare() const { return event_.number("spare", 0); }

  // These three return whether to go on.
  bool open_key(WriterHandle& writer, std::uint64_t bytes);
  bool open_part(WriterHandle& writer);
  bool allocate(WriterHandle& writer, std::uint64_t count);
  void commit(const WriterHandle& writer, bool stay_open);

  void make_directory();
  void recover_lease();
  void commit_recovery();

  void start_upload();
  void complete_upload();
  void abort_upload();

  // Returns the reply.
  std::string finish();

 private:
  [[nodiscard]] std::uint64_t part_bytes() const { return event_.number("bytes", kPartBytes); }
  [[nodiscard]] const UploadHandle& named_upload() const {
    return handle_named(rig_.clients.uploads, event_.arguments[0]);
  }

  template <typename Apply>
  bool send(const Request& request, const Touched& touched, const Apply& apply);
  [[nodiscard]] model::Heard heard_of_quota(const Answer& answer) const;
  model::Answer opened(WriterHandle& writer, const Answer& answer, model::Answer expected);
  void commit_part(const WriterHandle& writer, std::uint64_t used);

  Rig& rig_;
  const Event& event_;
  model::Answer status_ = model::kOk;
  std::string bucket_;
  std::optional<model::Usage> usage_;  // as the target counted it before the current request
};

template <void (Client::*request)()>
std::string run_one(Rig& rig, const Event& event) {
  Client client(rig, event);
  (client.*request)();
  return client.finish();
}

// writers.cc: for a key and for a part alike.
std::string run_put(Rig& rig, const Event& event);
std::string run_open(Rig& rig, const Event& event);

}  // namespace reclaimsim::om
