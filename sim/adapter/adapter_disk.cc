#include "sim/adapter/adapter_disk.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <cstdlib>
#include <cstring>

#include "sim/adapter/keeper.h"

namespace reclaimsim {
namespace {

// In memory if there is room, which is faster. A container's is often small, and runs no programs.
std::string parent_of_directories() {
  constexpr std::uintmax_t kRoomyBytes = std::uintmax_t{1} << 30U;
  constexpr const char* kInMemory = "/dev/shm";
  const char* const chosen = std::getenv("TMPDIR");
  if (chosen != nullptr && *chosen != '\0') return chosen;
  std::error_code error;
  const std::filesystem::space_info space = std::filesystem::space(kInMemory, error);
  return !error && space.available >= kRoomyBytes && access(kInMemory, W_OK) == 0 ? kInMemory
                                                                                  : "/tmp";
}

// The disk holds each of the system's files open.
void allow_many_descriptors() {
  constexpr rlim_t kEnough = 65'536;
  rlimit limit = {};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = std::max(limit.rlim_cur, std::min(limit.rlim_max, kEnough));
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

AdapterDisk::AdapterDisk(const Descriptor& presence, std::function<void(bool)> on_crash)
    : on_crash_(std::move(on_crash)) {
  const std::string parent = parent_of_directories();
  std::string home = parent + "/reclaimsim-disk-XXXXXX";
  if (mkdtemp(home.data()) == nullptr) {
    throw HarnessError(
        fmt::format("the adapter cannot have a directory in {}: {}", parent, std::strerror(errno)));
  }
  home_ = std::filesystem::canonical(home);
  Pipe lifeline;
  janitor_ = start_janitor(home_, lifeline.reader.number(), presence.number());
  lifeline_ = std::move(lifeline.writer);
  allow_many_descriptors();
}

AdapterDisk::~AdapterDisk() {
  door_.reset();
  lifeline_.close();
  waitpid(janitor_, nullptr, 0);
}

// Of one length, since a system may store its path.
std::string AdapterDisk::directory_of(std::uint64_t world) const {
  return home_ / fmt::format("{:08}", world);
}

void AdapterDisk::begin_world() {
  door_.reset();
  std::error_code ignored;
  if (worlds_ > 1) std::filesystem::remove_all(directory_of(worlds_ - 1), ignored);
  ++worlds_;
  outage_ = {};
  coming_loss_ = Loss::process;
  disk_ = std::make_shared<Disk>();
  door_ = std::make_unique<disk::DirectoryDoor>(
      *disk_, directory(),
      [this](const Fault& fault, bool has_mappings) { note_fault(fault, has_mappings); });
}

std::string AdapterDisk::relative(std::string text) const {
  for (const auto& [path, plain] : {std::pair(directory() + '/', ""), {directory(), "."}}) {
    for (std::size_t at = 0; (at = text.find(path, at)) != std::string::npos;) {
      text.replace(at, path.size(), plain);
    }
  }
  return text;
}

void AdapterDisk::note_fault(const Fault& fault, bool has_mappings) {
  if (fault.kind == Fault::Kind::power_loss) coming_loss_ = Loss::power;
  if (fault.on == Fault::On::syncs) coming_loss_ = std::max(coming_loss_, Loss::failed_sync);
  if (fault.kind == Fault::Kind::kill || fault.kind == Fault::Kind::power_loss) {
    outage_.is_dead = true;
    on_crash_(has_mappings);
  } else {
    outage_.met_error = true;
  }
}

void AdapterDisk::serve(int listener) {
  door_ ? door_->serve(listener) : disk::pass_file_call(listener);
}

std::vector<std::string> AdapterDisk::restart() {
  outage_ = {.loss = std::exchange(coming_loss_, Loss::process)};
  return door_->restart();
}

void AdapterDisk::detach() {
  if (door_) door_->detach();
}

void AdapterDisk::audit() const {
  if (door_) door_->audit();
}

}  // namespace reclaimsim
