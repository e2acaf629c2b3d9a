// The same seeded calls, under the same faults, through RocksDB's Env, through a mount, and from
// another process through a directory. Answers and survivors must be the same behind each door.
#include <poll.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <sys/wait.h>

#include <csignal>

#include "reclaimsim/trace.h"
#include "sim/adapter/courier.h"
#include "sim/disk/directory/door.h"
#include "tests/mount/random_calls.h"

namespace reclaimsim {
namespace {

struct FileStep {
  enum Kind {
    append,
    replace,
    overwrite,
    cut,
    move,
    link,
    remove,
    mkdir,
    sync_names,
    read,
    // The Env has none of these.
    store,
    allocate,
    punch,
    kind_count
  };
  Kind kind;
  std::string name;
  std::string other;
  std::string bytes;
  std::size_t offset;
  bool syncs;
  bool other_way;  // to say the same in POSIX
};

struct DoorLife {
  std::vector<FileStep> steps;
  Event fault;
};

std::vector<DoorLife> draw_lives(std::uint64_t seed, std::uint64_t kinds) {
  Prng prng(seed);
  const auto name = [&] { return std::string(prng.one_of({"a", "a", "b", "c", "d/a", "d/b"})); };
  std::vector<DoorLife> lives(3);
  for (DoorLife& life : lives) {
    do {
      life.fault = prng.one_in(2) ? draw_fault_event(prng) : draw_harsh_fault_event(prng);
    } while (life.fault.word != "fault");
    if (life.fault.argument(0) == "power-loss" && prng.one_in(3))
      life.fault.options["keeps"] = "names";
    for (int count = 0; count < 30; ++count) {
      const auto kind = static_cast<FileStep::Kind>(prng.one_in(4) ? 0 : prng.below(kinds));
      const std::size_t most = prng.one_in(6) ? 9000 : 40;
      life.steps.push_back({kind, name(), name(),
                            std::string(prng.between(1, most), static_cast<char>('A' + count)),
                            prng.below(most), prng.one_in(3), prng.one_in(2)});
    }
  }
  return lives;
}

std::string through_env(rocksdb::Env& env, const FileStep& step) {
  const std::string path = "/m/" + step.name;
  const auto fill = [&](const rocksdb::Status& opened, const auto& file, const auto& write) {
    return opened.ok() && write().ok() && (!step.syncs || file->Sync().ok());
  };
  std::unique_ptr<rocksdb::WritableFile> writer;
  std::unique_ptr<rocksdb::RandomRWFile> file;
  const auto add = [&] { return writer->Append(step.bytes); };
  bool ok = false;
  switch (step.kind) {
    case FileStep::append:
      ok = fill(env.ReopenWritableFile(path, &writer, {}), writer, add);
      break;
    case FileStep::replace:
      ok = fill(env.NewWritableFile(path, &writer, {}), writer, add);
      break;
    case FileStep::overwrite:
      ok = fill(env.NewRandomRWFile(path, &file, {}), file,
                [&] { return file->Write(step.offset, step.bytes); });
      break;
    case FileStep::cut:
      ok = env.Truncate(path, step.offset).ok();
      break;
    case FileStep::move:
      ok = env.RenameFile(path, "/m/" + step.other).ok();
      break;
    case FileStep::link:
      ok = env.LinkFile(path, "/m/" + step.other).ok();
      break;
    case FileStep::remove:
      ok = env.DeleteFile(path).ok();
      break;
    case FileStep::mkdir:
      ok = env.CreateDir("/m/d").ok();
      break;
    case FileStep::sync_names: {
      std::unique_ptr<rocksdb::Directory> directory;
      ok = env.NewDirectory(fs::path(path).parent_path(), &directory).ok() &&
           directory->Fsync().ok();
      break;
    }
    default: {
      std::string scratch(step.bytes.size(), ' ');
      rocksdb::Slice read;
      ok = env.NewRandomRWFile(path, &file, {}).ok() &&
           file->Read(step.offset, scratch.size(), &read, scratch.data()).ok();
      if (ok) return "ok " + read.ToString();
    }
  }
  return ok ? "ok" : "fails";
}

bool store_in(int file, const FileStep& step) {
  const auto size = static_cast<std::size_t>(lseek(file, 0, SEEK_END));
  if (size == 0) return false;
  void* const memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (memory == MAP_FAILED) return false;
  step.bytes.copy(static_cast<char*>(memory) + step.offset % size, size - step.offset % size);
  const bool ok = !step.syncs || msync(memory, size, MS_SYNC) == 0;
  munmap(memory, size);
  return ok;
}

std::string through_posix(const std::string& root, const FileStep& step) {
  const std::string path = root + "/m/" + step.name;
  const std::string other = root + "/m/" + step.other;
  const auto offset = static_cast<off_t>(step.offset);
  Descriptor file;
  const auto opens = [&](int flags, const std::string& name) {
    file = Descriptor(open(name.c_str(), flags, 0644));
    return file.number() >= 0;
  };
  const auto fill = [&](int flags, const auto& write) {
    const bool syncs_itself = step.syncs && step.other_way;
    return opens(flags | (syncs_itself ? O_DSYNC : 0), path) && write() > 0 &&
           (!step.syncs || syncs_itself || fsync(file.number()) == 0);
  };
  std::string bytes = step.bytes;
  const iovec whole = {bytes.data(), bytes.size()};
  const auto add = [&] {
    return step.other_way ? writev(file.number(), &whole, 1) : write_text(file.number(), bytes);
  };
  const auto put = [&] {
    if (step.offset % 2 == 0) return pwrite(file.number(), bytes.data(), bytes.size(), offset);
    lseek(file.number(), offset, SEEK_SET);
    return add();
  };
  const auto allocate = [&](int mode) {
    return opens(O_RDWR, path) && fallocate(file.number(), mode, offset, std::ssize(bytes)) == 0;
  };
  bool ok = false;
  switch (step.kind) {
    case FileStep::append:
      ok = fill(O_WRONLY | O_CREAT | O_APPEND, add);
      break;
    case FileStep::replace:
      ok = fill(O_WRONLY | O_CREAT | O_TRUNC, add);
      break;
    case FileStep::overwrite:
      ok = fill(O_RDWR, put);
      break;
    case FileStep::cut:
      ok = step.other_way ? truncate(path.c_str(), offset) == 0
                          : opens(O_RDWR, path) && ftruncate(file.number(), offset) == 0;
      break;
    case FileStep::move:
      ok = rename(path.c_str(), other.c_str()) == 0;
      break;
    case FileStep::link:
      ok = link(path.c_str(), other.c_str()) == 0;
      break;
    case FileStep::remove:
      ok = unlink(path.c_str()) == 0;
      break;
    case FileStep::mkdir:
      ok = mkdir((root + "/m/d").c_str(), 0755) == 0;
      break;
    case FileStep::sync_names:
      ok = opens(O_RDONLY, fs::path(path).parent_path()) && fsync(file.number()) == 0;
      break;
    case FileStep::store:
      ok = opens(O_RDWR, path) && store_in(file.number(), step);
      break;
    case FileStep::allocate:
      ok = allocate(0);
      break;
    case FileStep::punch:
      ok = allocate(FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE);
      break;
    default:
      if (!opens(O_RDONLY, path)) break;
      const ssize_t count = pread(file.number(), bytes.data(), bytes.size(), offset);
      if (count >= 0) return "ok " + bytes.substr(0, count);
  }
  return ok ? "ok" : "fails";
}

// The answers before the crash, if there is one.
template <typename Call>
std::string answers_in_process(Disk& disk, const DoorLife& life, const Call& call) {
  std::string answers;
  for (const FileStep& step : life.steps) {
    const std::string answer = call(step);
    if (disk.struck() && disk.struck()->kind <= Fault::Kind::power_loss) break;
    answers += answer + '\n';
  }
  return answers;
}

class ThirdDoor {
 public:
  ThirdDoor()
      : door_(disk, root, [this](const Fault& fault, bool) {
          if (fault.kind <= Fault::Kind::power_loss) end_child();
        }) {
    run([&] {
      fs::create_directory(root / "m");
      sync_path(root);
    });
  }

