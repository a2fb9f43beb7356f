"""The `{{ … }}` placeholders in the texts of a problem with parameters: reading them and computing their values."""
