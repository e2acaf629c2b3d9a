// Our own server as an adapter: the protocol's reference, and its test.
#include <iostream>
#include <utility>

#include "properties/om/own/abilities.h"
#include "properties/om/own/subject.h"
#include "properties/om/remote/wire.h"
#include "properties/om/state/config.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::om {
namespace {

constexpr int kProtocol = 1;

class OwnAdapter {
 public:
  nlohmann::json answer(const std::string& line) {
    try {
      const nlohmann::json request = nlohmann::json::parse(line);
      const std::string operation = request.at("op");
      if (operation == "hello") return greeting();
      if (operation == "open") return open(request);
      if (!target_) throw Malformed("no world is open");
      return serve(read_request(request));
    } catch (const std::exception& error) {
      return {{"error", error.what()}};
    }
  }

 private:
  [[nodiscard]] nlohmann::json greeting() const {
    nlohmann::json hello = {{"protocol", kProtocol},
                            {"subject", subject_.name},
                            {"system", "reclaimsim's metadata server"},
                            {"release", RECLAIMSIM_RELEASE},
                            {"can", own_abilities().words}};
    for (const PlantedBug& bug : subject_.bugs) hello["bugs"].push_back(bug.name);
    for (const auto& [service, steps] : own_abilities().services)
      hello["services"][std::string(word_of(service))] = steps;
    for (const SettingSpec& setting : subject_.settings) {
      if (!is_harness_setting(setting.field.name)) hello["settings"][setting.field.name] = "any";
    }
    return hello;
  }

  nlohmann::json open(const nlohmann::json& request) {
    Setup setup{.settings = {}, .bug = request.value("bug", "")};
    const nlohmann::json given = request.value("settings", nlohmann::json::object());
    for (const SettingSpec& setting : subject_.settings) {
      setup.settings[setting.field.name] = given.value(setting.field.name, setting.default_value);
    }
    target_.reset();
    target_ = open_own_target(setup, nullptr);
    running_ = true;
    return nlohmann::json::object();
  }

  nlohmann::json serve(const Request& request) {
    WireAnswer wire;
    try {
      wire.answer = target_->call(request);
    } catch (const HarnessError&) {
      throw;
    } catch (const InputError&) {
      throw;
    } catch (const std::exception& error) {
      return {{"crash", error.what()}};
    }
    if (std::holds_alternative<request::Restart>(request)) running_ = true;
    if (wire.answer.down || wire.answer.storage_error) running_ = false;
    if (running_ && (std::exchange(index_, wire.answer.index) != wire.answer.index ||
                     std::holds_alternative<request::TakeStep>(request))) {
      wire.hints = hints();
    }
    return write_answer(request, std::move(wire));
  }

  [[nodiscard]] WireHints hints() const {
    WireHints found{.unpurged = target_->unpurged()};
    for (const Service service : kServices) {
      if (!target_->may_have_work(service)) found.idle.emplace_back(word_of(service));
    }
    return found;
  }

  Subject subject_ = own_subject();
  std::unique_ptr<Target> target_;
  std::optional<std::uint64_t> index_;
  bool running_ = false;
};

}  // namespace

}  // namespace reclaimsim::om

int main() try {
  std::ios::sync_with_stdio(false);
  reclaimsim::om::OwnAdapter adapter;
  for (std::string line; std::getline(std::cin, line);) {
    std::cout << adapter.answer(line).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)
              << '\n'
              << std::flush;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
