#include <chrono>

#include "tests/mount/random_calls.h"

namespace reclaimsim {
namespace {

class FilesystemCalls : RandomCalls {
 public:
  using RandomCalls::RandomCalls;

  std::string call() {
    const std::string one = draw_name();
    const std::string other = draw_name();
    std::error_code error;
    const std::string said = make(root_ + '/' + one, root_ + '/' + other, error);
    return one + ' ' + other + ' ' + said + ": " + error.message();
  }

 private:
  static std::string take_error_for_two(const fs::path& one, const fs::path& other,
                                        std::error_code& error) {
    errno = error.value();
    return answer_for_two(std::exchange(error, {}) ? -1 : 0, one, other);
  }

  std::string make(const fs::path& path, const fs::path& other, std::error_code& error) {
    using std::to_string;
    switch (prng_.below(18)) {
      case 0:
      case 1:
        return "write " + to_string(!(std::ofstream(path) << draw_bytes()).fail());
      case 2:
        return "create_directory " + to_string(fs::create_directory(path, error));
      case 3:
        return "create_directories " + to_string(fs::create_directories(path, error));
      case 4:
        return "remove " + to_string(fs::remove(path, error));
      case 5:
        return "remove_all " + to_string(fs::remove_all(path, error));
      case 6:
        fs::rename(path, other, error);
        return "rename " + take_error_for_two(path, other, error);
      case 7:
        fs::create_hard_link(path, other, error);
        return "create_hard_link " + take_error_for_two(path, other, error);
      case 8:
        return "copy_file " +
               to_string(fs::copy_file(path, other, fs::copy_options::overwrite_existing, error));
      case 9:
        // To a new place, so that the order of the names does not matter.
        fs::remove_all(root_ + "/copy");
        fs::copy(path, root_ + "/copy", fs::copy_options::recursive, error);
        return "copy";
      case 10:
        fs::resize_file(path, draw_size(), error);
        return "resize_file";
      case 11:
        return "file_size " + to_string(fs::file_size(path, error));
      case 12:
        return "equivalent " + to_string(fs::equivalent(path, other, error));
      case 13:
        return "is_empty " + to_string(fs::is_empty(path, error));
      case 14:
        return "canonical " + fs::canonical(path, error).lexically_relative(root_).string();
      case 15:
        return "relative " + fs::relative(path, other, error).string();
      case 16:
        fs::permissions(path, fs::perms::group_write, fs::perm_options::add, error);
        return "permissions";
      default:
        fs::last_write_time(path, fs::file_time_type(-std::chrono::hours(24 * 365 * 160)), error);
        return "time " + to_string(fs::last_write_time(path, error).time_since_epoch().count());
    }
  }
};

TEST(MountAgainstReal, Filesystem) { expect_same_as_real<FilesystemCalls>(30, 150); }

}  // namespace
}  // namespace reclaimsim
