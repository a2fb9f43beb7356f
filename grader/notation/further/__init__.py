"""The texts of the further models. Several are shaped like a classic one, so a `model:` line may say which is meant."""
