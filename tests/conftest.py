from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.scheduling", "tests.service.fixtures", "tests.browser.fixtures"]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=70, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
