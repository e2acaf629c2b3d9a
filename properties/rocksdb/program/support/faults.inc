// ---- Faults, on real files
//
// A kill or a power loss sets a copy of the files aside, and restart() goes on from that copy. A
// power loss also cuts each file back to its length at its last sync. Every name survives it.

#include <sys/stat.h>

enum class Fault { kill, power_loss, io_error, disk_full, read_error, sync_error, open_error, list_error, close_error };

class Faults {
 public:
  // Lets `after` more operations succeed. An error passes after `times` failures, or never if 0.
  void arm(Fault fault, uint64_t after, uint64_t times, bool writes_half = false) {
    armed_ = Plan{fault, after, times, writes_half};
    env->is_failing = [this] { return is_failing(); };
  }
  void disarm() { armed_.reset(); }

  void strike(Fault fault, const string& operation = "now", uint64_t times = 0) {
    if (!struck.empty()) return;
    struck = operation;
    active_ = {fault, 0, times};
    failures_ = 0;
    if (is_crash()) set_survivor_aside();
  }

  bool is_failing() const {
    return !struck.empty() && !is_crash() && (active_.times == 0 || failures_ < active_.times);
  }

  void expect_strike_at(const string& operation) const {
    if (!struck.starts_with(operation)) {
      leave_course(struck.empty() ? "no fault struck" : "the fault struck at " + struck);
    }
  }

  bool writes_half() const { return active_.writes_half; }

  void heal() { struck.clear(); }

  // `spared` has the length up to which unsynced bytes survive a power loss.
  void restart(const std::map<string, uint64_t>& spared = {}) {
    env->drop_jobs();
    if (is_crash()) {
      fs::remove_all("disk");
      fs::rename("survivor", "disk");
      synced_ = survivor_synced_;
    }
    if (active_.fault == Fault::power_loss) lose_unsynced(spared);
    heal();
  }

  IOStatus admit(const string& verb, const string& path) {
    const std::lock_guard lock(mutex_);
    if (armed_ && struck.empty() && concerns(armed_->fault, verb) && armed_->after-- == 0) {
      strike(armed_->fault, verb + " " + path, armed_->times);
      active_.writes_half = armed_->writes_half;
      armed_.reset();
    }
    const bool needs_space = verb == "create" || verb == "mkdir" || verb == "write" || verb == "link";
    const bool is_full = active_.fault == Fault::disk_full;
    if (!is_failing() || !(is_full ? needs_space : concerns(active_.fault, verb))) return {};
    ++failures_;
    if (is_full) return IOStatus::NoSpace(path, "injected full disk");
    IOStatus error = IOStatus::IOError(path, "injected I/O error");
    error.SetRetryable(active_.times > 0 && active_.fault != Fault::sync_error);
    return error;
  }

  static ino_t inode_of(const string& path) {
    struct stat status = {};
    stat(path.c_str(), &status);
    return status.st_ino;
  }
  void note_synced(ino_t file, uint64_t length) {
    const std::lock_guard lock(mutex_);
    synced_[file] = length;
  }

 private:
  struct Plan {
    Fault fault = Fault::kill;
    uint64_t after = 0, times = 0;
    bool writes_half = false;
  };

  bool is_crash() const { return active_.fault <= Fault::power_loss; }
  static bool concerns(Fault fault, const string& verb) {
    if (fault == Fault::sync_error) return verb == "sync";
    const std::map<string, Fault> no_changes = {{"read", Fault::read_error}, {"open", Fault::open_error},
                                                {"list", Fault::list_error}, {"close", Fault::close_error}};
    return no_changes.contains(verb) ? no_changes.at(verb) == fault : fault <= Fault::disk_full;
  }

  // Hard links stay links.
  void set_survivor_aside() {
    std::map<ino_t, string> copies;
    survivor_synced_.clear();
    fs::create_directory("survivor");
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator("disk")) {
      const string to = "survivor" / entry.path().lexically_relative("disk");
      const ino_t file = inode_of(entry.path());
      if (entry.is_directory()) {
        fs::create_directory(to);
      } else if (!copies.try_emplace(file, to).second) {
        fs::create_hard_link(copies[file], to);
      } else {
        fs::copy_file(entry, to);
        survivor_synced_[inode_of(to)] = synced_[file];
      }
    }
  }

  void lose_unsynced(const std::map<string, uint64_t>& spared) {
    std::map<ino_t, uint64_t> kept = synced_;
    for (const auto& [path, length] : spared) {
      kept[inode_of(path)] = std::max(kept[inode_of(path)], length);
    }
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator("disk")) {
      if (entry.is_directory()) continue;
      const ino_t file = inode_of(entry.path());
      synced_[file] = std::min<uint64_t>(kept[file], entry.file_size());
      fs::resize_file(entry, synced_[file]);
    }
  }

  std::mutex mutex_;
  std::optional<Plan> armed_;
  Plan active_;
  uint64_t failures_ = 0;
  std::map<ino_t, uint64_t> synced_, survivor_synced_;
} faults;

