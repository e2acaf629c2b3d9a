reclaimsim_part(nlohmann_json::nlohmann_json)
