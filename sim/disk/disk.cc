#include "reclaimsim/disk.h"

#include <rocksdb/file_system.h>

#include <cerrno>
#include <cstdio>
#include <map>
#include <thread>

#include "sim/disk/env.h"
#include "sim/disk/file_system.h"
#include "sim/disk/mount.h"
#include "sim/disk/release.h"
#include "sim/disk/rocksdb_hooks.h"
#include "sim/disk/volume.h"

namespace reclaimsim {
namespace {

void write_new_file(const std::filesystem::path& path, std::string_view bytes) {
  if (std::FILE* file = std::fopen(path.c_str(), "wbx")) {
    const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
    if (std::fclose(file) == 0 && written) return;
  }
  throw std::filesystem::filesystem_error("cannot write", path, {errno, std::generic_category()});
}

}  // namespace

struct Disk::State {
  // Locked for as long as the expression that it stands in.
  struct Locked {
    disk::Volume* operator->() const { return &volume; }
    disk::Volume& volume;
    disk::Volume::Guard guard;
  };
  [[nodiscard]] Locked locked() const { return {*volume, volume->guard()}; }

  std::shared_ptr<disk::Volume> volume;
  std::unique_ptr<disk::SimulatedEnv> env = {};     // made on first use, to keep copies cheap
  std::unique_ptr<rocksdb::Env> threaded_env = {};  // in its place, where threads are scheduled
};

Disk::Disk() : state_(new State{std::make_shared<disk::Volume>()}) {}
Disk::Disk(const Disk& other)
    : state_(new State{std::make_shared<disk::Volume>(other.state_->locked().volume)}) {}
Disk::~Disk() { disk::unmount(*state_->volume); }

void Disk::mount(const std::filesystem::path& path) { disk::mount(state_->volume, path); }

void Disk::check_hooks() { disk::check_rocksdb_hooks(); }

rocksdb::Env* Disk::env() {
  if (state_->env) return state_->env.get();
  if (state_->threaded_env) return state_->threaded_env.get();
  check_hooks();
  if (threads::is_scheduled()) {
    // The default Env's pools and clock are the scheduler's there.
    state_->threaded_env = rocksdb::NewCompositeEnv(disk::make_file_system(state_->volume));
  } else {
    state_->env = std::make_unique<disk::SimulatedEnv>(state_->volume);
  }
  return env();
}

void Disk::run_background_jobs() {
  if (state_->env) state_->env->jobs().run_all();
  threads::finish_rocksdb_work();
}

void Disk::restart() {
  if (struck()) threads::kill_threads(threads::Victims::detached);
  state_->locked()->restart();
  if (state_->env) state_->env->jobs().clear();
}

void Disk::restart_from(const Disk& copy) {
  state_->locked()->set_survivor(copy.state_->locked()->lasting_tree());
  restart();
}

void Disk::refuse_options_files() {
  if (!RECLAIMSIM_ROCKSDB_AT_LEAST(10, 2)) state_->locked()->refuse_options_files();
}

void Disk::advance_clock(std::uint64_t microseconds) {
  const std::chrono::microseconds length(microseconds);
  if (threads::is_scheduled()) return std::this_thread::sleep_for(length);
  state_->locked()->advance_clock(length);
}
void Disk::arm(Fault fault, std::uint64_t operations) { state_->locked()->arm(fault, operations); }
void Disk::disarm() { state_->locked()->disarm(); }
bool Disk::armed() const { return state_->locked()->armed(); }
void Disk::strike(Fault fault) { state_->locked()->strike(fault); }
std::optional<Fault> Disk::struck() const { return state_->locked()->struck(); }
bool Disk::heal() { return state_->locked()->heal(); }
const std::vector<std::string>& Disk::strikes() const { return state_->volume->strikes(); }
std::vector<std::string> Disk::take_file_operations() const {
  return state_->locked()->take_listing();
}
std::string Disk::stray_thread() const { return state_->locked()->stray_thread(); }
std::uint64_t Disk::operations() const { return state_->locked()->operations(); }
std::uint64_t Disk::open_files() const { return state_->locked()->tree().count_open(); }
Hash Disk::digest() const { return state_->locked()->digest(); }

void Disk::fingerprint(Hasher& hasher, bool with_bytes) const {
  state_->locked()->fingerprint(hasher, with_bytes);
}

std::shared_ptr<disk::Volume> Disk::volume() const { return state_->volume; }

std::map<std::string, std::uint64_t> Disk::file_sizes() const {
  const auto guard = state_->volume->guard();
  const disk::Tree& tree = state_->volume->lasting_tree();
  std::map<std::string, std::uint64_t> sizes;
  tree.walk(disk::Tree::Reach::visible, [&](const std::string& path, disk::NodeId id, bool first) {
    if (first && !tree[id].is_directory) sizes[path] = tree[id].bytes.without_padding().size();
  });
  return sizes;
}

void Disk::export_to(const std::filesystem::path& directory) const {
  const disk::RealFiles real_files;
  const disk::Tree& tree = state_->volume->lasting_tree();
  // Refused before anything is written, so that two disks never end up mixed.
  for (const auto& entry : tree[disk::NodeId::root].entries) {
    const std::filesystem::path target = directory / entry.first;
    if (!exists(symlink_status(target))) continue;
    throw std::filesystem::filesystem_error("will not overwrite", target,
                                            std::make_error_code(std::errc::file_exists));
  }
  std::map<disk::NodeId, std::filesystem::path> written;
  tree.walk(disk::Tree::Reach::visible, [&](const std::string& path, disk::NodeId id, bool first) {
    const std::filesystem::path target = path.empty() ? directory : directory / path.substr(1);
    if (tree[id].is_directory) {
      create_directories(target);
    } else if (first) {
      write_new_file(written[id] = target, tree[id].bytes.stored());
      resize_file(target, tree[id].bytes.size());
    } else {
      create_hard_link(written[id], target);
    }
  });
}

}  // namespace reclaimsim