// Asks `faults` before each operation. It only notes a sync, since no real power fails here.
class FaultyFiles : public FileSystemWrapper {
  using Path = const string&;
  using Io = const IOOptions&;
  using Debug = IODebugContext*;
  template <typename File>
  using Out = std::unique_ptr<File>*;

  static IOStatus admitted(const string& verb, Path path, const std::function<IOStatus()>& call) {
    const IOStatus status = faults.admit(verb, path);
    return status.ok() ? call() : status;
  }

  struct Written : FSWritableFileOwnerWrapper {
    Written(Out<FSWritableFile> file, Path its_path, uint64_t its_length)
        : FSWritableFileOwnerWrapper(std::move(*file)), path(its_path), length(its_length) {}
    IOStatus Append(const Slice& bytes, Io io, Debug debug) override {
      const IOStatus status = faults.admit("write", path);
      const size_t size = status.ok() ? bytes.size() : faults.writes_half() ? bytes.size() / 2 : 0;
      written += size;
      const IOStatus appended = target()->Append({bytes.data(), size}, io, debug);
      return status.ok() ? appended : status;
    }
    IOStatus Close(Io io, Debug debug) override {
      const IOStatus status = target()->Close(io, debug);
      return status.ok() ? faults.admit("close", path) : status;
    }
    IOStatus Append(const Slice& bytes, Io io, const DataVerificationInfo&, Debug debug) override {
      return Append(bytes, io, debug);
    }
    IOStatus Sync(Io, Debug) override {
      return admitted("sync", path, [&] {
        faults.note_synced(inode, std::max(length, written));
        return IOStatus();
      });
    }
    IOStatus Fsync(Io io, Debug debug) override { return Sync(io, debug); }
    string path;
    ino_t inode = Faults::inode_of(path);
    uint64_t length, written = 0;
  };

  struct Patched : FSRandomRWFileOwnerWrapper {
    Patched(Out<FSRandomRWFile> file, Path its_path)
        : FSRandomRWFileOwnerWrapper(std::move(*file)), path(its_path) {}
    IOStatus Write(uint64_t offset, const Slice& bytes, Io io, Debug debug) override {
      return admitted("write", path, [&] { return target()->Write(offset, bytes, io, debug); });
    }
    IOStatus Sync(Io, Debug) override { return faults.admit("sync", path); }
    IOStatus Fsync(Io io, Debug debug) override { return Sync(io, debug); }
    string path;
  };

  struct Streamed : FSSequentialFileOwnerWrapper {
    Streamed(Out<FSSequentialFile> file, Path its_path)
        : FSSequentialFileOwnerWrapper(std::move(*file)), path(its_path) {}
    IOStatus Read(size_t size, Io io, Slice* result, char* room, Debug debug) override {
      *result = {};
      return admitted("read", path, [&] { return target()->Read(size, io, result, room, debug); });
    }
    string path;
  };

  struct Probed : FSRandomAccessFileOwnerWrapper {
    Probed(Out<FSRandomAccessFile> file, Path its_path)
        : FSRandomAccessFileOwnerWrapper(std::move(*file)), path(its_path) {}
    IOStatus Read(uint64_t at, size_t size, Io io, Slice* result, char* room, Debug debug) const override {
      *result = {};
      return admitted("read", path, [&] { return target()->Read(at, size, io, result, room, debug); });
    }
    IOStatus MultiRead(FSReadRequest* requests, size_t count, Io io, Debug debug) override {
      return FSRandomAccessFile::MultiRead(requests, count, io, debug);
    }
    string path;
  };

  struct Folder : FSDirectory {
    explicit Folder(Path its_path) : path(its_path) {}
    IOStatus Fsync(Io, Debug) override { return faults.admit("sync", path); }
    IOStatus Close(Io, Debug) override { return {}; }
    string path;
  };

  struct Silent : Logger {
    void Logv(const char*, va_list) override {}
  };

  template <typename Wrapper, typename File, typename... More>
  static IOStatus wrapped(IOStatus status, Out<File> file, Path path, More... more) {
    if (status.ok()) *file = std::make_unique<Wrapper>(file, path, more...);
    return status;
  }

  template <typename Wrapper, typename File>
  static IOStatus opened(IOStatus status, Out<File> file, Path path) {
    if (status.ok()) status = faults.admit("open", path);
    if (!status.ok()) file->reset();
    return wrapped<Wrapper>(status, file, path);
  }

  bool refuses_options_files_;

 public:
  // Without OPTIONS files, operations are counted as in the trace.
  explicit FaultyFiles(bool refuses_options_files)
      : FileSystemWrapper(FileSystem::Default()),
        refuses_options_files_(refuses_options_files && ROCKSDB_MAJOR * 100 + ROCKSDB_MINOR < 1002) {}
  const char* Name() const override { return "FaultyFiles"; }

