// A tree with its faults and its clock: all of a disk that a copy takes along. Every change asks
// admit() first, which is where faults strike and where the digest is kept.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "reclaimsim/disk.h"
#include "sim/disk/tree.h"
#include "sim/threads/host.h"
#include "sim/threads/switching.h"

namespace reclaimsim::disk {

// Those from `read` on change nothing.
enum class Operation {
  create,
  make_directory,
  write,
  link,
  resize,
  sync,
  rename,
  remove,
  read,
  open,
  list,
  close
};

// The files of a volume that a program has mapped, and so reads and changes with no call.
class MappedFiles {
 public:
  virtual ~MappedFiles() = default;
  // Writes to the tree what the program has stored in memory.
  virtual void collect_stores() = 0;
  virtual void before_operation() { collect_stores(); }
  virtual void before_fault(const Fault& /*fault*/) { collect_stores(); }
  // Shows the program a file's size, and these of its bytes.
  virtual void show(NodeId file, std::size_t offset, std::size_t length) = 0;
};

class Volume {
 public:
  Volume();
  Volume(const Volume& other);
  Volume& operator=(const Volume&) = delete;

  // Held for each call that comes through the Env. A stray thread then makes a run differ, and is
  // named, but corrupts nothing.
  using Guard = std::unique_lock<threads::HarnessMutex>;
  [[nodiscard]] Guard enter();
  [[nodiscard]] Guard guard() const { return Guard(mutex_); }
  void belong_to_this_thread() { owner_ = std::this_thread::get_id(); }
  [[nodiscard]] std::string stray_thread() const;

  Tree& tree() { return *tree_; }
  // What a restart would go on from.
  [[nodiscard]] const Tree& lasting_tree() const { return survivor_ ? *survivor_ : current_tree(); }
  // Makes a directory and those above it, durably and as no operation. False if a file is in the
  // way.
  bool provide_directory(std::string_view path);

  // As the tree's, but mappings see them too.
  void write(NodeId file, std::size_t offset, std::string_view bytes);
  void resize(NodeId file, std::size_t size);
  // Makes a file durable, or fails as the fault that has struck says.
  bool sync(NodeId file, std::string_view path);
  // Null until a file is mapped, and again after a restart.
  std::shared_ptr<MappedFiles>& mapped_files() { return mapped_files_; }

  // False if the operation must fail, for the reason in struck().
  bool admit(Operation operation, std::string_view path, std::uint64_t size = 0,
             std::string_view new_path = {});
  // True while some operations fail.
  [[nodiscard]] bool failing() const;

  void arm(Fault fault, std::uint64_t operations) { history_.armed = {fault, operations}; }
  void disarm() { history_.armed.reset(); }
  [[nodiscard]] bool armed() const { return history_.armed.has_value(); }
  void strike(Fault fault);
  [[nodiscard]] std::optional<Fault> struck() const { return history_.struck; }
  [[nodiscard]] bool has_crashed() const { return survivor_ != nullptr; }
  void restart();
  void set_survivor(const Tree& tree) { survivor_ = std::make_unique<Tree>(tree); }
  bool heal();
  // Open files and locks belong to one life of the process.
  [[nodiscard]] std::uint64_t life() const { return life_; }

  [[nodiscard]] const std::vector<std::string>& strikes() const;
  std::vector<std::string> take_listing();

  [[nodiscard]] std::uint64_t operations() const { return history_.operations; }
  [[nodiscard]] Hash digest() const { return history_.digest.finish(); }
  void fingerprint(Hasher& hasher, bool with_bytes) const;

  [[nodiscard]] threads::Time now() const { return history_.clock.now(); }
  void advance_clock(threads::Time length);
  std::uint64_t next_unique_number() { return ++history_.unique_numbers; }

  // For a program whose threads and names of files the harness does not control.
  void keep_out_of_digest() { history_.is_digested = false; }

  void refuse_options_files() { history_.refuses_options_files = true; }
  [[nodiscard]] bool refuses_options_files() const { return history_.refuses_options_files; }

  bool lock(NodeId file) { return locks_.insert(file).second; }
  void unlock(NodeId file) { locks_.erase(file); }

 private:
  struct ArmedFault {
    Fault fault;
    std::uint64_t operations_left = 0;
  };
  struct History {
    std::optional<ArmedFault> armed;
    std::optional<Fault> struck;
    std::uint64_t failed_calls = 0;                           // since it struck
    std::shared_ptr<const std::vector<std::string>> strikes;  // shared, to keep copies cheap
    std::uint64_t operations = 0;
    Hasher digest;
    threads::Clock clock;
    std::uint64_t unique_numbers = 0;
    bool refuses_options_files = false;
    bool is_digested = true;
  };

  void collect_stores() const;
  [[nodiscard]] const Tree& current_tree() const;

  std::unique_ptr<Tree> tree_ = std::make_unique<Tree>();
  std::unique_ptr<Tree> survivor_;  // set aside by a crash, while the doomed code runs on in tree_
  std::set<NodeId> locks_;
  std::shared_ptr<MappedFiles> mapped_files_;
  History history_;
  std::uint64_t life_ = 0;
  std::optional<std::vector<std::string>> listing_;

  mutable threads::HarnessMutex mutex_;
  std::thread::id owner_;
  std::thread::id maker_ = std::this_thread::get_id();
  std::uint64_t threads_before_ = threads::last_stray().count;
  std::string intruder_;
};

}  // namespace reclaimsim::disk
