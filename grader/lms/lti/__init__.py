"""The service as an LTI 1.3 tool: launches, Deep Linking, grades, rosters and registration."""
