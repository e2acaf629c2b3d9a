// A mount in a world whose threads are scheduled.
#include <gmock/gmock.h>
#include <sys/file.h>

#include <array>
#include <functional>
#include <set>
#include <thread>

#include "reclaimsim/run.h"
#include "tests/mount/fixture.h"

namespace reclaimsim {
namespace {

// Gives a reply, which goes into the digest, or throws.
using Errand = std::function<std::string(const fs::path& root)>;

class ErrandWorld final : public World {
 public:
  ErrandWorld(Errand errand, const fs::path& root, Recorder& recorder)
      : errand_(std::move(errand)), root_(root), recorder_(recorder) {
    if (!root.empty()) disk_.mount(root);
  }

  std::string apply(const Event&) override {
    try {
      return errand_(root_);
    } catch (const std::runtime_error& error) {
      recorder_.fail({"errand-succeeds", error.what()});
      return "failed";
    }
  }
  void settle() override {}
  [[nodiscard]] std::vector<Event> enabled() const override { return {{"go"}}; }
  [[nodiscard]] const Disk* disk() const override { return &disk_; }

 private:
  Errand errand_;
  fs::path root_;
  Recorder& recorder_;
  Disk disk_;
};

class ScheduledMount : public testing::Test {
 protected:
  Verdict run(const Errand& errand, bool mounts = true) {
    const fs::path root = mounts ? real_.path / "mount" : "";
    const std::array subjects = {Subject{.name = "errand",
                                         .events = {{.word = "go"}},
                                         .events_per_seed = 6,
                                         .open =
                                             [&](const reclaimsim::Setup&, Recorder& recorder) {
                                               return std::make_unique<ErrandWorld>(errand, root,
                                                                                    recorder);
                                             },
                                         .threads = true}};
    return run_command(
        subjects, {"run", "--seeds", "1..40", "--rerun-every", "1", "--out", real_.path / "out"});
  }

  // The harness runs seeds again, and fails if one differs.
  void expect_pass(const Errand& errand, bool mounts = true) {
    const Verdict verdict = run(errand, mounts);
    EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
    EXPECT_THAT(verdict.output, testing::Not(testing::HasSubstr(kUnsimulatedCalls)));
  }

 private:
  RealDirectory real_;
};

void on_two_threads(const std::function<void()>& body) {
  const std::jthread one(body);
  const std::jthread other(body);
}

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

// No lock but the file's, so only file calls are places to switch.
std::string count_in_a_file(const fs::path& root, bool locks) {
  std::ofstream(root / "count") << 0;
  on_two_threads([&] {
    const int lock = open((root / "lock").c_str(), O_RDWR | O_CREAT, 0644);
    if (locks) flock(lock, LOCK_EX);
    int count = 0;
    std::ifstream(root / "count") >> count;
    std::ofstream(root / "count") << count + 1;
    close(lock);
  });
  require(bytes_of(root / "count") == "2", "an update is lost");
  return "ok";
}

TEST_F(ScheduledMount, ARaceBetweenFileCallsIsFound) {
  const Verdict verdict = run([](const fs::path& root) { return count_in_a_file(root, false); });
  EXPECT_EQ(verdict.exit_status, 1) << verdict.output;
  EXPECT_THAT(verdict.output, testing::HasSubstr("an update is lost"));
}

TEST_F(ScheduledMount, AFileLockClosesTheRace) {
  expect_pass([](const fs::path& root) { return count_in_a_file(root, true); });
}

TEST_F(ScheduledMount, ThreadsShareAStream) {
  expect_pass([](const fs::path& root) {
    FILE* stream = std::fopen((root / "log").c_str(), "w");
    on_two_threads([&] {
      std::fwrite("ab", 1, 2, stream);
      std::fflush(stream);
      flockfile(stream);
      std::fwrite("c", 1, 1, stream);
      std::fflush(stream);
      funlockfile(stream);
    });
    std::fclose(stream);
    require(fs::file_size(root / "log") == 6, "bytes are lost");
    return bytes_of(root / "log");
  });
}

TEST_F(ScheduledMount, RandomFilesRepeatWithNoMount) {
  const auto read_random = [](const fs::path&) {
    std::array<std::uint64_t, 3> numbers = {};
    const int device = open("/dev/urandom", O_RDONLY);
    require(read(device, &numbers[0], 8) == 8 && close(device) == 0, "read fails");
    FILE* stream = std::fopen("/dev/random", "r");
    require(std::fread(&numbers[1], 8, 1, stream) == 1 && std::fclose(stream) == 0, "fread fails");
    std::ifstream("/dev/urandom").read(reinterpret_cast<char*>(&numbers[2]), 8);
    require(std::set(numbers.begin(), numbers.end()).size() == 3, "the numbers are not random");
    const std::string uuid = bytes_of("/proc/sys/kernel/random/uuid");
    require(uuid.size() == 37, uuid + " is no UUID");
    std::string name = "/missing/XXXXXX";
    require(mkstemp(name.data()) == -1, "a file is made where there is no directory");
    return testing::PrintToString(numbers) + uuid + name;
  };
  expect_pass(read_random, false);
}

}  // namespace
}  // namespace reclaimsim
