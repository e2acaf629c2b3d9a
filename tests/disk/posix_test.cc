// The same calls on the simulated Env and on the POSIX one must give the same answers and files.
#include <array>
#include <functional>

#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

using rocksdb::Slice;
using rocksdb::Status;

std::string kind_of(const Status& status) {
  if (status.ok()) return "ok";
  if (status.IsPathNotFound()) return "path not found";
  return status.IsNotFound() ? "not found" : "code " + std::to_string(status.code());
}

// One Env, and a few files that are open on it.
class Side {
 public:
  Side(rocksdb::Env& env, std::string root, std::uint64_t seed)
      : env_(env), root_(std::move(root)), prng_(seed) {}

  // Makes the next call of this seed, and says what it was and what came back.
  std::string call() {
    constexpr std::array kNames = {"/a", "/b", "/c", "/d", "/d/a", "/d/b", "/a/a", "/d/d"};
    const std::string name = prng_.pick(kNames);
    const std::string other = prng_.pick(kNames);
    const std::uint64_t number = prng_.below(12);
    const std::string bytes(prng_.below(9), static_cast<char>('a' + prng_.below(26)));
    const std::size_t slot = prng_.below(writers_.size());
    const std::string said = name + ' ' + other + ' ' + std::to_string(slot) + ": ";
    switch (prng_.below(4)) {
      case 0:
        return said + on_names(root_ + name, root_ + other);
      case 1:
        return said + open(root_ + name, root_ + other, slot);
      case 2:
        return said + on_writer(writers_.at(slot).get(), number, bytes);
      default:
        return said + on_others(number, bytes);
    }
  }

  std::string files(const std::string& directory = "") {
    std::vector<std::string> names;
    EXPECT_OK(env_.GetChildren(root_ + directory, &names));
    std::sort(names.begin(), names.end());
    std::string all;
    for (const std::string& name : names) {
      const std::string path = std::string(directory).append("/").append(name);
      all += path;
      all += is_directory(root_ + path) ? files(path) + "/;" : describe(root_ + path);
    }
    return all;
  }

 private:
  bool is_directory(const std::string& path) {
    bool result = false;
    return env_.IsDirectory(path, &result).ok() && result;
  }

  std::string describe(const std::string& path) {
    std::string bytes;
    std::uint64_t size = 0;
    std::uint64_t links = 0;
    std::uint64_t modified = 0;
    std::int64_t now = 0;
    EXPECT_OK(rocksdb::ReadFileToString(&env_, path, &bytes));
    EXPECT_OK(env_.GetFileSize(path, &size));
    EXPECT_OK(env_.NumFileLinks(path, &links));
    EXPECT_OK(env_.GetFileModificationTime(path, &modified));
    EXPECT_OK(env_.GetCurrentTime(&now));
    const bool recent = std::abs(now - static_cast<std::int64_t>(modified)) < 3600;
    return "=" + bytes + "," + std::to_string(size) + "," + std::to_string(links) +
           (recent ? ";" : ",old;");
  }

  std::string on_names(const std::string& path, const std::string& other) {
    std::vector<std::string> names;
    std::uint64_t size = 0;
    bool same = false;
    const std::vector<std::pair<std::string, std::function<Status()>>> calls = {
        {"CreateDir", [&] { return env_.CreateDir(path); }},
        {"CreateDirIfMissing", [&] { return env_.CreateDirIfMissing(path); }},
        {"DeleteDir", [&] { return env_.DeleteDir(path); }},
        {"DeleteFile", [&] { return env_.DeleteFile(path); }},
        {"RenameFile", [&] { return env_.RenameFile(path, other); }},
        {"LinkFile", [&] { return env_.LinkFile(path, other); }},
        {"FileExists", [&] { return env_.FileExists(path); }},
        {"GetChildren", [&] { return env_.GetChildren(path, &names); }},
        {"GetFileSize", [&] { return env_.GetFileSize(path, &size); }},
        {"AreFilesSame", [&] { return env_.AreFilesSame(path, other, &same); }},
    };
    const auto& [word, run] = prng_.pick(calls);
    const std::string result = kind_of(run());
    return word + ' ' + result + (same ? " same" : "");
  }

  std::string open(const std::string& path, const std::string& other, std::size_t slot) {
    std::unique_ptr<rocksdb::WritableFile>& writer = writers_.at(slot);
    const std::uint64_t how = prng_.below(7);
    if (how < 4) writer.reset();
    if (how < 2) return "New " + kind_of(env_.NewWritableFile(path, &writer, {}));
    if (how == 2) return "Reopen " + kind_of(env_.ReopenWritableFile(path, &writer, {}));
    if (how == 3) return "Reuse " + kind_of(env_.ReuseWritableFile(path, other, &writer, {}));
    // POSIX opens a directory for reading, and refuses only the read.
    if (is_directory(path)) return "skipped";
    if (how == 4) return "RandomRW " + reopen(editor_, &rocksdb::Env::NewRandomRWFile, path);
    if (how == 5) return "Sequential " + reopen(scanner_, &rocksdb::Env::NewSequentialFile, path);
    return "RandomAccess " + reopen(reader_, &rocksdb::Env::NewRandomAccessFile, path);
  }

