#include "sim/disk/directory/door.h"

#include <utility>

#include "sim/disk/directory/calls.h"
#include "sim/disk/directory/losses.h"

namespace reclaimsim::disk {

// The real files, from one restart to the next.
class DirectoryDoor::Life final : public MappedFiles {
 public:
  explicit Life(const DirectoryDoor& directory)
      : shadow(*directory.volume_, directory.root_), directory_(directory) {}

  void collect_stores() override {
    if (is_followed) shadow.copy_all_in();
  }
  // Each call looks after its own file.
  void before_operation() override {}
  void show(NodeId file, std::size_t offset, std::size_t length) override {
    written_in_this_call = {file, offset, length};
  }

  void before_fault(const Fault& fault) override {
    const bool crashes = fault.kind == Fault::Kind::kill || fault.kind == Fault::Kind::power_loss;
    shadow.await_writes();
    directory_.on_fault_(fault, shadow.has_mappings());
    if (!crashes) return;
    // O_DSYNC: the crash strikes its sync, and the kernel will not get to make its write.
    if (const auto& part = written_in_this_call)
      shadow.copy_out(shadow.of(part->file), part->offset, part->length);
    end();
  }

  void end() {
    if (!std::exchange(is_followed, false)) return;
    shadow.copy_all_in();
    last_seen.emplace(directory_.volume_->tree());
    shadow.audit();
  }

  struct Part {
    NodeId file;
    std::size_t offset;
    std::size_t length;
  };

  Shadow shadow;
  std::optional<Part> written_in_this_call;
  bool is_followed = true;
  std::optional<Tree> last_seen;

 private:
  const DirectoryDoor& directory_;
};

int trap_file_calls() { return install_call_filter(file_call_traps()); }

void pass_file_call(int listener) {
  if (const std::optional<TrappedCall> call = TrappedCall::receive(listener)) call->let_through();
}

DirectoryDoor::DirectoryDoor(Disk& disk, std::filesystem::path root, OnFault on_fault)
    : volume_(disk.volume()), root_(std::move(root)), on_fault_(std::move(on_fault)) {
  volume_->belong_to_this_thread();
  volume_->keep_out_of_digest();
  volume_->mapped_files() = life_ = std::make_shared<Life>(*this);
}

DirectoryDoor::~DirectoryDoor() { volume_->mapped_files().reset(); }

void DirectoryDoor::serve(int listener) {
  if (!life_->is_followed) return pass_file_call(listener);
  const std::optional<TrappedCall> call = TrappedCall::receive(listener);
  if (!call) return;
  Posix posix(volume_, 0);
  serve_file_call(*call, posix, life_->shadow);
  life_->written_in_this_call.reset();
  if (volume_->struck() && !volume_->failing()) volume_->heal();
}

bool DirectoryDoor::is_failing() const { return volume_->failing(); }

std::vector<std::string> DirectoryDoor::restart() {
  life_->end();
  volume_->restart();
  std::vector<std::string> losses;
  if (life_->last_seen) losses = tell_losses(*life_->last_seen, volume_->tree());
  volume_->mapped_files() = life_ = std::make_shared<Life>(*this);
  return losses;
}

void DirectoryDoor::detach() { life_->end(); }

void DirectoryDoor::audit() const {
  if (life_->is_followed) life_->shadow.audit();
}

}  // namespace reclaimsim::disk
