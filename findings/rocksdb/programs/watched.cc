#include "findings/rocksdb/programs/watched.h"

#include <rocksdb/file_system.h>

namespace programs {
namespace {

Watched& watcher() {
  static Watched the_one;
  return the_one;
}

struct WatchedFile final : FSWritableFileOwnerWrapper {
  WatchedFile(std::string its_path, std::unique_ptr<FSWritableFile> real)
      : FSWritableFileOwnerWrapper(std::move(real)), path(std::move(its_path)) {}

  using FSWritableFileOwnerWrapper::Append;
  IOStatus Append(const Slice& data, const IOOptions& options, IODebugContext* debug) override {
    const IOStatus status = watcher().admit(Call::append, path);
    return status.ok() ? target()->Append(data, options, debug) : status;
  }
  IOStatus Sync(const IOOptions& options, IODebugContext* debug) override {
    const IOStatus status = watcher().admit(Call::sync, path);
    return status.ok() ? target()->Sync(options, debug) : status;
  }

  std::string path;
};

struct WatchedDirectory final : FSDirectoryWrapper {
  WatchedDirectory(std::string its_path, std::unique_ptr<FSDirectory> real)
      : FSDirectoryWrapper(std::move(real)), path(std::move(its_path)) {}

  IOStatus FsyncWithDirOptions(const IOOptions& options, IODebugContext* debug,
                               const DirFsyncOptions& reason) override {
    const IOStatus status = watcher().admit(Call::directory_sync, path);
    return status.ok() ? FSDirectoryWrapper::FsyncWithDirOptions(options, debug, reason) : status;
  }

  std::string path;
};

struct WatchedFileSystem final : FileSystemWrapper {
  WatchedFileSystem() : FileSystemWrapper(FileSystem::Default()) {}
  [[nodiscard]] const char* Name() const override { return "Watched"; }

  IOStatus NewWritableFile(const std::string& path, const FileOptions& options,
                           std::unique_ptr<FSWritableFile>* file, IODebugContext* debug) override {
    return wrap<WatchedFile>(path, target()->NewWritableFile(path, options, file, debug), *file);
  }
  IOStatus ReopenWritableFile(const std::string& path, const FileOptions& options,
                              std::unique_ptr<FSWritableFile>* file,
                              IODebugContext* debug) override {
    return wrap<WatchedFile>(path, target()->ReopenWritableFile(path, options, file, debug), *file);
  }
  IOStatus NewDirectory(const std::string& path, const IOOptions& options,
                        std::unique_ptr<FSDirectory>* directory, IODebugContext* debug) override {
    return wrap<WatchedDirectory>(path, target()->NewDirectory(path, options, directory, debug),
                                  *directory);
  }
  IOStatus LinkFile(const std::string& from, const std::string& to, const IOOptions& options,
                    IODebugContext* debug) override {
    const IOStatus status = watcher().admit(Call::link, from);
    return status.ok() ? target()->LinkFile(from, to, options, debug) : status;
  }
  IOStatus GetChildren(const std::string& path, const IOOptions& options,
                       std::vector<std::string>* names, IODebugContext* debug) override {
    const IOStatus status = watcher().admit(Call::list, path);
    return status.ok() ? target()->GetChildren(path, options, names, debug) : status;
  }

  template <typename Wrapper, typename Real>
  static IOStatus wrap(const std::string& path, IOStatus status, std::unique_ptr<Real>& opened) {
    if (status.ok()) opened = std::make_unique<Wrapper>(path, std::move(opened));
    return status;
  }
};

}  // namespace

void Watched::fail(Call call, const std::string& part) {
  const std::lock_guard lock(mutex_);
  failing_ = {call, part};
}

void Watched::fail_for_now(Call call, const std::string& part) {
  const std::lock_guard lock(mutex_);
  failing_ = {call, part};
  may_pass_ = true;
}

void Watched::heal() {
  const std::lock_guard lock(mutex_);
  failing_.reset();
}

void Watched::hold(Call call, const std::string& part, std::function<void()> meanwhile) {
  const std::lock_guard lock(mutex_);
  holding_ = {call, part};
  meanwhile_ = std::move(meanwhile);
}

bool Watched::was_synced(const std::string& path) {
  const std::lock_guard lock(mutex_);
  return synced_.contains(path);
}

IOStatus Watched::admit(Call call, const std::string& path) {
  const auto is_meant = [&](const auto& calls) {
    return calls && calls->first == call && path.find(calls->second) != std::string::npos;
  };
  std::unique_lock lock(mutex_);
  if (is_meant(holding_)) {
    holding_.reset();
    const std::function<void()> meanwhile = std::move(meanwhile_);
    lock.unlock();
    meanwhile();
    lock.lock();
  }
  if (is_meant(failing_)) {
    IOStatus error = may_pass_ ? IOStatus::IOError(path) : IOStatus::NoSpace(path);
    error.SetRetryable(may_pass_);
    return error;
  }
  if (call == Call::sync) synced_.insert(path);
  return IOStatus::OK();
}

Watched& watched(Options& options) {
  struct ResumeByHand : EventListener {
    void OnErrorRecoveryBegin(BackgroundErrorReason, Status, bool* automatic) override {
      *automatic = false;
    }
  };
  static const std::unique_ptr<Env> env = NewCompositeEnv(std::make_shared<WatchedFileSystem>());
  options.env = env.get();
  options.listeners = {std::make_shared<ResumeByHand>()};
  return watcher();
}

void must_fail(const Status& status) {
  if (status.ok()) must(Status::Aborted("the error was not noticed"));
}

}  // namespace programs
