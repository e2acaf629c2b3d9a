// An in-memory file system that can crash. It tells synced data and directory entries from
// unsynced ones, and a hard link is a second name for the same file.
//
// A crash does not unwind the code that is running. The disk sets aside what would have survived,
// and carries on as if nothing had happened. The owner then closes everything, calls restart(),
// and opens what survived. Whatever else the doomed code did after struck() turned true is the
// owner's to ignore.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reclaimsim/choices.h"
#include "reclaimsim/event.h"
#include "reclaimsim/hasher.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class Env;
}

namespace reclaimsim {

namespace disk {
class DirectoryDoor;
class Volume;
}  // namespace disk

struct Fault {
  enum class Kind {
    kill,        // the process dies; all that it wrote survives
    power_loss,  // unsynced data and directory entries are at risk too
    io_error,    // this and every later change fails, until restart()
    disk_full,   // this and every later change that needs space fails, until restart()
  };
  Kind kind = Kind::kill;
  // What a power loss spares. 0 loses all that is unsynced; any other number picks, the same way
  // every time, how much of each file's tail and of each directory's changes survives.
  std::uint64_t tear = 0;

  // With a tear, what survives need not be a prefix: any of a directory's unsynced changes, and any
  // of a file's unsynced sectors, of this many bytes.
  bool reorders_names = false;
  std::uint64_t reordered_sector_bytes = 0;

  // What an io_error fails, and what arm() counts. A failed sync loses its file's unsynced bytes:
  // they can be read until restart(), or if `stays_cached` until a power loss. The last three
  // strike only through env().
  enum class On { changes, reads, syncs, opens, listings, closes };
  On on = On::changes;
  bool stays_cached = false;

  // An error passes once it has failed this many calls. 0 for one that does not.
  std::uint64_t times = 0;

  // A power loss spares every name, and every size that a truncation gave, as a journal may.
  bool keeps_names = false;

  // Through env(), a write that an error fails has written the first half of its bytes.
  bool writes_half = false;
};

// As in "a power loss".
std::string to_words(const Fault& fault);

class Disk {
 public:
  Disk();
  // A copy is cheap, and shares nothing that can change. Files open on `other` stay with it.
  Disk(const Disk& other);
  Disk& operator=(const Disk&) = delete;
  ~Disk();

  // A deterministic Env, with this disk as its file system and a simulated clock. Background jobs
  // run on the caller's thread: in run_background_jobs(), or when a RocksDB call waits for them.
  // With Subject::threads they run on RocksDB's own threads, and advance_clock() sleeps.
  // Close what was opened through it before restart() and before the disk goes, or never.
  [[nodiscard]] rocksdb::Env* env();
  void run_background_jobs();
  void advance_clock(std::uint64_t microseconds);

  // From now until this disk goes, the process's file calls at and below this absolute path go to
  // it: POSIX calls, stdio, fstream, std::filesystem and RocksDB's default Env. The directory is
  // there and durable, under the same path as env() sees it; nothing real is made. Where mounts
  // overlap, the newest gets the call. A copy of the disk is not mounted. Throws
  // std::invalid_argument for the root, or for a path that is not absolute.
  void mount(const std::filesystem::path& path);

  // Throws HarnessError, with the remedy, if this program is linked so that RocksDB cannot be
  // simulated. env() does the same. Only a process's first call takes any time.
  static void check_hooks();

  // Makes RocksDB's OPTIONS files fail to be created, which makes opening several times faster.
  // Databases must then set fail_if_options_file_error to false. Does nothing from RocksDB 10.2 on,
  // which has no such option.
  void refuse_options_files();

  // Lets `operations` more changes (create, append, sync, rename, link, remove...) succeed, and
  // strikes in place of the next. Replaces an armed fault. It outlives strike() and restart(), so
  // it can hit a recovery.
  void arm(Fault fault, std::uint64_t operations);
  void disarm();
  [[nodiscard]] bool armed() const;

  // Strikes now. Does nothing if a fault has struck since the last restart().
  void strike(Fault fault);

  // The fault that has struck since the last restart() or heal(), also if it has passed.
  [[nodiscard]] std::optional<Fault> struck() const;

  // Goes on from what survived the fault, with locks released and queued jobs dropped. Every call
  // on a file that was left open fails from now on.
  void restart();
  // The same, but from the files that `copy` would restart with, as when a backup is put back.
  // The clock, the digest and an armed fault stay this disk's.
  void restart_from(const Disk& copy);

  // Ends an error with no restart, so that the code can carry on, as by DB::Resume(). Returns
  // false, and does nothing, after a kill or a power loss.
  bool heal();

  // For each armed fault that has struck so far, a sentence that names the operation and its file.
  [[nodiscard]] const std::vector<std::string>& strikes() const;

  // The changes, failed reads and faults since the last call, a line each. The first call starts
  // the recording, which changes nothing else.
  std::vector<std::string> take_file_operations() const;  // NOLINT(modernize-use-nodiscard)

  // Names a thread that this one has started since the disk was made, or that has used the disk
  // beside the caller of env(). Such a thread makes runs differ. Empty if there is none.
  [[nodiscard]] std::string stray_thread() const;

  // The number of changes so far, and a hash of their kinds, paths and sizes, across restarts.
  [[nodiscard]] std::uint64_t operations() const;
  [[nodiscard]] Hash digest() const;

  // Adds every path, with its size and how much of it is synced. File bytes are left out unless
  // asked for: those that RocksDB writes differ between runs.
  void fingerprint(Hasher& hasher, bool with_bytes) const;

  // Each file's size without the zeros at its end, which may be only preallocated. A file with
  // several names is listed once.
  [[nodiscard]] std::map<std::string, std::uint64_t> file_sizes() const;

  // How many times files and directories are open.
  [[nodiscard]] std::uint64_t open_files() const;

  // Writes the files out below a real directory, hard links as hard links. Overwrites nothing.
  // Throws std::filesystem::filesystem_error.
  void export_to(const std::filesystem::path& directory) const;

 private:
  friend class disk::DirectoryDoor;
  [[nodiscard]] std::shared_ptr<disk::Volume> volume() const;

  struct State;
  std::unique_ptr<State> state_;
};

// The fault events, the same for every subject that has a disk:
//   crash [power-loss] [tear=N]                                    strikes now
//   fault kill|power-loss|io-error|disk-full [after=N] [tear=N]    arms the disk
std::vector<EventSpec> fault_events();
Event draw_fault_event(Choices& choices);

// The same two events, with the faults of a harsher disk too:
//   crash|fault power-loss tear=N reorder=names|sectors|all [sector=BYTES]
//   fault io-error|disk-full times=N
//   fault read-error [after=N] [times=N]
//   fault sync-error [after=N] [times=N] [cached=yes]
std::vector<EventSpec> harsh_fault_events();
// Draws only those: mix it with draw_fault_event().
Event draw_harsh_fault_event(Choices& choices);

// Takes both sets, and these for env(). Returns false, and does nothing, for any other event.
//   fault open-error|list-error|close-error [after=N] [times=N]
//   fault io-error|disk-full half=yes
bool apply_fault_event(Disk& disk, const Event& event);

}  // namespace reclaimsim