  IOStatus NewWritableFile(Path path, const FileOptions& how, Out<FSWritableFile> file, Debug debug) override {
    if (refuses_options_files_ && path.find("/OPTIONS-") != string::npos) {
      return IOStatus::NotSupported("no OPTIONS files");
    }
    IOStatus status = !fs::exists(path)         ? faults.admit("create", path)
                      : fs::file_size(path) > 0 ? faults.admit("truncate", path)
                                                : IOStatus();
    if (status.ok()) status = target()->NewWritableFile(path, how, file, debug);
    if (status.ok()) faults.note_synced(Faults::inode_of(path), 0);
    return wrapped<Written>(status, file, path, 0);
  }
  IOStatus ReopenWritableFile(Path path, const FileOptions& how, Out<FSWritableFile> file, Debug debug) override {
    if (!fs::exists(path)) return NewWritableFile(path, how, file, debug);
    const uint64_t length = fs::file_size(path);
    return wrapped<Written>(target()->ReopenWritableFile(path, how, file, debug), file, path, length);
  }
  IOStatus ReuseWritableFile(Path path, Path old, const FileOptions& how, Out<FSWritableFile> file, Debug debug) override {
    const IOStatus status = admitted("rename", old, [&] { return target()->ReuseWritableFile(path, old, how, file, debug); });
    return wrapped<Written>(status, file, path, status.ok() ? fs::file_size(path) : 0);
  }
  IOStatus NewRandomRWFile(Path path, const FileOptions& how, Out<FSRandomRWFile> file, Debug debug) override {
    return opened<Patched>(target()->NewRandomRWFile(path, how, file, debug), file, path);
  }
  IOStatus NewSequentialFile(Path path, const FileOptions& how, Out<FSSequentialFile> file, Debug debug) override {
    return opened<Streamed>(target()->NewSequentialFile(path, how, file, debug), file, path);
  }
  IOStatus NewRandomAccessFile(Path path, const FileOptions& how, Out<FSRandomAccessFile> file, Debug debug) override {
    return opened<Probed>(target()->NewRandomAccessFile(path, how, file, debug), file, path);
  }
  IOStatus NewDirectory(Path path, Io, Out<FSDirectory> folder, Debug) override {
    if (!fs::is_directory(path)) return IOStatus::PathNotFound(path);
    return admitted("open", path, [&] { return *folder = std::make_unique<Folder>(path), IOStatus(); });
  }
  IOStatus GetChildren(Path path, Io io, std::vector<string>* names, Debug debug) override {
    names->clear();
    if (!fs::is_directory(path)) return IOStatus::NotFound();
    return admitted("list", path, [&] { return target()->GetChildren(path, io, names, debug); });
  }
  IOStatus NewLogger(Path, Io, std::shared_ptr<Logger>* logger, Debug) override {
    *logger = std::make_shared<Silent>();
    return {};
  }
  IOStatus LockFile(Path path, Io io, FileLock** lock, Debug debug) override {
    const IOStatus status = fs::exists(path) ? IOStatus() : faults.admit("create", path);
    return status.ok() ? target()->LockFile(path, io, lock, debug) : status;
  }
  IOStatus CreateDir(Path path, Io io, Debug debug) override {
    if (fs::exists(path)) return target()->CreateDir(path, io, debug);
    return admitted("mkdir", path, [&] { return target()->CreateDir(path, io, debug); });
  }
  IOStatus CreateDirIfMissing(Path path, Io io, Debug debug) override {
    return fs::exists(path) ? IOStatus() : CreateDir(path, io, debug);
  }
  IOStatus DeleteFile(Path path, Io io, Debug debug) override {
    if (!fs::is_regular_file(path)) return target()->DeleteFile(path, io, debug);
    return admitted("remove", path, [&] { return target()->DeleteFile(path, io, debug); });
  }
  IOStatus DeleteDir(Path path, Io io, Debug debug) override {
    if (!fs::exists(path) || !fs::is_empty(path)) return target()->DeleteDir(path, io, debug);
    return admitted("remove", path, [&] { return target()->DeleteDir(path, io, debug); });
  }
  IOStatus RenameFile(Path from, Path to, Io io, Debug debug) override {
    if (!fs::exists(from)) return target()->RenameFile(from, to, io, debug);
    return admitted("rename", from, [&] { return target()->RenameFile(from, to, io, debug); });
  }
  IOStatus LinkFile(Path from, Path to, Io io, Debug debug) override {
    if (!fs::exists(from) || fs::exists(to)) return target()->LinkFile(from, to, io, debug);
    return admitted("link", from, [&] { return target()->LinkFile(from, to, io, debug); });
  }
  // Or RocksDB would start a thread that waits for space.
  IOStatus GetFreeSpace(Path, Io, uint64_t*, Debug) override { return IOStatus::NotSupported(); }
};
