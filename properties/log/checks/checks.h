// The properties that hold of any target, each defined in the file of its name. Those that need an
// implementation's insides are in own/.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "model/log/store.h"
#include "properties/log/explain/reporter.h"
#include "properties/log/target/values.h"

namespace reclaimsim::log {

// read-matches-model
Check check_reply(const model::Write& write, model::Reply predicted, const target::Answer& answer);
Check check_new_version(const model::Store& store, target::Version version);
Check check_read(const model::Store& store, const model::Key& key,
                 const std::optional<model::Object>& served);
Check check_reads(const model::Store& store, const model::Objects& served);

// recovers
Check check_stop(const model::Store& store, std::size_t backups_up, const target::Answer& answer);
Check check_failed_recovery(const model::Store& store, std::size_t backups_up,
                            const target::Answer& answer);
Check check_nothing_lost(const model::Store& store, const model::Objects& recovered);

// no-resurrection
Check check_nothing_returned(const model::Store& store, const model::Objects& recovered);

// settles: calls `step`, which returns the service that found work, until none does.
Check check_settles(const std::function<std::optional<target::Service>()>& step,
                    std::uint64_t most_steps);

// expect
Check check_count(target::Counted what, std::uint64_t expected, std::uint64_t actual);

}  // namespace reclaimsim::log