  template <typename File, typename Opener>
  std::string reopen(std::unique_ptr<File>& file, Opener opener, const std::string& path) {
    file.reset();
    return kind_of((env_.*opener)(path, &file, {}));
  }

  std::string on_writer(rocksdb::WritableFile* file, std::uint64_t number, const Slice& bytes) {
    const std::uint64_t how = prng_.below(9);
    if (file == nullptr || bytes.empty()) return "skipped";
    if (how < 3) return "Append " + kind_of(file->Append(bytes));
    if (how == 3) return "PositionedAppend " + kind_of(file->PositionedAppend(bytes, number));
    if (how == 4) return "Truncate " + kind_of(file->Truncate(number));
    if (how == 5) return "Close " + kind_of(file->Close());
    if (how == 6) return "GetFileSize " + std::to_string(file->GetFileSize());
    if (how == 7) return "Sync " + kind_of(file->Sync());
    file->SetPreallocationBlockSize(16);
    file->PrepareWrite(file->GetFileSize(), bytes.size());
    return "PrepareWrite";
  }

  std::string on_others(std::uint64_t offset, const Slice& bytes) {
    std::array<char, 16> scratch = {};
    Slice read;
    const auto answer = [&](const Status& status) { return kind_of(status) + read.ToString(); };
    const std::uint64_t how = prng_.below(4);
    if (how == 0 && editor_) return "Write " + kind_of(editor_->Write(offset, bytes));
    if (how == 1 && editor_) return "RW " + answer(editor_->Read(offset, 5, &read, scratch.data()));
    if (how == 2 && reader_) return "At " + answer(reader_->Read(offset, 5, &read, scratch.data()));
    if (how != 3 || !scanner_) return "skipped";
    // All at once, since the C library reads ahead.
    const std::string all = answer(scanner_->Read(scratch.size(), &read, scratch.data()));
    scanner_.reset();
    return "Read " + all;
  }

  rocksdb::Env& env_;
  std::string root_;
  Prng prng_;
  std::array<std::unique_ptr<rocksdb::WritableFile>, 2> writers_;
  std::unique_ptr<rocksdb::RandomRWFile> editor_;
  std::unique_ptr<rocksdb::SequentialFile> scanner_;
  std::unique_ptr<rocksdb::RandomAccessFile> reader_;
};

TEST(DiskLikePosix, RandomCallsGiveTheSameAnswersAndFiles) {
  for (std::uint64_t seed = 1; seed <= 150; ++seed) {
    const RealDirectory directory;
    Disk disk;
    EXPECT_OK(disk.env()->CreateDir("/root"));
    Side real(*rocksdb::Env::Default(), directory.path, seed);
    Side simulated(*disk.env(), "/root", seed);
    std::string calls;
    for (int step = 0; step < 120; ++step) {
      const std::string expected = real.call();
      calls += expected + '\n';
      ASSERT_EQ(simulated.call(), expected) << "seed " << seed << '\n' << calls;
      ASSERT_EQ(simulated.files(), real.files()) << "seed " << seed << '\n' << calls;
    }
  }
}

TEST(DiskLikePosix, AReusedFileKeepsItsTailAndAClosedOneTakesNothing) {
  const RealDirectory directory;
  Disk disk;
  for (rocksdb::Env* env : {rocksdb::Env::Default(), disk.env()}) {
    const std::string root = env == disk.env() ? "" : directory.path;
    std::unique_ptr<rocksdb::WritableFile> file;
    std::string bytes;
    EXPECT_OK(rocksdb::WriteStringToFile(env, "old records", root + "/1.log"));
    EXPECT_OK(env->ReuseWritableFile(root + "/2.log", root + "/1.log", &file, {}));
    EXPECT_OK(file->Append("new"));
    EXPECT_OK(file->Close());
    EXPECT_TRUE(file->Append("late").IsIOError());
    EXPECT_OK(rocksdb::ReadFileToString(env, root + "/2.log", &bytes));
    EXPECT_EQ(bytes, "new records");
  }
}

TEST(DiskLikePosix, ChangesAreStampedByTheSimulatedClock) {
  Disk disk;
  const auto stamp = [&](const std::string& path) {
    std::uint64_t seconds = 0;
    EXPECT_OK(disk.env()->GetFileModificationTime(path, &seconds));
    return seconds;
  };
  std::unique_ptr<rocksdb::WritableFile> file;
  EXPECT_OK(disk.env()->NewWritableFile("/f", &file, {}));
  const std::uint64_t created = stamp("/f");
  EXPECT_EQ(created, disk.env()->NowMicros() / 1'000'000);
  disk.advance_clock(5'000'000);
  EXPECT_OK(file->Truncate(3));
  EXPECT_EQ(stamp("/f"), created + 5);
  EXPECT_EQ(stamp("/"), created);
}

}  // namespace
}  // namespace reclaimsim