  std::string answers(const DoorLife& life) {
    const fs::path said = real_.path / "answers";
    put_bytes(said, "");
    run([&] {
      std::ofstream out(said);
      for (const FileStep& step : life.steps)
        out << through_posix(root, step) << "\n" << std::flush;
    });
    return bytes_of(said);
  }

  void restart() { door_.restart(); }

 private:
  void run(const std::function<void()>& work) {
    Courier courier;
    child_ = fork();
    if (child_ == 0) {
      if (send_descriptor(courier.sender.number(), disk::trap_file_calls())) work();
      _exit(0);
    }
    const Descriptor listener = receive_descriptor(courier.receiver);
    ASSERT_GE(listener.number(), 0) << std::strerror(errno);
    while (child_ != 0 && waitpid(child_, nullptr, WNOHANG) == 0) {
      pollfd calls = {listener.number(), POLLIN, 0};
      if (poll(&calls, 1, 1) > 0 && (calls.revents & POLLIN) != 0) door_.serve(listener.number());
    }
    child_ = 0;
  }

  void end_child() {
    if (child_ == 0) return;
    kill(child_, SIGKILL);
    waitpid(std::exchange(child_, 0), nullptr, 0);
  }

  RealDirectory real_;
  pid_t child_ = 0;

 public:
  const fs::path root = fs::canonical(real_.path) / "root";
  Disk disk;

