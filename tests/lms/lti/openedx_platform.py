"""Open edX's own LTI code, served on a loopback port. Run by the Python of `make openedx`: SCRIPT PORT TOOL_URL.

Only what that code asks of the rest of Open edX is stood in for: its users, its course and its gradebook.
Routes under /test/ do what Studio and the courseware would.
"""

import sys
from types import SimpleNamespace

import django
from django.conf import settings

PORT, TOOL = int(sys.argv[1]), sys.argv[2]
COURSE = "course-v1:uni+toc+2027"
STUDENTS = 130

settings.configure(
    SECRET_KEY="only for tests",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "openedx.sqlite3"}},
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "config_models", "lti_consumer"],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    SESSION_ENGINE="django.contrib.sessions.backends.cache",
    MIDDLEWARE=[
        "edx_django_utils.cache.middleware.RequestCacheMiddleware",
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    LOGGING={
        "version": 1,
        "disable_existing_loggers": False,
        "handlers": {"all": {"class": "logging.StreamHandler"}},
        "root": {"handlers": ["all"]},
    },
    LMS_ROOT_URL=f"http://127.0.0.1:{PORT}",
    PLATFORM_NAME="Open edX",
    USAGE_ID_PATTERN=r"(?P<usage_id>block-v1:[^/]+)",
)
django.setup()

from django.core.management import call_command  # noqa: E402
from django.http import JsonResponse  # noqa: E402
from django.urls import include, path  # noqa: E402
from lti_consumer import api  # noqa: E402
from lti_consumer.data import Lti1p3LaunchData  # noqa: E402
from lti_consumer.models import Lti1p3Passport, LtiConfiguration  # noqa: E402
from lti_consumer.plugin import compat  # noqa: E402
from opaque_keys.edx.keys import UsageKey  # noqa: E402

gradebook = {}
members = {n: {"id": n, "roles": ["student"]} for n in range(2, STUDENTS + 2)}
members[1] = {"id": 1, "roles": ["instructor"]}
members[3]["roles"].append("Community TA")


def block(location):
    def publish(user, score, most, comment):
        gradebook.setdefault(location.block_id, {})[user] = score

    return SimpleNamespace(
        weight=10,
        display_name="Homework",
        has_score=True,
        accept_grades_past_due=True,
        scope_ids=SimpleNamespace(usage_id=location),
        is_past_due=lambda: False,
        max_score=lambda: 10,
        set_user_module_score=publish,
    )


compat.load_enough_xblock = compat.load_block_as_user = block
compat.get_user_from_external_user_id = str
compat.user_has_studio_write_access = lambda user, course: True
compat.get_course_members = lambda course: {n: dict(member) for n, member in members.items()}
compat.merge_course_forum_roles = lambda course, found: None
compat.batch_get_or_create_externalids = lambda _: {n: SimpleNamespace(external_user_id=f"user-{n}") for n in members}


def location_of(name):
    return UsageKey.from_string(f"block-v1:uni+toc+2027+type@lti_consumer+block@{name}")


def launch_data(name, user=1, role="instructor"):
    config = LtiConfiguration.objects.get(location=location_of(name))
    return Lti1p3LaunchData(
        user_id=user,
        external_user_id=f"user-{user}",
        user_role=role,
        config_id=config.config_id,
        resource_link_id=str(config.location),
        context_id=COURSE,
        context_title="Theory of computation",
    )


def add_component(request, name, mode):
    LtiConfiguration.objects.create(
        location=location_of(name),
        lti_1p3_passport=Lti1p3Passport.objects.create(lti_1p3_tool_keyset_url=f"{TOOL}/lti/jwks"),
        version="lti_1p3",
        config_store=LtiConfiguration.CONFIG_ON_DB,
        lti_1p3_oidc_url=f"{TOOL}/lti/login",
        lti_1p3_launch_url=f"{TOOL}/lti/launch",
        lti_advantage_deep_linking_enabled=True,
        lti_advantage_deep_linking_launch_url=f"{TOOL}/lti/launch",
        lti_advantage_enable_nrps=True,
        lti_advantage_ags_mode=mode,
    )
    return JsonResponse(api.get_lti_1p3_launch_info(launch_data(name)))


def start(request, name, user, role):
    data = launch_data(name, user, role)
    if "choose" in request.GET:
        return JsonResponse({"url": api.get_lti_1p3_launch_start_url(data, deep_link_launch=True)})
    return JsonResponse({"url": api.get_lti_1p3_content_url(data)})


urlpatterns = [
    path("api/", include("lti_consumer.plugin.urls")),
    path("test/add/<name>/<mode>", add_component),
    path("test/start/<name>/<int:user>/<role>", start),
    path("test/gradebook", lambda request: JsonResponse(gradebook)),
]

call_command("migrate", verbosity=0)
call_command("runserver", f"127.0.0.1:{PORT}", use_reloader=False, skip_checks=True)
