module reclaimsim/wire

go 1.26