 private:
  disk::DirectoryDoor door_;
};

// With what is synced of each file, and what a power loss could yet bring back.
Hash state_of(const Disk& disk) {
  Hasher hasher;
  disk.fingerprint(hasher, true);
  return hasher.finish();
}

void compare_doors(std::uint64_t seed, bool with_env, std::set<std::string>& struck) {
  Disk by_env;
  EXPECT_OK(by_env.env()->CreateDir("/m"));
  EXPECT_OK(sync_directory(by_env, "/"));
  Disk mounted;
  mounted.mount("/m");
  ThirdDoor third;
  for (const DoorLife& life : draw_lives(seed, with_env ? FileStep::store : FileStep::kind_count)) {
    SCOPED_TRACE("seed " + std::to_string(seed) + ", " + print_event(life.fault));
    for (Disk* disk : {&by_env, &mounted, &third.disk}) apply_fault_event(*disk, life.fault);
    const std::string answers = answers_in_process(
        mounted, life, [](const FileStep& step) { return through_posix("", step); });
    ASSERT_EQ(third.answers(life), answers);
    if (with_env) {
      ASSERT_EQ(
          answers_in_process(
              by_env, life, [&](const FileStep& step) { return through_env(*by_env.env(), step); }),
          answers);
    }
    if (mounted.struck()) struck.emplace(life.fault.argument(0));
    for (Disk* disk : {&by_env, &mounted, &third.disk}) disk->disarm();
    by_env.restart();
    mounted.restart();
    third.restart();
    ASSERT_EQ(describe_tree(third.root / "m"), describe_tree("/m"));
    ASSERT_EQ(state_of(third.disk), state_of(mounted));
    if (with_env) {
      ASSERT_EQ(state_of(by_env), state_of(mounted));
    }
  }
}

class ThreeDoors : public testing::TestWithParam<bool> {};

TEST_P(ThreeDoors, TheSameCallsUnderTheSameFaultsLeaveTheSameFiles) {
  const mode_t umask_before = umask(022);  // a mount's
  std::set<std::string> struck;
  for (std::uint64_t seed = 0; seed < 120 && !HasFailure(); ++seed)
    compare_doors(seed, GetParam(), struck);
  umask(umask_before);
  EXPECT_EQ(struck, (std::set<std::string>{"disk-full", "io-error", "kill", "power-loss",
                                           "read-error", "sync-error"}));
}

INSTANTIATE_TEST_SUITE_P(, ThreeDoors, testing::Bool(), [](const auto& each) {
  return each.param ? "CallsThatAllHave" : "AlsoMappingsAndAllocations";
});

}  // namespace
}  // namespace reclaimsim
